/* A store on a dense matrix in a file. */
#ifndef TG_FILE_H
#define TG_FILE_H

#include "tg_store.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Initialise by field name, and leave the rest zero. */
typedef struct tg_file {
    int descriptor;         /* open, and still the caller's to close */
    uint64_t offset;        /* bytes before the first word */
    uint64_t ld;            /* words from one line to the next */
    uint64_t bytes_read;    /* out */
    uint64_t bytes_written; /* out */
    int error;              /* out: errno of a failed transfer; EIO if the file ended early */
} tg_file;

/* `file` must outlive the store. */
tg_store tg_file_store(tg_file *file);

#ifdef __cplusplus
}
#endif

#endif
