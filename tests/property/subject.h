/* The kernel under test, with one signature, so that the harness is compiled only once. */
#ifndef PROPERTY_SUBJECT_H
#define PROPERTY_SUBJECT_H

#include "matrix.h"

enum { MOST_MATRICES = 3 };

typedef struct {
    size_t m;
    double alpha, beta;
    TestMatrix operand[MOST_MATRICES];
} SubjectInput;

/* What its header says. */
typedef struct {
    int operands;
    bool has_result_store, is_freestanding;
    size_t word_bytes, workspace_bytes;
    uint64_t loads, stores;
} SubjectFacts;

SubjectFacts subject_facts(size_t m);

int subject_on_arrays(const SubjectInput *input, void *workspace);

/* `store` has one for each operand. */
int subject_on_stores(const SubjectInput *input, const tg_store store[], const tg_store *result,
                      tg_call *call);

#endif
