#include "emitted/fenced.h"

#include "base/error.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_bytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* The bytes between the two fences. */
static size_t open_bytes(size_t bytes)
{
    return (bytes / page_bytes() + 1) * page_bytes();
}

static char *open_start(const FencedMemory *memory)
{
    return memory->data + memory->bytes - open_bytes(memory->bytes);
}

FencedMemory fenced_create(size_t bytes)
{
    const size_t open = open_bytes(bytes), page = page_bytes();
    char *all = mmap(NULL, open + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, open, PROT_READ | PROT_WRITE) != 0)
        die("out of memory");
    memset(all + page, NAN_BYTE, open);
    return (FencedMemory){all + page + open - bytes, bytes};
}

void fenced_free(FencedMemory *memory)
{
    if (memory->data)
        munmap(open_start(memory) - page_bytes(), open_bytes(memory->bytes) + 2 * page_bytes());
    *memory = (FencedMemory){0};
}

void fenced_forbid_writes(const FencedMemory *memory)
{
    if (mprotect(open_start(memory), open_bytes(memory->bytes), PROT_READ) != 0)
        die("out of memory");
}

bool fenced_is_intact(const FencedMemory *memory)
{
    for (const char *byte = open_start(memory); byte < memory->data; byte++)
        if ((unsigned char)*byte != NAN_BYTE)
            return false;
    return true;
}
