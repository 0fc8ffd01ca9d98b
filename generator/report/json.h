/* What the writers of JSON share. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include "plan/plan.h"

#include <jansson.h>

/* Takes ownership of `value`. */
static inline void set(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        die("out of memory");
}

static inline void set_count(json_t *object, const char *key, Wide count)
{
    set(object, key, json_integer((json_int_t)count));
}

/* Takes ownership of `item`. */
static inline void append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) != 0)
        die("out of memory");
}

/* The keys that every command's JSON has for a plan. The caller owns the object. */
json_t *plan_summary(const Plan *plan);

#endif
