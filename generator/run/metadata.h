/* What a file keeps when a new one takes its place. */
#ifndef RUN_METADATA_H
#define RUN_METADATA_H

#include <sys/stat.h>

/* Gives the file `descriptor` the owner, group and permissions of the one at `path`, whose status
 * is `old`; and on Linux its access control list and extended attributes. It warns of whatever
 * cannot be kept, hard links among them. */
void metadata_copy(const char *path, const struct stat *old, int descriptor);

#endif
