/* Why a nest is left alone. That is an answer, and no failure. */
#ifndef REWRITE_REFUSAL_H
#define REWRITE_REFUSAL_H

#include "base/error.h"

/* Zero is no refusal. */
typedef struct {
    unsigned line;
    char reason[512];
} Refusal;

/* Keeps the first reason, since later ones follow from it. */
PRINTF_LIKE(3) void refusal_set(Refusal *refusal, unsigned line, const char *format, ...);

/* Sets it and yields false, for `return refuse(...)`. */
#define refuse(...) (refusal_set(__VA_ARGS__), false)

static inline bool is_refused(const Refusal *refusal)
{
    return refusal->reason[0] != '\0';
}

#endif
