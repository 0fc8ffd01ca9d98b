/* Turns clang's cursors into a tree, and refuses whatever a tree cannot hold. */
#ifndef REWRITE_READ_READ_H
#define REWRITE_READ_READ_H

#include "rewrite/read/tree.h"
#include "rewrite/source/site.h"

/* Free the tree either way. */
bool tree_read(const File *file, const Nest *nest, Tree *tree, Refusal *refusal);

#endif
