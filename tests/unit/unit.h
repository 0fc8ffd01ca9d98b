/* cmocka, with the headers that it expects before it. */
#ifndef UNIT_UNIT_H
#define UNIT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Both libraries have a macro by this name, and the tests use neither. */
#undef fail
#include <cmocka.h>
#undef fail

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(text, phrase)                                                              \
    do {                                                                                           \
        if (!strstr(text, phrase))                                                                 \
            assert_string_equal(text, phrase);                                                     \
    } while (0)

#endif
