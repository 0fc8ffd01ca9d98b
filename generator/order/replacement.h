/* Belady's rule: of the words in fast memory, evict the one whose next use is furthest away. No
 * other rule loads fewer. */
#ifndef ORDER_REPLACEMENT_H
#define ORDER_REPLACEMENT_H

#include "order/order.h"

enum { MOST_TOUCHED = 3 };

/* One instance. It needs its words at once, and writes the first. */
typedef struct {
    int32_t word[MOST_TOUCHED]; /* all different, and below `words` */
    int count;
    bool overwrites; /* without reading */
} Touch;

/* `budget` must hold each step's words. */
Traffic replacement_count(const Touch *step, size_t steps, size_t words, int64_t budget);

#endif
