/* How far a long piece of work has come: a bar on a terminal, and sparse lines elsewhere. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream; /* or null, to show nothing */
    bool on_terminal;
    double (*clock)(void);
    double born, due; /* when it was made, and when it may next print */
    bool drawn;
    const char *name, *unit;
    double start, done, total;
} Progress;

Progress progress_on(FILE *stream);

/* Starts a piece of work of size `total`, in a unit such as "B" or "FLOP". Both strings must
 * outlive the work. */
void progress_begin(Progress *progress, const char *name, double total, const char *unit);
void progress_add(Progress *progress, double amount);

/* Takes the bar away, so that something else can be printed. */
void progress_clear(Progress *progress);

/* Three digits and a decimal prefix, such as "12.5 GB". Use it as `quantity(x, "B").text`. */
typedef struct {
    char text[32];
} Quantity;

Quantity quantity(double amount, const char *unit);

#endif
