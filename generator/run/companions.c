#include "run/companions.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "run/labels.h"
#include "run/relationships.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { SAMPLES_FILE, CHUNK_BYTES = 256 << 10 };

/* X.rel and X.rel.bin have one list. It may be written again only with the same names. */
static bool check_apart(const Job *job, const char *path, Error *error)
{
    for (int i = 0; i < MOST_OPERANDS; i++) {
        const IdList *list = &job->input[i].samples;
        if (!job->request.input[i])
            continue;
        if (!output_check_apart(path, job->request.input[i], error))
            return false;
        if (list->count > 0 && list != job->row_names.list &&
            !output_check_apart(path, list->file.path, error))
            return fail(error, STATUS_USAGE,
                        "the output's list %s is that of %s too; choose another name", path,
                        job->request.input[i]);
    }
    return true;
}

/* Takes `path`. One that this matrix does not have goes to `stale`. */
static bool locate(const Job *job, char *path, bool is_written, char **stale,
                   Companions *companions, Error *error)
{
    const bool ok =
        check_apart(job, path, error) &&
        (!is_written || output_locate(path, &companions->file[companions->count++], error));
    if (is_written)
        free(path);
    else
        *stale = path;
    return ok;
}

/* Only a product has a number of variants. */
bool companions_locate(const Job *job, const Problem *problem, Companions *companions, Error *error)
{
    const Kernel *kernel = problem->kernel;
    const char *output = job->request.output;
    return !format_is_packed(job->format) ||
           (locate(job, format_companion(output, ".id"), true, NULL, companions, error) &&
            locate(job, format_factor_mark(output), kernel->result == STRUCTURE_TRIANGULAR,
                   &companions->stale[0], companions, error) &&
            (job->format != FORMAT_GRM ||
             locate(job, format_companion(output, ".N.bin"), kernel->depth == SIZE_M,
                    &companions->stale[1], companions, error)));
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

/* Missing genotypes are filled, so every pair of samples has all variants. With --beta, those are
 * added to any that it had. */
static bool write_counts(Job *job, const Problem *problem, Output *output, Error *error)
{
    enum { WORDS = CHUNK_BYTES / sizeof(float) };
    const int64_t words = triangle(problem->n), word = sizeof(float);
    const bool adds = problem->beta != 0 && output->replaces && output->old.st_size == words * word;
    const int old = adds ? open(output->path, O_RDONLY | O_CLOEXEC) : -1;
    float *count = allocate(WORDS, sizeof *count);
    bool ok = true;
    for (int64_t done = 0; ok && done < words; done += WORDS) {
        const size_t bytes = (size_t)(min(words - done, WORDS) * word);
        ok = !adds || (old >= 0 && descriptor_read(old, count, bytes, done * word)) ||
             fail_errno(error, "read", output->path);
        for (int i = 0; i < WORDS; i++)
            count[i] = (adds ? count[i] : 0) + (float)relationships_terms(job, problem);
        ok = ok && write_chunk(job, output, count, bytes, error);
    }
    if (old >= 0)
        close(old);
    free(count);
    return ok;
}

static bool write_contents(Job *job, const Problem *problem, int index, Output *output,
                           Error *error)
{
    static const char mark[] = "trigen factor 1\n";
    if (index == SAMPLES_FILE)
        return write_samples(job, problem->n, output, error);
    return problem->kernel->result == STRUCTURE_TRIANGULAR
               ? write_chunk(job, output, mark, sizeof mark - 1, error)
               : write_counts(job, problem, output, error);
}

bool companions_write(Job *job, const Problem *problem, Companions *companions, Error *error)
{
    for (int i = 0; i < companions->count; i++) {
        Output *output = &companions->file[i];
        if (!output_create(output, error) || !write_contents(job, problem, i, output, error) ||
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
    ok = ok && output_commit(matrix, error);
    for (size_t i = 0; ok && i < COUNT_OF(companions->stale); i++)
        if (companions->stale[i])
            unlink(companions->stale[i]);
    return ok;
}

void companions_close(Companions *companions)
{
    for (int i = 0; i < companions->count; i++)
        output_close(&companions->file[i]);
    for (size_t i = 0; i < COUNT_OF(companions->stale); i++)
        free(companions->stale[i]);
}
