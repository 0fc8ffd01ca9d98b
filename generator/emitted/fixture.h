/* Operands for a kernel, chosen from its equation so that its result can be checked. */
#ifndef EMITTED_FIXTURE_H
#define EMITTED_FIXTURE_H

#include "emitted/array.h"

typedef enum {
    FIXTURE_FORWARD,  /* The result is a lone term. The operands are small integers. */
    FIXTURE_BACKWARD, /* The last operand is a lone term. It is made from a result of integers. */
    FIXTURE_ROUNDED   /* The operands are real and well conditioned, and sums are not exact. */
} FixtureKind;

typedef struct {
    Problem problem; /* with the M, alpha and beta of the call */
    FixtureKind kind;
    OperandArray operand[MOST_OPERANDS]; /* one that must not be read is all poison */
    OperandArray expected;               /* for FIXTURE_BACKWARD */
} Fixture;

/* An exact kind, if the equation allows one. FIXTURE_ROUNDED serves every kernel. */
FixtureKind fixture_best_kind(const Kernel *kernel);

Fixture fixture_create(const Problem *problem, FixtureKind kind);
void fixture_free(Fixture *fixture);

/* Rejects the kernel unless the array holds the result. */
void fixture_check(const Fixture *fixture, const OperandArray *array);

#endif
