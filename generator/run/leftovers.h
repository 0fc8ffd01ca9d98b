/* Temporary files and folders that a killed process could not remove. Each is locked while it is in
 * use, so one that can be locked has lost its owner. */
#ifndef RUN_LEFTOVERS_H
#define RUN_LEFTOVERS_H

#include <stdbool.h>

/* Marks what `descriptor` refers to as in use, until that is closed. False if it had a name, and a
 * sweep has already taken it. */
bool leftover_claim(int descriptor, bool named);

/* Removes the user's own unclaimed entries of `folder` whose names match the shell pattern. */
void leftovers_sweep(const char *folder, const char *pattern);

#endif
