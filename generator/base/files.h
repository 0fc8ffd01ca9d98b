/* Small files and folders. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include "base/text.h"

#include <sys/types.h>

/* Appends the file to `text`. One of more than `limit` bytes is refused. */
bool file_read(const char *path, size_t limit, Text *text, Error *error);

bool file_write(const char *path, const char *contents, Error *error);

/* Move all of the bytes, however few each call takes; or set errno, to EIO if the file ends. */
bool descriptor_read(int descriptor, void *data, size_t bytes, int64_t offset);
bool descriptor_write(int descriptor, const void *data, size_t bytes, int64_t offset);

/* Whether the first `length` characters of the path end so, in any case. */
bool path_ends_with(const char *path, size_t length, const char *ending);

/* The length of the path, less any .gz. */
size_t path_without_gzip(const char *path);

/* Creates the folder and any missing parents. */
bool folder_create(const char *path, mode_t mode, Error *error);

/* Send a file, or the names in a folder, to the disk. They set errno if that fails. A folder that
 * cannot be opened, or a file system with nothing to sync, is no failure. */
bool descriptor_sync(int descriptor);
bool folder_sync(const char *path);

/* Removes a folder that holds only files, as far as it can. */
void folder_remove(const char *path);

#endif
