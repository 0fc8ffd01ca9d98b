/* What the user asks for: a kernel, a shape, a budget, and any choices taken from the planner. */
#ifndef PROBLEM_PROBLEM_H
#define PROBLEM_PROBLEM_H

#include "base/text.h"
#include "problem/block_list.h"
#include "problem/target.h"

/* A pivot is returned as an int. */
#define LARGEST_N ((int64_t)INT32_MAX)
/* For -n any without --max-n. No memory holds such a matrix. */
#define DEFAULT_MAX_N ((int64_t)1 << 22)
#define LARGEST_M ((int64_t)1 << 60)
#define LARGEST_BUDGET ((int64_t)1 << 40)
#define MOST_RANKS ((int64_t)1 << 16)

enum { MOST_OPERANDS = 3 };

/* kernels/kernel.h describes one, and kernels/operands.h says what a problem makes of it. */
typedef struct Kernel Kernel;

typedef enum { TYPE_F64, TYPE_F32 } Type;

/* Zero leaves a choice to the planner. */
typedef struct {
    int64_t k, c, block;
    const BlockList *blocks;
} Overrides;

typedef struct {
    const Kernel *kernel;
    int64_t n, m;   /* a triangle is n × n, and a general operand n × m; without one, m = n */
    bool any_n;     /* N is left to run time, and n is the largest that it may be */
    bool any_m;     /* m is left to run time, and the plan counts one column */
    int64_t budget; /* S, in words */
    bool in_cache;  /* none was given, so the caches are the fast memory */
    Type type;
    double alpha, beta;
    bool transpose, column_major, upper;
    bool in_other_order[MOST_OPERANDS]; /* than column_major says, as the files of a run may be */
    bool exact_order, freestanding;
    bool compact;   /* the least code, at any cost in speed */
    bool batch;     /* it has a function for many problems at once */
    bool rewritten; /* for `rewrite`: it has no headers, and a bad pivot's NaN spreads as in C */
    const char *schedule;
    Overrides overrides;
    int64_t panel; /* or 0 */
    const Target *target;
    const Tuning *profile; /* one for each type; or null */
    int64_t threads;
    int64_t ranks; /* that share the work, each within the budget; or 0 for a plain kernel */
} Problem;

const char *type_name(Type type);
int64_t type_bytes(Type type);

/* The words of all ranks together. */
int64_t problem_joint_budget(const Problem *problem);

/* Whether it has ranks, and they were given no budget. */
bool problem_is_unbounded(const Problem *problem);

const Tuning *problem_tuning(const Problem *problem);

/* Words in one of the target's vectors. */
int64_t problem_lanes(const Problem *problem);

/* The target whose instructions serve for vectors of so many words: its own, or a narrower. */
const Target *problem_vectors(const Problem *problem, int64_t lanes);

/* Whether its kernel has a function on stores. Without a budget, the least code has none, nor has a
 * rewritten nest. */
bool problem_takes_stores(const Problem *problem);

bool problem_has_overrides(const Problem *problem);

/* Whether the whole schedule is the planner's to choose. */
bool problem_is_unforced(const Problem *problem);

#endif
