/* The work that a run with --resume keeps: a folder beside its output, and its files. */
#ifndef RUN_KEPT_H
#define RUN_KEPT_H

#include "run/job.h"
#include "run/state.h"

/* Zero is none, for a run without --resume. */
typedef struct {
    char *folder, *scratch_folder; /* which may be one */
    int lock;
    bool is_found;   /* an earlier run left it */
    bool is_refused; /* then it is the user's to mend or remove */
    RunState state;
} Kept;

/* Makes or takes over the folder, and reads any state in it. Close it either way. */
bool kept_open(const Job *job, Kept *kept, Error *error);

/* Takes the fingerprint. It refuses one that differs from what was found. */
bool kept_adopt(Kept *kept, const Job *job, Fingerprint fingerprint, Error *error);

/* Puts the state on the disk, as the next checkpoint. The files that it speaks of must be there. */
bool kept_save(Kept *kept, Error *error);

/* The path of the output before it is whole, and that of a scratch file. The caller frees them. */
char *kept_output(const Kept *kept);
char *kept_scratch(const Kept *kept, size_t number);

/* The path of a file that belongs to one checkpoint, and goes with it: the resident block, and what
 * the kernel has overwritten since. The caller frees it. */
typedef enum { KEPT_BLOCK, KEPT_UNDO } KeptPart;
char *kept_part(const Kept *kept, KeptPart part, int64_t serial);

/* Says that the folder cannot be used, and why. Returns false. */
bool kept_refuse(Kept *kept, const char *reason, Error *error);

/* Removes the state, so that a later run starts again. */
void kept_forget(Kept *kept);

/* Removes the folder too, unless it has a state. */
void kept_close(Kept *kept);

#endif
