#include "base/memory.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
    if (!memory)
        die("out of memory");
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *reallocate(void *old, size_t count, size_t size)
{
    size_t bytes = 0;
    bool overflows = __builtin_mul_overflow(count ? count : 1, size, &bytes);
    return checked(overflows ? NULL : realloc(old, bytes));
}

char *string_copy(const char *string)
{
    return checked(strdup(string));
}

void *grow_by_one(void *items, size_t count, size_t size)
{
    bool full = (count & (count - 1)) == 0;
    return full ? reallocate(items, 2 * count, size) : items;
}
