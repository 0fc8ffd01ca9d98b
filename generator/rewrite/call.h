/* A match in the program's own names: as C, and in words. */
#ifndef REWRITE_CALL_H
#define REWRITE_CALL_H

#include "rewrite/match/match.h"
#include "rewrite/nest.h"

/* Fills in the replacement's texts and its inlay, once it has its site and its sizes. */
void call_describe(const File *file, const Match *match, Replacement *replacement);

#endif
