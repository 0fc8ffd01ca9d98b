#include "formats/element.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the machine is taken as little-endian");

Element element_of(Type type)
{
    return (Element){'f', type_bytes(type), false};
}

bool element_is(Element element, Type type)
{
    return element.kind == 'f' && element.bytes == type_bytes(type) && !element.big_endian;
}

/* NumPy's letters and the names of C's types have the sizes that they have on 64-bit Linux. */
const char *element_parse(const char *name, Element *element)
{
    static const struct {
        char kind;
        int64_t bytes;
        const char *names;
    } known[] = {{'f', 2, " f2 e float16 half "},
                 {'f', 4, " f4 f float32 single f32 "},
                 {'f', 8, " f8 d float64 double f64 "},
                 {'f', 16, " f16 g float128 longdouble "},
                 {'i', 1, " i1 b int8 byte "},
                 {'i', 2, " i2 h int16 short "},
                 {'i', 4, " i4 i int32 intc "},
                 {'i', 8, " i8 l q p int64 long longlong intp "},
                 {'u', 1, " u1 B uint8 ubyte "},
                 {'u', 2, " u2 H uint16 ushort "},
                 {'u', 4, " u4 I uint32 uintc "},
                 {'u', 8, " u8 L Q P uint64 ulong ulonglong uintp "},
                 {'b', 1, " b1 ? bool "}};
    const char *code = name + (*name && strchr("<>|=", *name));
    char word[16];
    bool is_word =
        snprintf(word, sizeof word, " %s ", code) < (int)sizeof word && !strchr(code, ' ');
    for (size_t i = 0; is_word && i < COUNT_OF(known); i++) {
        *element = (Element){known[i].kind, known[i].bytes, *name == '>'};
        if (strstr(known[i].names, word) && known[i].bytes <= (int64_t)sizeof(long double))
            return NULL;
    }
    return *code && strchr("cFDG", *code) ? "complex numbers"
           : *code == 'O'                 ? "Python objects"
           : *code == 'S' || *code == 'U' ? "strings"
           : *code == 'M' || *code == 'm' ? "dates or times"
                                          : "an unknown type";
}

static double from_half(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    double size = exponent == 0   ? fraction * 0x1p-24
                  : exponent < 31 ? (fraction + 1024) * 0x1p-25 * (1 << exponent)
                  : fraction      ? NAN
                                  : INFINITY;
    return bits >> 15 ? -size : size;
}

/* `bytes` is a constant, so that this inlines. */
static inline __attribute__((always_inline)) void widen_sized(Element element,
                                                              const unsigned char *stored,
                                                              double *value, int64_t count,
                                                              size_t bytes)
{
    const unsigned unused = bytes < 8 ? 64 - 8 * (unsigned)bytes : 0;
    for (int64_t i = 0; i < count; i++, stored += bytes) {
        union {
            unsigned char byte[WIDEST_ELEMENT];
            uint64_t bits;
            float f4;
            double f8;
            long double f16;
        } word = {0};
        memcpy(word.byte, stored, bytes);
        for (size_t j = 0; element.big_endian && j < bytes; j++)
            word.byte[j] = stored[bytes - 1 - j];
        if (element.kind == 'f')
            value[i] = bytes == 2   ? from_half(word.bits)
                       : bytes == 4 ? word.f4
                       : bytes == 8 ? word.f8
                                    : (double)word.f16;
        else if (element.kind == 'i')
            value[i] = (double)((int64_t)(word.bits << unused) >> unused);
        else
            value[i] = (double)(element.kind == 'b' ? word.bits != 0 : word.bits);
    }
}

void elements_widen(Element element, const void *stored, double *value, int64_t count)
{
    if (element_is(element, TYPE_F64))
        memcpy(value, stored, (size_t)count * sizeof *value);
    else if (element.bytes == 1)
        widen_sized(element, stored, value, count, 1);
    else if (element.bytes == 2)
        widen_sized(element, stored, value, count, 2);
    else if (element.bytes == 4)
        widen_sized(element, stored, value, count, 4);
    else if (element.bytes == 8)
        widen_sized(element, stored, value, count, 8);
    else
        widen_sized(element, stored, value, count, WIDEST_ELEMENT);
}

void elements_narrow(Element element, const double *value, void *stored, int64_t count)
{
    if (element_is(element, TYPE_F64))
        memcpy(stored, value, (size_t)count * sizeof *value);
    else
        for (int64_t i = 0; i < count; i++)
            ((float *)stored)[i] = (float)value[i];
}
