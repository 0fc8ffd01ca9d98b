/* The header of NumPy's .npy format, versions 1 to 3. It does no I/O. */
#ifndef TG_NPY_H
#define TG_NPY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TG_NPY_PREAMBLE_BYTES = 12, /* enough to learn the header's size */
    TG_NPY_WRITTEN_BYTES = 128  /* the size of every header that we write */
};

typedef struct {
    char descr[16]; /* NumPy's type string, such as "<f8" */
    bool fortran_order;
    int dimensions;
    int64_t shape[2]; /* the first two of them */
} tg_npy;

/* These two return null, or what is wrong with the file. */
const char *tg_npy_header_size(const unsigned char preamble[TG_NPY_PREAMBLE_BYTES], size_t *bytes);
const char *tg_npy_parse(const unsigned char *header, size_t bytes, tg_npy *npy);

/* Formats the header of a two-dimensional array. */
void tg_npy_format(const tg_npy *npy, unsigned char header[TG_NPY_WRITTEN_BYTES]);

#endif
