#include "run/companions.h"

#include "base/integer.h"
#include "base/memory.h"
#include "run/labels.h"
#include "run/relationships.h"

#include <stdlib.h>

enum { SAMPLES_FILE, CHUNK_BYTES = 256 << 10 };

static bool locate(const Job *job, const char *ending, Companions *companions, Error *error)
{
    char *path = format_companion(job->request.output, ending);
    bool ok = output_locate(path, &companions->file[companions->count++], error);
    for (int i = 0; ok && i < MOST_OPERANDS; i++)
        ok = !job->request.input[i] || output_check_apart(path, job->request.input[i], error);
    free(path);
    return ok;
}

/* Only a product has a number of variants. */
bool companions_locate(const Job *job, const Problem *problem, Companions *companions, Error *error)
{
    return !format_is_packed(job->format) ||
           (locate(job, ".id", companions, error) &&
            (job->format != FORMAT_GRM || problem->kernel->depth != SIZE_M ||
             locate(job, ".N.bin", companions, error)));
}

static bool write_chunk(Job *job, Output *output, const void *data, size_t bytes, Error *error)
{
    access_count(&job->access, true, (int64_t)bytes);
    return output_write(output, data, bytes, error);
}

static bool write_samples(Job *job, int64_t count, Output *output, Error *error)
{
    Labels labels;
    Text text = {0};
    bool ok = labels_open(job->row_names, &labels, error);
    for (int64_t i = 0; ok && i < count; i++) {
        ok = labels_next(&labels, error);
        labels_add_line(&labels, &text);
        if (ok && (text.length >= CHUNK_BYTES || i + 1 == count)) {
            ok = write_chunk(job, output, text.data, text.length, error);
            text_free(&text);
        }
    }
    text_free(&text);
    return labels_close(&labels, ok, error);
}

/* Missing genotypes are filled, so every pair of samples has all variants. */
static bool write_counts(Job *job, const Problem *problem, Output *output, Error *error)
{
    enum { WORDS = CHUNK_BYTES / sizeof(float) };
    float *count = allocate(WORDS, sizeof *count);
    for (int i = 0; i < WORDS; i++)
        count[i] = (float)relationships_terms(job, problem);
    bool ok = true;
    for (int64_t left = triangle(problem->n); ok && left > 0; left -= WORDS)
        ok = write_chunk(job, output, count, (size_t)min(left, WORDS) * sizeof *count, error);
    free(count);
    return ok;
}

bool companions_write(Job *job, const Problem *problem, Companions *companions, Error *error)
{
    for (int i = 0; i < companions->count; i++) {
        Output *output = &companions->file[i];
        if (!output_create(output, error) ||
            !(i == SAMPLES_FILE ? write_samples(job, problem->n, output, error)
                                : write_counts(job, problem, output, error)) ||
            !output_sync(output, error))
            return false;
    }
    return true;
}

bool companions_commit(Companions *companions, Output *matrix, Error *error)
{
    bool ok = companions->count == 0 || output_sync(matrix, error);
    for (int i = 0; ok && i < companions->count; i++)
        ok = output_commit(&companions->file[i], error);
    return ok && output_commit(matrix, error);
}

void companions_close(Companions *companions)
{
    for (int i = 0; i < companions->count; i++)
        output_close(&companions->file[i]);
}
