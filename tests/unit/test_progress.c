#include "base/progress.h"
#include "unit.h"

#include <stdlib.h>
#include <string.h>

static double now;

static double read_clock(void)
{
    return now;
}

TEST(a_log_gets_few_plain_lines)
{
    char *text = NULL;
    size_t length = 0, lines = 0;
    Progress progress = {.stream = open_memstream(&text, &length), .clock = read_clock};
    progress_begin(&progress, "factoring", 7200e9, "FLOP");
    for (int second = 1; second <= 3600; second++) {
        now = second;
        progress_add(&progress, 2e9);
    }
    progress_clear(&progress);
    fclose(progress.stream);
    assert_null(strpbrk(text, "\r\033"));
    for (const char *c = text; *c; c++)
        lines += *c == '\n';
    assert_in_range(lines, 6, 15);
    assert_string_equal(strtok(text, "\n"), "trigen: factoring: 0%, 2 GFLOP/s, 0:59:50 left");
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_log_gets_few_plain_lines)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
