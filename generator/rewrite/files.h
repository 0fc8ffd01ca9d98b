/* The files that a rewrite reads and writes. */
#ifndef REWRITE_FILES_H
#define REWRITE_FILES_H

#include "rewrite/source/site.h"

/* `flags` ends with null. Free the file either way. */
bool source_open(const char *path, char *const *flags, File *file, Error *error);
void source_close(File *file);

/* The file appears whole or not at all. */
bool write_whole(const char *path, const char *bytes, size_t length, Error *error);

#endif
