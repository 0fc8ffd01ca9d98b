/* Where the value that an instance reads comes from. */
#ifndef REWRITE_MATCH_FLOW_H
#define REWRITE_MATCH_FLOW_H

#include "rewrite/model/scop.h"

#include <isl/union_map.h>

/* The value is what the last plain assignment stored, or else what was there before the nest, plus
 * what each accumulating assignment has added since. */
typedef struct {
    isl_union_map *sources; /* from the reader's instances to those assignments */
    isl_set *initial;       /* the reader's instances that no plain assignment precedes */
} Flow;

/* `element` and `time` are those of the reader's instances. */
Flow flow_find(const Scop *scop, const Array *array, isl_map *element, isl_map *time);
void flow_free(Flow *flow);

/* The sources that are instances of `statement`. */
isl_map *flow_from(const Flow *flow, const Statement *statement);

/* The reader's instances after which nothing writes their element again. */
isl_set *flow_after_last_write(const Scop *scop, const Array *array, isl_map *element,
                               isl_map *time);

#endif
