/* A problem whose operands can all be resident at once needs no blocks to be cut, loaded or packed
 * piece by piece. Each of its passes is one block, and the direct method runs them on the arrays as
 * they lie. Only a product's terms may come a panel at a time. */
#ifndef PLAN_DIRECT_H
#define PLAN_DIRECT_H

#include "plan/cost.h"

/* Multiply-adds. A thread takes some microseconds to join in. */
enum { DIRECT_LEAST_SHARED = 1 << 20 };

/* A matrix of more rows is beyond the caches, and takes this method only with few columns. */
enum { DIRECT_MOST_CACHED_ROWS = 1024, DIRECT_FEW_COLUMNS = 48 };

/* The same limit for that problem. SYMM's packed matrix leaves the caches sooner. */
int64_t direct_most_cached_rows(const Problem *problem);

/* Code in a user's own file is to be short, so without a budget it has this method alone. */
bool direct_serves_every_n(const Problem *problem);

/* From this order, SYMM may pack its matrix. */
enum { DIRECT_LEAST_MIRRORED = 24 };

/* False, with `blocking` untouched, if the method does not apply, does not fit, or is the slower.
 */
bool direct_choose(const Problem *problem, Blocking *blocking);

/* Whether the method goes on past DIRECT_MOST_CACHED_ROWS, for the calls that turn out to have few
 * columns. */
bool direct_waits_for_columns(const Problem *problem);

/* Whether the terms take more than one panel, or may. */
bool direct_streams(const Problem *problem, const Blocking *blocking);

/* The words that an operand takes in the workspace, where a triangle has a whole square. */
int64_t direct_operand_words(const Problem *problem, const Blocking *blocking, int operand);

/* Operands stay resident from pass to pass, so each is moved once. */
Cost direct_cost(const Problem *problem, const Blocking *blocking);

/* In a few words, such as "in straight-line code, on register tiles". */
const char *direct_describe(const Blocking *blocking);

#endif
