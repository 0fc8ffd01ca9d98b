/* A shared object that is loaded into this process. */
#ifndef RUN_LIBRARY_H
#define RUN_LIBRARY_H

#include "base/text.h"

/* Zero is none. */
typedef struct {
    Text image;     /* its bytes, which are filled in before it is loaded */
    void *handle;   /* from dlopen, or null */
    bool in_memory; /* whether it was loaded from the image, */
    int descriptor; /* and then the file in memory that holds it */
} Library;

/* Loads the image, with no file on any disk. */
bool library_load_image(Library *library, Error *error);

/* Loads the file, which has the same bytes as the image. Where code cannot run from that file, as
 * on a noexec mount, it loads the image. */
bool library_load_file(Library *library, const char *path, Error *error);

/* The symbol's address, or null. */
void *library_find(const Library *library, const char *symbol);

void library_free(Library *library);

#endif
