/* The parameters of a kernel's C functions, from its description. */
#ifndef EMIT_SIGNATURE_H
#define EMIT_SIGNATURE_H

#include "kernels/operands.h"

typedef enum { ON_ARRAYS, ON_STORES, ON_BATCH } FunctionKind;

typedef enum {
    LIST_PARAMETERS, /* with their types */
    LIST_ARGUMENTS,  /* the same names, to pass them on */
    LIST_WRAPPED,    /* for the function on stores, from the stores that wrap the arrays */
    LIST_LOADED,     /* from the parameters of a LoadedEntry */
    LIST_IN_BATCH    /* for problem i of a batch */
} ListKind;

/* With commas between them. The caller frees the text. */
char *signature_list(const Problem *problem, FunctionKind function, ListKind list);

/* The store that the function on stores writes. */
const char *signature_result_store(const Kernel *kernel);

/* What the header says above the functions. The caller frees it. */
char *signature_contract(const Problem *problem, bool reads_back);

const char *signature_real(const Problem *problem);

#endif
