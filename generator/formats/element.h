/* How a binary file stores one number. */
#ifndef FORMATS_ELEMENT_H
#define FORMATS_ELEMENT_H

#include "problem/problem.h"

enum { WIDEST_ELEMENT = 16 };

typedef struct {
    char kind; /* NumPy's: 'f', 'i', 'u' or 'b'; or 0 for none */
    int64_t bytes;
    bool big_endian;
} Element;

Element element_of(Type type);
bool element_is(Element element, Type type);

/* Takes a NumPy type such as "<f8", "u2" or "float32". Returns null, or what such a file holds
 * instead of real numbers. */
const char *element_parse(const char *name, Element *element);

void elements_widen(Element element, const void *stored, double *value, int64_t count);

/* `element` must be f64 or f32, in this machine's byte order. */
void elements_narrow(Element element, const double *value, void *stored, int64_t count);

#endif
