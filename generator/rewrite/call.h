/* A match in the program's own names: as C, and in words. */
#ifndef REWRITE_CALL_H
#define REWRITE_CALL_H

#include "rewrite/match/match.h"
#include "rewrite/nest.h"

/* Fills in the replacement's sizes, arguments, words and arrays, and adds the conditions that
 * depend on values at run time. */
void call_describe(const SizeReads *sizes, const Match *match, Replacement *replacement);

#endif
