/* The header of NumPy's .npy format, versions 1 to 3. It does no I/O. */
#ifndef FORMATS_NPY_H
#define FORMATS_NPY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NPY_PREAMBLE_BYTES = 12, /* enough to learn the header's size */
    NPY_WRITTEN_BYTES = 128  /* the size of every header that we write */
};

typedef struct {
    char descr[32]; /* NumPy's type string, such as "<f8" */
    bool fortran_order;
    int dimensions;
    int64_t shape[2]; /* the first two of them */
} Npy;

/* Whether the string starts as every .npy file does. */
bool npy_has_magic(const char *start);

/* These two return null, or what is wrong with the file. */
const char *npy_header_size(const unsigned char preamble[NPY_PREAMBLE_BYTES], size_t *bytes);
const char *npy_parse(const unsigned char *header, size_t bytes, Npy *npy);

/* Formats the header of an array of one or two dimensions. */
void npy_format(const Npy *npy, unsigned char header[NPY_WRITTEN_BYTES]);

#endif
