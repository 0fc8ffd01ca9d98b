#include "base/progress.h"
#include "unit.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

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

/* A terminal that shows one line, and folds it into rows of its present width. */
typedef struct {
    int master;
    size_t width, cursor;
    char line[512];
} Terminal;

static void resize(Terminal *terminal, unsigned short width)
{
    terminal->width = width;
    assert_int_equal(ioctl(terminal->master, TIOCSWINSZ, &(struct winsize){.ws_col = width}), 0);
}

/* Acts on all that has been printed, which it knows by a newline that it adds. */
static void display(Terminal *terminal, FILE *stream)
{
    fputc('\n', stream);
    fflush(stream);
    for (char c, code[2]; read(terminal->master, &c, 1) == 1 && c != '\n';) {
        size_t row = terminal->cursor - terminal->cursor % terminal->width;
        if (c == '\r') {
            terminal->cursor = row;
        } else if (c == '\033') {
            assert_int_equal(read(terminal->master, code, 2), 2);
            size_t end = code[1] == 'J' ? sizeof terminal->line : row + terminal->width;
            memset(terminal->line + terminal->cursor, 0, end - terminal->cursor);
        } else {
            terminal->line[terminal->cursor++] = c;
        }
    }
}

/* Returns the stream that prints to it, with no change to newlines. */
static FILE *open_terminal(Terminal *terminal)
{
    struct termios settings;
    *terminal = (Terminal){.master = posix_openpt(O_RDWR | O_NOCTTY)};
    assert_int_equal(grantpt(terminal->master) | unlockpt(terminal->master), 0);
    int slave = open(ptsname(terminal->master), O_WRONLY | O_NOCTTY);
    assert_int_equal(tcgetattr(slave, &settings), 0);
    cfmakeraw(&settings);
    assert_int_equal(tcsetattr(slave, TCSANOW, &settings), 0);
    return fdopen(slave, "w");
}

static size_t characters_shown(const Terminal *terminal)
{
    size_t count = 0;
    for (size_t i = 0; i < sizeof terminal->line; i++)
        count += terminal->line[i] != 0;
    return count;
}

TEST(the_bar_survives_a_resize)
{
    static const unsigned short widths[] = {120, 30, 60, 10, 120};
    Terminal terminal;
    FILE *stream = open_terminal(&terminal);
    setenv("TERM", "xterm", true);
    resize(&terminal, 120);
    Progress progress = progress_on(stream);
    progress.clock = read_clock;
    progress.born = now = 0;
    progress_begin(&progress, "factoring", 100, "B");
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        resize(&terminal, widths[i]);
        now++;
        progress_add(&progress, 10);
        display(&terminal, stream);
        assert_memory_equal(terminal.line, "factoring", 9);
        assert_in_range(characters_shown(&terminal), widths[i] / 2, widths[i] - 1);
    }
    resize(&terminal, 20);
    progress_clear(&progress);
    display(&terminal, stream);
    assert_int_equal(characters_shown(&terminal), 0);
    fclose(stream);
    close(terminal.master);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_log_gets_few_plain_lines),
                                       cmocka_unit_test(the_bar_survives_a_resize)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
