/* Whether the rest of the program lets a kernel stand in for a nest. */
#ifndef REWRITE_SURROUNDINGS_H
#define REWRITE_SURROUNDINGS_H

#include "problem/target.h"
#include "rewrite/read/tree.h"
#include "rewrite/source/site.h"

/* Gives the text that the guard will enclose. */
bool surroundings_check(const File *file, const Nest *nest, const Tree *tree, const Target *target,
                        SourceRange *site, Refusal *refusal);

/* Whether that check depends on how the rest of the function uses the variable. */
bool surroundings_rely_on(const Tree *tree, const Variable *variable);

#endif
