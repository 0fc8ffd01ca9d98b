#include "fuzz.h"
#include "problem/block_list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    BlockList list = {0};
    Error error;
    if (accepted(block_list_read(file_of(data, size).path, &list, &error), &error))
        for (const ListedBlock *block = list.block; block < list.block + list.count; block++)
            for (size_t i = 0; i < block->count; i++)
                require(block->member[i].group >= 0 && block->member[i].group < list.groups);
    block_list_free(&list);
    return 0;
}
