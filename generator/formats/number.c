/* A number is its first 19 digits times a power of ten. One 64-bit product nearly always decides
 * how that rounds, as Eisel and Lemire observed. The C library takes the close calls. */
#include "formats/number.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

__extension__ typedef unsigned __int128 Product;

enum { MOST_POWER = 342 };

#define E18 UINT64_C(1000000000000000000)

/* 10^(i - MOST_POWER) ÷ 2^exponent is at least `bits`, whose top bit is set, and barely more than
 * `bits` + 1 at most. */
static struct Power {
    uint64_t bits;
    int exponent;
} powers[2 * MOST_POWER + 1];

__attribute__((constructor)) static void tabulate_powers(void)
{
    for (int step = -1; step <= 1; step += 2) {
        Product bits = 1;
        for (int power = 0, exponent = 0; abs(power) <= MOST_POWER; power += step) {
            for (; !(bits >> 127); exponent--)
                bits <<= 1;
            powers[MOST_POWER + power] = (struct Power){(uint64_t)(bits >> 64), exponent + 64};
            bits = step > 0 ? (bits >> 4) * 10 : bits / 10;
            exponent += step > 0 ? 4 : 0;
        }
    }
}

/* digits · 10^power, and with `more` a little above that. */
typedef struct {
    uint64_t digits;
    int64_t power;
    bool more;
} Decimal;

/* Returns false if the number is too near a tie, or not well within the normal doubles. */
static inline bool round_quickly(Decimal decimal, double *value)
{
    if (decimal.digits == 0) {
        *value = 0;
        return true;
    }
    if (decimal.power < -MOST_POWER || decimal.power > MOST_POWER)
        return false;
    const struct Power *power = &powers[MOST_POWER + decimal.power];
    int zeros = __builtin_clzll(decimal.digits);
    uint64_t high = (uint64_t)((Product)(decimal.digits << zeros) * power->bits >> 64);
    int spare = 10 + (int)(high >> 63);
    uint64_t half = UINT64_C(1) << (spare - 1), rest = high & (2 * half - 1);
    uint64_t shortfall = decimal.more ? 20 : 3;
    int exponent = power->exponent + 64 - zeros + spare + 52 + 1023;
    if (half - rest < shortfall || exponent < 1 || exponent > 2045)
        return false;
    uint64_t bits = ((uint64_t)(exponent - 1) << 52) + (high >> spare) + (rest > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* Short numbers are the quotient of two exact doubles. */
static inline bool round_exactly(Decimal decimal, double *value)
{
    static const double tens[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (decimal.digits >> 53 || (uint64_t)-decimal.power >= COUNT_OF(tens))
        return false;
    *value = (double)(int64_t)decimal.digits;
    if (decimal.power < 0)
        *value /= tens[-decimal.power];
    return true;
}

static inline unsigned digit_at(const char *text)
{
    return (unsigned)(unsigned char)*text - '0';
}

static inline const char *scan_digits(const char *at, bool fraction, Decimal *decimal)
{
    const char *first = at;
    for (; digit_at(at) < 10 && decimal->digits < E18; at++)
        decimal->digits = decimal->digits * 10 + digit_at(at);
    decimal->power -= fraction ? at - first : 0;
    for (; digit_at(at) < 10; at++) {
        decimal->more = true;
        decimal->power += !fraction;
    }
    return at;
}

static inline const char *scan_exponent(const char *text, Decimal *decimal)
{
    enum { BEYOND_ANY = 100000 };
    if ((*text | ' ') != 'e' && (*text | ' ') != 'd')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (digit_at(at) >= 10)
        return text;
    int64_t power = 0;
    for (; digit_at(at) < 10; at++)
        power = power < BEYOND_ANY ? power * 10 + digit_at(at) : power;
    decimal->power += text[1] == '-' ? -power : power;
    return at;
}

__attribute__((noinline)) static double round_slowly(const char *text, const char *end, int mark)
{
    char plain[LONGEST_NUMBER + 1], *to = plain;
    for (; text < end; text++)
        *to++ = (char)(*text == mark ? '.' : (*text | ' ') == 'd' ? 'e' : *text);
    *to = '\0';
    return strtod(plain, NULL);
}

const char *number_scan(const char *text, int mark, double *value)
{
    Decimal decimal = {0};
    static const double signs[] = {1, -1}; /* a branch on the sign would be mispredicted */
    const char *first = text + ((*text == '-') | (*text == '+'));
    const char *at = scan_digits(first, false, &decimal);
    bool marked = *at == mark;
    if (marked)
        at = scan_digits(at + 1, true, &decimal);
    if (at == first + marked)
        return NULL;
    at = scan_exponent(at, &decimal);
    if (at - first > LONGEST_NUMBER)
        return NULL;
    double size = 0;
    if (!round_exactly(decimal, &size) && !round_quickly(decimal, &size))
        size = round_slowly(first, at, mark);
    *value = size * signs[*text == '-'];
    return at;
}

bool number_parse(const char *text, int mark, double *value)
{
    const char *end = number_scan(text, mark, value), *name = text + (*text == '-' || *text == '+');
    if (end)
        return *end == '\0';
    bool infinite = strcasecmp(name, "inf") == 0 || strcasecmp(name, "infinity") == 0;
    *value = !infinite ? NAN : *text == '-' ? -INFINITY : INFINITY;
    return infinite || strcasecmp(name, "nan") == 0;
}

/* Whether the digits read back as the value. A float must do so both directly and by way of a
 * double. */
static bool reads_as(Decimal decimal, double size, bool single)
{
    double read = 0;
    if (!round_quickly(decimal, &read)) {
        char text[48];
        snprintf(text, sizeof text, "%" PRIu64 "e%" PRId64, decimal.digits, decimal.power);
        read = strtod(text, NULL);
    }
    return single ? (float)nextafter(read, 0) == size && (float)nextafter(read, INFINITY) == size
                  : read == size;
}

/* The first 18 digits of a positive number. */
static Decimal leading_digits(double size)
{
    int exponent = 0;
    uint64_t bits = (uint64_t)(frexp(size, &exponent) * 0x1p64);
    int scale = 17 - (int)floor((exponent - 1) * (M_LN2 / M_LN10));
    const struct Power *power = &powers[MOST_POWER + scale];
    uint64_t digits = (uint64_t)((Product)bits * power->bits >> (64 - exponent - power->exponent));
    return digits < E18 ? (Decimal){digits, -scale, false}
                        : (Decimal){digits / 10, 1 - scale, false};
}

/* Tries 15, 16 and 17 digits, or for a float 6 to 9. The last is always enough. */
static Decimal few_digits(double size, bool single)
{
    Decimal all = leading_digits(size), few = {0};
    uint64_t unit = single ? 1000000000000 : 1000;
    for (int dropped = single ? 12 : 3;; dropped--, unit /= 10) {
        few = (Decimal){(all.digits + unit / 2) / unit, all.power + dropped, false};
        if (dropped == (single ? 9 : 1) || reads_as(few, size, single))
            break;
    }
    for (; few.digits % 10 == 0; few.power++)
        few.digits /= 10;
    return few;
}

/* Writes the digits, with a point after the first `whole` and at least one digit on each side. */
static char *write_pointed(char *text, const char *digits, int count, int whole)
{
    for (int i = whole > 0 ? 0 : whole - 1; i < count || i <= whole; i++) {
        if (i == whole)
            *text++ = '.';
        *text++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    return text;
}

char *number_write(char *text, double value, bool single)
{
    if (signbit(value))
        *text++ = '-';
    if (value == 0 || !isfinite(value))
        return mempcpy(text, value == 0 ? "0.0" : isnan(value) ? "nan" : "inf", 3);
    Decimal decimal = few_digits(fabs(value), single);
    char room[20], *digits = room + sizeof room;
    for (; decimal.digits; decimal.digits /= 10)
        *--digits = (char)('0' + decimal.digits % 10);
    int count = (int)(room + sizeof room - digits), exponent = count - 1 + (int)decimal.power;
    if (exponent >= -4 && exponent < (single ? 9 : 16))
        return write_pointed(text, digits, count, exponent + 1);
    text = write_pointed(text, digits, count, 1);
    text = mempcpy(text, exponent < 0 ? "e-" : "e+", 2);
    for (int unit = abs(exponent) < 100 ? 10 : 100; unit > 0; unit /= 10)
        *text++ = (char)('0' + abs(exponent) / unit % 10);
    return text;
}
