/* Memory that ends at a page that cannot be touched, so that a kernel that overruns it crashes. */
#ifndef EMITTED_FENCED_H
#define EMITTED_FENCED_H

#include <stdbool.h>
#include <stddef.h>

/* In either type, a word of these bytes is a NaN. */
enum { NAN_BYTE = 0xFF };

/* Zero is none. */
typedef struct {
    char *data;
    size_t bytes;
} FencedMemory;

/* It is full of NAN_BYTE. */
FencedMemory fenced_create(size_t bytes);
void fenced_free(FencedMemory *memory);

/* From now on, a write to it crashes. */
void fenced_forbid_writes(const FencedMemory *memory);

/* Whether nothing was written between the fence before it and its start. */
bool fenced_is_intact(const FencedMemory *memory);

#endif
