/* Decimal text, against the C library. */
#include "formats/number.h"
#include "unit.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 200000 };

static uint64_t next(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed ^ *seed >> 29;
}

static void reads_as_strtod(const char *text)
{
    double ours = 0, theirs = strtod(text, NULL);
    bool same =
        number_parse(text, '.', &ours) && ours == theirs && !signbit(ours) == !signbit(theirs);
    assert_string_equal(same ? "" : text, "");
}

static void comes_back(double value, bool single)
{
    char text[32];
    *number_write(text, value, single) = '\0';
    assert_true(strlen(text) <= (single ? LONGEST_WRITTEN_F32 : LONGEST_WRITTEN_F64));
    bool same = single ? strtof(text, NULL) == value && (float)strtod(text, NULL) == value
                       : strtod(text, NULL) == value;
    assert_string_equal(same ? "" : text, "");
    reads_as_strtod(text);
}

TEST(random_bits_come_back)
{
    uint64_t seed = 1;
    for (int i = 0; i < ROUNDS; i++) {
        union {
            uint64_t bits;
            double f64;
            float f32;
        } word = {next(&seed)};
        if (isfinite(word.f64))
            comes_back(word.f64, false);
        if (isfinite(word.f32))
            comes_back(word.f32, true);
    }
    for (int exponent = -1074; exponent < 1024; exponent++) {
        comes_back(ldexp(1, exponent), false);
        comes_back(nextafter(ldexp(1, exponent), 0), false);
    }
    comes_back(DBL_MAX, false);
    comes_back(FLT_MAX, true);
    comes_back(7.038531e-26F, true);
    comes_back((float)7.038531e-26, true);
}

/* Half are digits at random, and half are close to a tie between two doubles. */
TEST(random_digits_round_rightly)
{
    uint64_t seed = 2;
    char text[80];
    for (int i = 0; i < ROUNDS; i++) {
        uint64_t digits = next(&seed);
        snprintf(text, sizeof text, "%" PRIu64 "e%d", digits >> next(&seed) % 64,
                 (int)(next(&seed) % 700) - 360);
        reads_as_strtod(text);
        long double tie = ldexpl((long double)(digits >> 10 | 1), (int)(next(&seed) % 2120) - 1140);
        snprintf(text, sizeof text, "%.*Le", 15 + i % 20, tie);
        reads_as_strtod(text);
    }
    const char *edges[] = {"9007199254740993",           "-0",
                           "0e999999999999999999999",    "1e-999999999999999999999",
                           "2.2250738585072011e-308",    "1.7976931348623159e308",
                           "00.000000000000000000000001"};
    for (size_t i = 0; i < sizeof edges / sizeof *edges; i++)
        reads_as_strtod(edges[i]);
}

TEST(short_numbers_stay_short)
{
    const char *texts[] = {"0.1", "-0.0", "12.0", "1000.0", "0.00025", "1.5e-07", "1.0e+22"};
    for (size_t i = 0; i < 2 * sizeof texts / sizeof *texts; i++) {
        char text[32];
        *number_write(text, i % 2 ? strtof(texts[i / 2], NULL) : strtod(texts[i / 2], NULL),
                      i % 2) = '\0';
        assert_string_equal(text, texts[i / 2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_bits_come_back),
                                       cmocka_unit_test(random_digits_round_rightly),
                                       cmocka_unit_test(short_numbers_stay_short)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
