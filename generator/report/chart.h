/* A line chart of ratios to the lower bound, over a logarithmic axis. */
#ifndef REPORT_CHART_H
#define REPORT_CHART_H

#include "base/text.h"

typedef struct {
    const char *name;
    double *y; /* one for each x; not finite where there is none */
} ChartSeries;

typedef struct {
    const char *title, *x_label, *y_label;
    const int64_t *x; /* rising, and positive */
    size_t points;
    const ChartSeries *series; /* the last is drawn on top */
    size_t count;
} Chart;

bool chart_save(const Chart *chart, const char *path, Error *error);

#endif
