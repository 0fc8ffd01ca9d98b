/* A plan, compiled and loaded into this process. */
#ifndef RUN_KERNEL_H
#define RUN_KERNEL_H

#include "plan/plan.h"
#include "tg_store.h"

typedef struct {
    void *library;
    union {
        void *address;
        int (*syrk_f64)(double, const tg_store *, double, const tg_store *, tg_call *);
        int (*syrk_f32)(float, const tg_store *, float, const tg_store *, tg_call *);
        int (*on_two_stores)(const tg_store *, const tg_store *, tg_call *);
    } entry;
} Compiled;

bool compiled_load(const Plan *plan, Compiled *compiled, Error *error);
void compiled_free(Compiled *compiled);

/* Returns what the kernel does. */
int compiled_call(const Compiled *compiled, const Problem *problem, const tg_store *input,
                  const tg_store *result, tg_call *call);

#endif
