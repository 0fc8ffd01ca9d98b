/* A plan, compiled and loaded into this process. */
#ifndef RUN_KERNEL_H
#define RUN_KERNEL_H

#include "plan/plan.h"
#include "run/library.h"
#include "tg_link.h"
#include "tg_store.h"

typedef struct {
    Library library;
    union {
        void *address;
        int (*syrk_f64)(double, const tg_store *, double, const tg_store *, tg_call *);
        int (*syrk_f32)(float, const tg_store *, float, const tg_store *, tg_call *);
        int (*on_two_stores)(const tg_store *, const tg_store *, tg_call *);
        int (*linked_f64)(tg_link *, double, const tg_store *, double, const tg_store *, tg_call *);
        int (*linked_f32)(tg_link *, float, const tg_store *, float, const tg_store *, tg_call *);
        int (*linked_on_two)(tg_link *, const tg_store *, const tg_store *, tg_call *);
    } entry;
    tg_link *link; /* for ranks: what the caller has linked them by */
} Compiled;

bool compiled_load(const Plan *plan, Compiled *compiled, Error *error);

/* Loads the image that another rank has compiled, and which `compiled` already holds. */
bool compiled_adopt(Compiled *compiled, Error *error);

void compiled_free(Compiled *compiled);

/* Returns what the kernel does. */
int compiled_call(const Compiled *compiled, const Problem *problem, const tg_store *input,
                  const tg_store *result, tg_call *call);

#endif
