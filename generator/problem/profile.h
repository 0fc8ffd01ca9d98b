/* What `trigen tune` measured, as a JSON file. docs/tuning.md has the format. */
#ifndef PROBLEM_PROFILE_H
#define PROBLEM_PROFILE_H

#include "problem/problem.h"

typedef struct {
    const Target *target;
    Tuning tuning[2]; /* by type */
} Profile;

bool profile_read(const char *path, Profile *profile, Error *error);

/* `processor` is recorded for the reader, and not used. */
bool profile_write(const char *path, const Profile *profile, const char *processor, Error *error);

#endif
