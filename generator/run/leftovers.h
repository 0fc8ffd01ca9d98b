/* Temporary files and folders that a killed process could not remove. Each is claimed while it is
 * in use, by a lock on itself or on a lock file beside it. So one whose lock is free has lost its
 * owner. */
#ifndef RUN_LEFTOVERS_H
#define RUN_LEFTOVERS_H

#include <stdbool.h>
#include <sys/types.h>

/* A path in `folder` named as `pattern` is, with a random character for each "?". The caller frees
 * it. */
char *leftover_name(const char *folder, const char *pattern);

/* Claims the file until `descriptor` is closed. */
void leftover_claim(int descriptor);

/* Creates a claimed file, open for reading and writing; or gives -1, with errno set. */
int leftover_create(const char *path, mode_t mode);

/* Zero is none. */
typedef struct {
    char *path;
    int descriptor;
} LockFile;

/* Claims `path`, which is yet to be made, through the file PATH.lock. A failure sets errno. */
bool lock_file_create(const char *path, LockFile *lock);

/* Call it once what was claimed has gone. */
void lock_file_remove(LockFile *lock);

/* Takes the lock file, and removes it when the process exits. */
void lock_file_keep_until_exit(LockFile lock);

/* Removes the user's own unclaimed entries of `folder` whose names match the shell pattern, and
 * their lock files. */
void leftovers_sweep(const char *folder, const char *pattern);

#endif
