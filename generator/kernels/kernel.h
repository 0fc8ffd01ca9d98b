/* A kernel, as data. Each has a file in this folder, and a line in the list in kernel.c. Options,
 * planning, the proof, the C interface and `run` all read the description, and none of them asks
 * which kernel it is. docs/adding-a-kernel.md is the guide. */
#ifndef KERNELS_KERNEL_H
#define KERNELS_KERNEL_H

#include "problem/problem.h"

typedef struct Planner Planner;
typedef struct Step Step;
typedef struct Strategy Strategy;

typedef enum { SIZE_N, SIZE_M, SIZE_ONE } Size;

typedef enum {
    STRUCTURE_GENERAL,
    STRUCTURE_SYMMETRIC,  /* stored in the triangle that --uplo names */
    STRUCTURE_TRIANGULAR, /* likewise */
    STRUCTURE_DIAGONAL    /* stored as one line of consecutive words, with no leading dimension */
} Structure;

/* A matrix that the kernel reads. The last operand is also written: the result replaces it. */
typedef struct {
    const char *name;    /* in C and in the loops, such as "a" */
    const char *meaning; /* for messages, such as "the factor" */
    Structure structure;
    Size rows, columns; /* a diagonal has one row */
    /* --transpose applies to it. A general operand is then stored as columns × rows. A triangular
     * one is taken as it is stored, as in BLAS, and transposed if asked. A triangular operand that
     * is not transposable is a Cholesky factor: L in the lower triangle, or Lᵀ in the upper. */
    bool transposable;
    bool is_divisor; /* a zero on its diagonal is refused, with its position, before any work */
} Operand;

/* What the result must satisfy: a sum of terms that is zero. `run --check` and `verify --emitted`
 * test it. Each factor is the operand as the formula means it: see problem_transposes. */
typedef enum { SCALAR_NONE, SCALAR_ONE, SCALAR_MINUS_ONE, SCALAR_ALPHA, SCALAR_BETA } Scalar;

enum { MOST_EQUATION_FACTORS = 3, MOST_EQUATION_TERMS = 4 };

/* A term is its scalar times its factors, or times the identity if it has none. A factor is an
 * operand's name, or "=" for the result, with ' after it for the transpose. */
typedef struct {
    Scalar scalar; /* SCALAR_NONE ends the equation */
    const char *factor[MOST_EQUATION_FACTORS];
} EquationTerm;

/* A statement in C, for `emit --order`. Its text is a template of whole lines, whose values are its
 * position. Each operand is a macro in capitals, such as A(row, column). */
typedef struct {
    const char *name, *text;
} StatementCode;

/* A naive loop nest in isl's notation, with the parameters n and m. Its arrays have the operands'
 * names. They are lower triangles or N × M, however they are stored. */
typedef struct {
    const char *statements; /* for messages */
    const char *instances;
    const char *order; /* instance -> time */
    const char *reads, *writes;
    /* instance -> [i, j, p]: it works on element (i, j) of a block's result, and takes term p of
     * that element's sum. Scaling by beta is term -1. */
    const char *position;
    const char *sums;          /* the pairs of instances that may swap, but for --exact-order */
    const StatementCode *code; /* with OFFERS_ORDER; ends with a null name */
} Loops;

enum { MOST_PASSES = 2 };

/* What each row of a panel holds. */
typedef enum {
    PANEL_PLAIN,    /* a row of one matrix */
    PANEL_WEIGHTED, /* that, and a copy of it times the weights */
    PANEL_PAIRED,   /* a row of each of two matrices, whose two products are added */
    PANEL_MIRRORED  /* a row of a symmetric matrix, which is read as two parts */
} PanelForm;

/* What the direct method makes of the kernel's passes, if it can run them: see plan/direct.h. */
typedef enum {
    DIRECT_NONE,
    DIRECT_PRODUCT, /* one adds its panels to a triangle */
    DIRECT_FACTOR,  /* one factors a triangle */
    DIRECT_STRIPS   /* each multiplies or solves with one N × N matrix, a strip of the result at a
                       time */
} DirectWork;

/* Options that only some kernels offer, and methods that only some can use. */
enum {
    OFFERS_ANY_M = 1,
    OFFERS_RANKS = 2,
    OFFERS_EXACT_ORDER = 4,
    OFFERS_ORDER = 8, /* --order */
    OFFERS_SHIFT = 16,
    OFFERS_CENTER = 32,
    USES_WHOLE_TRIANGLE = 64 /* a triangle that fits is one block, so no tile need fit */
};

struct Kernel {
    const char *name;
    const char *variant; /* the flag that picks it among kernels of its name, or null */
    const char *title;   /* in prose */
    const char *formula, *transposed_formula;
    const char *doing; /* what a run's progress calls it */
    int features;

    /* The C functions take the operands in order. If the kernel `scales`, alpha comes before the
     * first, and beta before the last, which is not read if beta is 0. */
    Operand operand[MOST_OPERANDS];
    bool scales;
    Structure result;
    const char *result_store; /* if the function on stores writes to another store, its name */
    bool has_pivots;          /* it returns the first that is not positive */
    EquationTerm equation[MOST_EQUATION_TERMS];

    /* The nests that it runs, one after the other. Those that it does not fill stay null. */
    void (*loops)(const Problem *problem, const Loops *pass[MOST_PASSES]);
    double (*multiply_adds)(const Problem *problem);
    /* No schedule loads fewer words. bound_loads adds that each input is read. */
    int64_t (*bound)(const Problem *problem);
    /* What large sizes tend to, over N^3 or N²M, for S = 1; and as text, in which ranks make the
     * last S a PS. It counts the streamed words alone if the kernel `scales`, and otherwise loads
     * and stores. */
    double leading_factor;
    const char *leading_text;

    PanelForm panel;
    DirectWork direct;
    Size depth;                        /* of its sums */
    const Strategy *const *strategies; /* ends with null; of two that tie, the earlier wins */
    /* The tree of steps, by the planner's strategy. */
    const Step *(*plan)(Planner *planner);
};

/* Ends with null. */
extern const Kernel *const kernels[];

/* `variant` may be null. Null if there is no such kernel. */
const Kernel *kernel_find(const char *name, const char *variant);

int kernel_operands(const Kernel *kernel);

/* The index of the operand that the result replaces. */
int kernel_result(const Kernel *kernel);

/* The index of the operand with that name, whose first character is enough; or -1. */
int kernel_operand_named(const Kernel *kernel, const char *name);

bool kernel_has(const Kernel *kernel, int feature);
bool kernel_has_m(const Kernel *kernel);
bool kernel_transposes(const Kernel *kernel);

/* The operand that is a divisor, and the one that is a diagonal of weights; or -1. */
int kernel_divisor(const Kernel *kernel);
int kernel_weights(const Kernel *kernel);

#endif
