/* A header is a magic string, a version, a length, and a Python dictionary with three keys. */
#include "formats/npy.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char magic[] = "\x93NUMPY";
static const char malformed[] = "its .npy header is malformed";

enum { MAGIC_BYTES = sizeof magic - 1, LARGEST_HEADER = 1 << 20 };
enum { SEEN_DESCR = 1, SEEN_ORDER = 2, SEEN_SHAPE = 4, SEEN_ALL = 7 };

typedef struct {
    const unsigned char *at, *end;
} Scanner;

static size_t dictionary_offset(const unsigned char *header)
{
    return header[MAGIC_BYTES] == 1 ? 10 : 12;
}

bool npy_has_magic(const char *start)
{
    return strncmp(start, magic, MAGIC_BYTES) == 0;
}

const char *npy_header_size(const unsigned char preamble[NPY_PREAMBLE_BYTES], size_t *bytes)
{
    if (!npy_has_magic((const char *)preamble))
        return "it is not a .npy file";
    if (preamble[MAGIC_BYTES] < 1 || preamble[MAGIC_BYTES] > 3)
        return "its .npy version is not 1, 2 or 3";
    size_t length = 0;
    for (size_t i = dictionary_offset(preamble); i > MAGIC_BYTES + 2; i--)
        length = length << 8 | preamble[i - 1];
    if (length > LARGEST_HEADER)
        return "its .npy header claims to be longer than 1 MiB";
    *bytes = dictionary_offset(preamble) + length;
    return *bytes < NPY_PREAMBLE_BYTES ? malformed : NULL;
}

/* Python's comments count as space. */
static void skip_space(Scanner *in)
{
    for (bool comment = false; in->at < in->end && *in->at; in->at++) {
        comment = *in->at == '#' || (comment && *in->at != '\n');
        if (!comment && !strchr(" \t\r\n\f", *in->at))
            return;
    }
}

static bool accept(Scanner *in, const char *word)
{
    skip_space(in);
    size_t length = strlen(word);
    if ((size_t)(in->end - in->at) < length || memcmp(in->at, word, length) != 0)
        return false;
    in->at += length;
    return true;
}

/* Python 2 wrote a u before a string. */
static bool scan_string(Scanner *in, char *text, size_t size)
{
    (void)(accept(in, "u") || accept(in, "U") || accept(in, "r") || accept(in, "b"));
    if (!accept(in, "'") && !accept(in, "\""))
        return false;
    unsigned char quote = in->at[-1];
    size_t length = 0;
    for (; in->at < in->end && *in->at != quote; in->at++) {
        if (length + 1 == size || *in->at < ' ' || *in->at > '~')
            return false;
        text[length++] = (char)*in->at;
    }
    text[length] = '\0';
    return in->at < in->end && *in->at++ == quote;
}

static const char *scan_size(Scanner *in, int64_t *size)
{
    if (accept(in, "-"))
        return "its shape holds a negative size";
    (void)accept(in, "+");
    const unsigned char *first = in->at;
    for (*size = 0; in->at < in->end && *in->at >= '0' && *in->at <= '9'; in->at++) {
        if (*size > (INT64_MAX - 9) / 10)
            return "its shape holds a size that overflows";
        *size = *size * 10 + (*in->at - '0');
    }
    if (in->at == first)
        return malformed;
    (void)accept(in, "L"); /* Python 2 wrote an L after a long integer. */
    return NULL;
}

static const char *scan_shape(Scanner *in, Npy *npy)
{
    if (!accept(in, "("))
        return malformed;
    for (npy->dimensions = 0; !accept(in, ")");) {
        int64_t size = 0;
        const char *problem = scan_size(in, &size);
        if (problem)
            return problem;
        if (npy->dimensions < 2)
            npy->shape[npy->dimensions] = size;
        npy->dimensions++;
        if (!accept(in, ","))
            return accept(in, ")") ? NULL : malformed;
    }
    return NULL;
}

static const char *scan_entry(Scanner *in, Npy *npy, int *seen)
{
    char key[16];
    if (!scan_string(in, key, sizeof key) || !accept(in, ":"))
        return malformed;
    if (strcmp(key, "descr") == 0) {
        *seen |= SEEN_DESCR;
        if (accept(in, "["))
            return "it holds a structured array; save a plain array of numbers";
        return scan_string(in, npy->descr, sizeof npy->descr) ? NULL : malformed;
    }
    if (strcmp(key, "fortran_order") == 0) {
        *seen |= SEEN_ORDER;
        npy->fortran_order = accept(in, "True");
        return npy->fortran_order || accept(in, "False") ? NULL : malformed;
    }
    *seen |= SEEN_SHAPE;
    return strcmp(key, "shape") == 0 ? scan_shape(in, npy) : malformed;
}

const char *npy_parse(const unsigned char *header, size_t bytes, Npy *npy)
{
    Scanner in = {header + dictionary_offset(header), header + bytes};
    int seen = 0;
    *npy = (Npy){0};
    if (!accept(&in, "{"))
        return malformed;
    for (bool closed = accept(&in, "}"); !closed;) {
        const char *problem = scan_entry(&in, npy, &seen);
        if (problem)
            return problem;
        bool comma = accept(&in, ",");
        closed = accept(&in, "}");
        if (!comma && !closed)
            return malformed;
    }
    skip_space(&in);
    return seen == SEEN_ALL && in.at == in.end ? NULL : malformed;
}

void npy_format(const Npy *npy, unsigned char header[NPY_WRITTEN_BYTES])
{
    enum { START = 10, ROOM = NPY_WRITTEN_BYTES - START };
    const unsigned char version_and_length[] = {1, 0, ROOM, 0};
    memcpy(header, magic, MAGIC_BYTES);
    memcpy(header + MAGIC_BYTES, version_and_length, sizeof version_and_length);
    char columns[24] = "";
    if (npy->dimensions == 2)
        snprintf(columns, sizeof columns, " %" PRId64, npy->shape[1]);
    int used = snprintf((char *)header + START, ROOM,
                        "{'descr': '%.3s', 'fortran_order': %s, 'shape': (%" PRId64 ",%s), }",
                        npy->descr, npy->fortran_order ? "True" : "False", npy->shape[0], columns);
    memset(header + START + used, ' ', (size_t)(ROOM - used));
    header[NPY_WRITTEN_BYTES - 1] = '\n';
}
