#include "run/import.h"

#include "base/integer.h"
#include "base/memory.h"
#include "formats/rel.h"
#include "run/patches.h"
#include "run/scatter.h"

#include <stdlib.h>

enum { FEWEST_ENTRIES = 1 << 15, MOST_ENTRIES = 1 << 24 };

typedef struct {
    Sink sink;
    Matrix flat;
    tg_disk *disk;
    void *stored;
    int64_t written;
    SparseEntry *entry; /* `room` of them, and as many to sort them with */
    int64_t entries, room;
} Import;

/* The batch is written while the next is parsed. matrix_end has the reason for a failure. */
static bool write_batch(Sink *sink, Error *error)
{
    (void)error;
    Import *import = (Import *)sink;
    tg_store store = tg_disk_store(import->disk);
    if (store.wait(import->disk) != 0)
        return false;
    if (element_is(import->flat.element, TYPE_F64)) {
        void *full = sink->batch;
        sink->batch = import->stored;
        import->stored = full;
    } else {
        elements_narrow(import->flat.element, sink->batch, import->stored, sink->count);
    }
    tg_tile tile = matrix_tile(&import->flat, 0, import->written, 1, sink->count, import->stored);
    import->written += sink->count;
    sink->count = 0;
    return store.write(import->disk, &tile) == 0;
}

static bool write_entries(Import *import)
{
    int64_t count = import->entries;
    import->entries = 0;
    return scatter(&import->flat, import->disk, import->entry, import->entry + import->room, count);
}

static bool add_entry(Sink *sink, int64_t index, double value, Error *error)
{
    (void)error;
    Import *import = (Import *)sink;
    import->entry[import->entries++] = (SparseEntry){index, value};
    return import->entries < import->room || write_entries(import);
}

static bool read_text(const Input *input, Sink *sink, Text *notes, Error *error)
{
    if (input->format == FORMAT_REL)
        return rel_read(&input->text, input->matrix.rows, sink, error);
    return input->format == FORMAT_MARKET
               ? market_read(&input->text, &input->market, sink, notes, error)
               : table_read(&input->table, sink, notes, error);
}

bool pass_import(const Input *input, const Matrix *to, Requirement requirement,
                 int64_t budget_bytes, Error *error)
{
    Import import = {.sink = {.requirement = requirement,
                              .batch = allocate(PATCH_WORDS, sizeof(double)),
                              .capacity = PATCH_WORDS,
                              .flush = write_batch,
                              .add = add_entry},
                     .flat = matrix_flat(to),
                     .stored = allocate(PATCH_WORDS, (size_t)to->element.bytes)};
    int64_t affordable = max(budget_bytes / 2 / (int64_t)sizeof(SparseEntry), FEWEST_ENTRIES);
    import.room = input->market.coordinate
                      ? min(min(affordable, MOST_ENTRIES), input->market.entries + 1)
                      : 1;
    import.entry = allocate(2 * (size_t)import.room, sizeof(SparseEntry));
    import.disk = matrix_begin(&import.flat);
    Text notes = {0};
    bool ok = read_text(input, &import.sink, &notes, error) && write_entries(&import) &&
              write_batch(&import.sink, error);
    ok = matrix_end(&import.flat, import.disk, error) && ok;
    access_warn(to->access, "%s", text_string(&notes));
    text_free(&notes);
    free(import.sink.batch);
    free(import.stored);
    free(import.entry);
    return ok;
}
