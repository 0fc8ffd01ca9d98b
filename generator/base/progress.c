#include "base/progress.h"

#include "base/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if __has_include(<sys/ioctl.h>)
#include <sys/ioctl.h>
#endif

#define ERASE_TO_END_OF_SCREEN "\033[J"

/* In seconds. A log's lines come ever more seldom, so that a run of hours leaves a few dozen. */
static const double first_bar = 0.5, between_bars = 0.2, first_line = 10, most_between_lines = 600;

enum { USUAL_WIDTH = 80, WIDEST_BAR = 30 };

static bool is_terminal(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

/* POSIX.1-2008 has no call for this, though nearly every system has this one. */
static int terminal_width(FILE *stream)
{
#ifdef TIOCGWINSZ
    struct winsize size = {0};
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col)
        return size.ws_col;
#endif
    return USUAL_WIDTH;
}

Progress progress_on(FILE *stream)
{
    return (Progress){.stream = stream,
                      .on_terminal = is_terminal(stream),
                      .clock = seconds_now,
                      .born = seconds_now()};
}

Quantity quantity(double amount, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P", "E", NULL};
    const char *const *prefix = prefixes;
    for (; amount >= 999.5 && prefix[1]; prefix++)
        amount /= 1000;
    Quantity result;
    snprintf(result.text, sizeof result.text, "%.3g %s%s", amount, *prefix, unit);
    return result;
}

void progress_begin(Progress *progress, const char *name, double total, const char *unit)
{
    progress->name = name;
    progress->unit = unit;
    progress->total = total;
    progress->done = 0;
    progress->start = progress->stream ? progress->clock() : 0;
}

/* A terminal that is made narrower may fold the bar into several rows. So the cursor waits at the
 * bar's start, from where all of those rows can be erased. */
static void draw(Progress *progress, double share, const char *figures)
{
    char bar[WIDEST_BAR + 1] = "", line[256];
    int width = terminal_width(progress->stream);
    int room = width - (int)(strlen(progress->name) + strlen(figures)) - 10;
    for (int i = 0, length = room < WIDEST_BAR ? room : WIDEST_BAR; i < length; i++)
        bar[i] = i < share * length ? '#' : '.';
    snprintf(line, sizeof line, "%s [%s] %s", progress->name, bar, figures);
    fprintf(progress->stream, "\r" ERASE_TO_END_OF_SCREEN "%.*s\r", width - 1, line);
    progress->drawn = true;
}

static void show(Progress *progress, double elapsed)
{
    double share = fmin(progress->done / progress->total, 1);
    long left = lround(fmin(elapsed * (1 - share) / share, 1e9));
    char figures[128];
    snprintf(figures, sizeof figures, "%d%%, %s/s, %ld:%02ld:%02ld left", (int)(100 * share),
             quantity(progress->done / elapsed, progress->unit).text, left / 3600, left / 60 % 60,
             left % 60);
    if (progress->on_terminal)
        draw(progress, share, figures);
    else
        fprintf(progress->stream, "trigen: %s: %s\n", progress->name, figures);
}

void progress_add(Progress *progress, double amount)
{
    progress->done += amount;
    if (!progress->stream || progress->done <= 0 || progress->total <= 0)
        return;
    double now = progress->clock(), age = now - progress->born;
    if (now < progress->due || age < (progress->on_terminal ? first_bar : first_line) ||
        now <= progress->start)
        return;
    show(progress, now - progress->start);
    progress->due = now + (progress->on_terminal ? between_bars : fmin(age, most_between_lines));
}

void progress_clear(Progress *progress)
{
    if (progress->drawn)
        fputs("\r" ERASE_TO_END_OF_SCREEN, progress->stream);
    progress->drawn = false;
}
