#include "run/fingerprint.h"

#include "base/checksum.h"
#include "base/integer.h"
#include "base/memory.h"
#include "emit/emit.h"

#include <stdlib.h>

/* The file is read as one line of bytes, in whichever way it is open. */
static bool add_file(const TextFile *file, bool is_direct, FileAccess *access, uint64_t *sum,
                     Error *error)
{
    enum { CHUNK_BYTES = 1 << 20 };
    Matrix bytes = {file->path, .rows = 1, .columns = file->size, .element = {'u', .bytes = 1},
                    .access = access};
    matrix_make_dense(&bytes, 0);
    bytes.file.descriptor = file->descriptor;
    bytes.file.direct = is_direct;
    bytes.file.throttle = &access->throttle;
    char *chunk = allocate(CHUNK_BYTES, 1);
    tg_disk *disk = matrix_begin(&bytes);
    bool ok = true;
    for (int64_t done = 0; ok && done < file->size; done += CHUNK_BYTES) {
        const int64_t size = min(file->size - done, CHUNK_BYTES);
        ok = disk_move(disk, false, matrix_tile(&bytes, 0, done, 1, size, chunk));
        *sum = checksum_add(*sum, chunk, (size_t)size);
        progress_add(&access->progress, (double)size);
    }
    free(chunk);
    return matrix_end(&bytes, disk, error);
}

static bool add_input(const Input *input, FileAccess *access, uint64_t *sum, Error *error)
{
    const IdList *list[] = {&input->samples, &input->variants};
    progress_begin(&access->progress, "summing the input", (double)input->text.size, "B");
    bool ok = add_file(&input->text, input->matrix.file.direct, access, sum, error);
    for (size_t i = 0; ok && i < COUNT_OF(list); i++)
        ok = list[i]->count == 0 || add_file(&list[i]->file, false, access, sum, error);
    progress_clear(&access->progress);
    return ok;
}

static uint64_t sum_code(const Plan *compiled, const Route *route)
{
    Sources sources = emit_for_loading(compiled);
    char *steps = route_describe(route);
    uint64_t sum = checksum_add(0, steps, strlen(steps));
    for (size_t i = 0; i < sources.count; i++)
        sum = checksum_add(sum, sources.source[i].contents, strlen(sources.source[i].contents));
    for (const RouteFile *it = route->file; it < route->file + route->files; it++) {
        const int64_t layout[] = {it->bytes, it->matrix.file.rows, it->matrix.file.width,
                                  it->matrix.column_major};
        sum = checksum_add(sum, layout, sizeof layout);
    }
    free(steps);
    sources_free(&sources);
    return sum;
}

bool fingerprint_take(Job *job, const Plan *compiled, const Route *route, Fingerprint *fingerprint,
                      Error *error)
{
    *fingerprint = (Fingerprint){.code = sum_code(compiled, route)};
    for (int i = 0; i < MOST_OPERANDS; i++)
        if (job_reads(job, i) &&
            !add_input(&job->input[i], &job->access, &fingerprint->input[i], error))
            return false;
    fingerprint->settings = string_copy(job->request.settings);
    return true;
}
