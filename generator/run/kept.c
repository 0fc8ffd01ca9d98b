#include "run/kept.h"

#include "base/checksum.h"
#include "base/files.h"
#include "base/memory.h"
#include "run/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

static char *state_path(const Kept *kept)
{
    return string_format("%s/state", kept->folder);
}

char *kept_output(const Kept *kept)
{
    return string_format("%s/output", kept->folder);
}

char *kept_scratch(const Kept *kept, size_t number)
{
    return string_format("%s/scratch-%zu", kept->scratch_folder, number);
}

char *kept_part(const Kept *kept, KeptPart part, int64_t serial)
{
    return string_format("%s/%s-%" PRId64, kept->scratch_folder,
                         part == KEPT_BLOCK ? "block" : "undo", serial);
}

bool kept_refuse(Kept *kept, const char *reason, Error *error)
{
    kept->is_refused = true;
    return fail(error, STATUS_USAGE,
                "cannot resume from %s: %s\nto start again, remove that folder", kept->folder,
                reason);
}

/* What is in it will be trusted, so nobody else may have put it there. */
static bool make_private(const char *folder, Error *error)
{
    struct stat status;
    if ((mkdir(folder, 0700) != 0 && errno != EEXIST) || lstat(folder, &status) != 0)
        return fail_errno(error, "create", folder);
    return (S_ISDIR(status.st_mode) && status.st_uid == geteuid()) ||
           fail(error, STATUS_USAGE, "%s is in the way, and is no folder of yours", folder);
}

/* Outputs of one name in several folders may share a --scratch. */
static char *name_scratch_folder(const char *scratch, const char *folder)
{
    char *absolute = realpath(folder, NULL);
    const char *name = absolute ? absolute : folder;
    char *path = string_format("%s/%016" PRIx64 ".trigen-resume", scratch,
                               checksum_add(0, name, strlen(name)));
    free(absolute);
    return path;
}

/* A file system may have no locks at all. */
static bool take_lock(const char *folder, int *lock, Error *error)
{
    char *path = string_format("%s/lock", folder);
    *lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    const bool ok =
        *lock < 0 ? fail_errno(error, "create", path)
                  : flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
                        fail(error, STATUS_USAGE,
                             "another run is at work in %s\nwait for it, or choose another output",
                             folder);
    if (!ok && *lock >= 0)
        close(*lock);
    free(path);
    return ok;
}

static bool read_state(Kept *kept, Error *error)
{
    enum { LARGEST_STATE = 4 << 20 };
    char *path = state_path(kept);
    Text text = {0};
    kept->is_found = access(path, F_OK) == 0 || errno != ENOENT;
    bool ok = !kept->is_found || file_read(path, LARGEST_STATE, &text, error);
    const char *fault =
        ok && kept->is_found ? state_parse(text_string(&text), text.length, &kept->state) : NULL;
    text_free(&text);
    free(path);
    return ok && (!fault || kept_refuse(kept, fault, error));
}

bool kept_open(const Job *job, Kept *kept, Error *error)
{
    Output output;
    int lock = -1;
    bool ok = output_locate(job->request.output, &output, error);
    char *folder = ok ? string_format("%s.trigen-resume", output.path) : NULL;
    output_close(&output);
    if (!ok || !make_private(folder, error) || !take_lock(folder, &lock, error)) {
        free(folder);
        return false;
    }
    *kept = (Kept){folder,
                   job->request.scratch ? name_scratch_folder(job->request.scratch, folder)
                                        : string_copy(folder),
                   .lock = lock};
    return read_state(kept, error) && make_private(kept->scratch_folder, error);
}

/* The caller frees the text. Null if nothing differs. */
static char *find_change(const Job *job, const Fingerprint *before, const Fingerprint *now)
{
    if (strcmp(before->settings, now->settings) != 0)
        return string_format("the options have changed\nthat work is of: %s", before->settings);
    for (int i = 0; i < MOST_OPERANDS; i++)
        if (before->input[i] != now->input[i])
            return string_format("the input has changed: %s%s", job->input[i].matrix.path,
                                 job->input[i].has_firm_names ? ", or a list that goes with it"
                                                              : "");
    return before->code == now->code ? NULL
                                     : string_copy("the plan has changed, with the processor, a "
                                                   "file of options or trigen itself");
}

static void remove_parts(const Kept *kept, int64_t serial)
{
    for (KeptPart part = KEPT_BLOCK; part <= KEPT_UNDO; part++) {
        char *path = kept_part(kept, part, serial);
        unlink(path);
        free(path);
    }
}

bool kept_adopt(Kept *kept, const Job *job, Fingerprint fingerprint, Error *error)
{
    char *change = kept->is_found ? find_change(job, &kept->state.fingerprint, &fingerprint) : NULL;
    const bool ok = !change || kept_refuse(kept, change, error);
    free(change);
    state_free(&kept->state);
    kept->state.fingerprint = fingerprint;
    return ok;
}

bool kept_save(Kept *kept, Error *error)
{
    Output output;
    char *stale = kept_part(kept, KEPT_UNDO, ++kept->state.serial);
    char *path = state_path(kept), *text = state_format(&kept->state);
    unlink(stale);
    folder_sync(kept->scratch_folder);
    const bool ok = output_begin(path, &output, error) &&
                    output_write(&output, text, strlen(text), error) &&
                    output_commit(&output, error);
    output_close(&output);
    if (ok)
        remove_parts(kept, kept->state.serial - 1);
    free(stale);
    free(path);
    free(text);
    return ok;
}

void kept_forget(Kept *kept)
{
    char *path = kept->folder ? state_path(kept) : NULL;
    if (path && unlink(path) == 0)
        folder_sync(kept->folder);
    free(path);
}

void kept_close(Kept *kept)
{
    if (!kept->folder)
        return;
    char *path = state_path(kept);
    if (access(path, F_OK) != 0 && errno == ENOENT) {
        folder_remove(kept->scratch_folder);
        folder_remove(kept->folder);
    }
    close(kept->lock);
    state_free(&kept->state);
    free(path);
    free(kept->folder);
    free(kept->scratch_folder);
}
