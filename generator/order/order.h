/* The user's own schedule for the naive loop nest: a map, in isl's notation, from the statement
 * instances of the kernel's loops to times. */
#ifndef ORDER_ORDER_H
#define ORDER_ORDER_H

#include "order/piece.h"
#include "verify/model.h"
#include "verify/proof.h"

/* Fast memory is emptied whenever the first coordinate of a time with this name changes. */
#define BLOCK_TIME "block"

/* A file may open with this comment and its version, as an exported one does. */
#define ORDER_VERSION_MARK "# trigen order, version "
enum { ORDER_VERSION = 1 };

/* Each map is for the problem's own sizes, and has no parameters. */
typedef struct {
    isl_ctx *ctx;
    isl_union_map *position; /* of the instances that must run, as in Loops */
    isl_union_map *dependences, *reads, *writes;
    isl_union_map *scaling; /* the positions of the instances that scale by beta */
    bool scales;            /* whether those must run */
    OrderPiece *piece;      /* by the start of their times */
    size_t count;
    bool in_blocks; /* its times are named BLOCK_TIME */
} Order;

/* Listing an instance takes isl some microseconds. */
enum { MOST_TRACED_INSTANCES = 1000000 };

typedef struct {
    bool counted; /* false if there are too many instances */
    int64_t loads, stores;
} Traffic;

/* Reads the file and proves it legal. Close the order either way. */
bool order_open(const char *path, const Problem *problem, Order *order, Error *error);

/* Frees it, and returns `ok`, unless isl has failed since it was opened. */
bool order_close(Order *order, bool ok, Error *error);

/* Reads the file and proves it legal, and counts its traffic under optimal replacement. */
bool order_study(const char *path, const Problem *problem, Traffic *traffic, Error *error);

/* Takes `map`, and gives its parameters the problem's values. */
isl_union_map *order_with_sizes(isl_union_map *map, const Problem *problem);

/* The steps of those. The first gives a map for each clause of the text; or null if it is
 * malformed, with the line. */
isl_map_list *order_parse(isl_ctx *ctx, const char *text, const char *path, const Problem *problem,
                          Error *error);
bool order_prove(const Proof *proof, const Order *order);
bool order_trace(const Order *order, const Problem *problem, Traffic *traffic);

/* Counts without listing instances, if each block can be shown to load its words once. */
Traffic order_count_blocks(const Order *order, const Problem *problem);

#endif
