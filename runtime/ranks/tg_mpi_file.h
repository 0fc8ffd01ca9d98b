/* A store on a matrix in a file that the ranks share through MPI-IO. */
#ifndef TG_MPI_FILE_H
#define TG_MPI_FILE_H

#include "tg_store.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Initialise it by field name. Ranks read what others have written in a Cholesky of several rounds,
 * so put its factor's file in atomic mode. */
typedef struct tg_mpi_file {
    MPI_File handle;   /* with the default view */
    MPI_Offset offset; /* bytes before the first word */
    size_t ld;         /* words from one line to the next */
    int error;         /* out: errno after this rank's first failure, or EIO if MPI left none */
    int error_writing; /* out: whether that was a write */
} tg_mpi_file;

/* `file` must outlive the store. */
tg_store tg_mpi_file_store(tg_mpi_file *file);

#ifdef __cplusplus
}
#endif

#endif
