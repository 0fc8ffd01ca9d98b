#include "commands/values.h"

#include "unit.h"

static int64_t bytes_of(const char *text)
{
    int64_t bytes = 0;
    return parse_bytes("--memory", text, &bytes, &(Error){0}) ? bytes : -1;
}

static int64_t count_of(const char *text)
{
    int64_t count = 0;
    return parse_count("-n", text, 1, 100, &count, &(Error){0}) ? count : -1;
}

TEST(sizes_take_units_in_any_case)
{
    assert_int_equal(bytes_of("64MiB"), 67108864);
    assert_int_equal(bytes_of("64mib"), 67108864);
    assert_int_equal(bytes_of("1.5G"), 1610612736);
    assert_int_equal(bytes_of("500MB"), 500000000);
    assert_int_equal(bytes_of("0.3MB"), 300000);
    assert_int_equal(bytes_of("32k"), 32768);
    assert_int_equal(bytes_of("24 B"), 24);
}

TEST(sizes_are_parsed_whole_or_refused)
{
    const char *bad[] = {"", "64", "MiB", "-1G", "1.2.3M", "1e3k", "4MiBs", "9999999999T", "."};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_int_equal(bytes_of(bad[i]), -1);
}

TEST(counts_keep_to_their_range)
{
    assert_int_equal(count_of("1"), 1);
    assert_int_equal(count_of("100"), 100);
    const char *bad[] = {"", "0", "101", "-3", "7x", "1.0", "99999999999999999999"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_int_equal(count_of(bad[i]), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_take_units_in_any_case),
        cmocka_unit_test(sizes_are_parsed_whole_or_refused),
        cmocka_unit_test(counts_keep_to_their_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
