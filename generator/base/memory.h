/* Allocation that never returns null: the program ends instead. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

/* The items may be pointers, whose size the linter takes for a mistake. */
#define ITEM_SIZE(items) sizeof(__typeof__(*(items)))
#define COUNT_OF(array) (sizeof(array) / ITEM_SIZE(array))

/* The new memory is zeroed. */
void *allocate(size_t count, size_t size);
void *reallocate(void *old, size_t count, size_t size);
char *string_copy(const char *string);

/* Makes room for one more item in an array that holds `count` and has only grown by this call. */
void *grow_by_one(void *items, size_t count, size_t size);

#define APPEND(items, count, item)                                                                 \
    do {                                                                                           \
        (items) = grow_by_one(items, count, ITEM_SIZE(items));                                     \
        (items)[(count)++] = (item);                                                               \
    } while (0)

#endif
