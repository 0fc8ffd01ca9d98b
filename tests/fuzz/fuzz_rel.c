#include "formats/rel.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const TextFile file = file_of(data, size);
    Error error;
    CheckedSink tally;
    int64_t rows = 0;
    if (accepted(rel_survey(&file, &rows, &error), &error) &&
        accepted(rel_read(&file, rows, tally_begin(&tally, rows * rows), &error), &error))
        require(tally.left == 0);
    return 0;
}
