/* The user's own schedule for the naive loop nest: a map, in isl's notation, from the statement
 * instances of the kernel's loops to times. */
#ifndef ORDER_ORDER_H
#define ORDER_ORDER_H

#include "verify/model.h"
#include "verify/proof.h"

/* Each is for the problem's own sizes, and has no parameters. */
typedef struct {
    isl_union_set *instances;
    isl_union_map *dependences, *position;
    isl_union_map *times;
} Order;

/* Listing an instance takes isl some microseconds. */
enum { MOST_TRACED_INSTANCES = 1000000 };

typedef struct {
    bool counted; /* false if there are too many instances */
    int64_t loads, stores;
} Traffic;

/* Reads the file and proves it legal, and counts its traffic under optimal replacement. */
bool order_study(const char *path, const Problem *problem, Traffic *traffic, Error *error);

/* Its steps. The first gives null for a malformed text, with the line. */
isl_union_map *order_parse(isl_ctx *ctx, const char *text, const char *path, const Problem *problem,
                           Error *error);
bool order_trace(const Order *order, const Problem *problem, Traffic *traffic);

#endif
