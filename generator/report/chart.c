#include "report/chart.h"

#include "base/memory.h"
#include "plan/describe.h"
#include "report/svg.h"

#include <math.h>

enum { WIDTH = 720, HEIGHT = 440, LEFT = 60, RIGHT = 600, TOP = 64, BOTTOM = 388 };

#define GRID "stroke=\"#e4e4e4\""

typedef struct {
    Text svg;
    const Chart *chart;
    double low, high; /* of y */
} Canvas;

static double x_pixel(const Canvas *canvas, double x)
{
    const Chart *chart = canvas->chart;
    double span = log((double)chart->x[chart->points - 1] / (double)chart->x[0]);
    return LEFT + (RIGHT - LEFT) * (span > 0 ? log(x / (double)chart->x[0]) / span : 0.5);
}

static double y_pixel(const Canvas *canvas, double y)
{
    return BOTTOM - (BOTTOM - TOP) * (y - canvas->low) / (canvas->high - canvas->low);
}

/* The range fits the best schedule whole. One that is far worse runs off the top. */
static void choose_range(Canvas *canvas)
{
    const Chart *chart = canvas->chart;
    double worst = 1.25, worst_of_best = 1;
    canvas->low = 1;
    for (size_t i = 0; i < chart->points; i++) {
        double best = INFINITY;
        for (const ChartSeries *series = chart->series; series < chart->series + chart->count;
             series++) {
            best = fmin(best, series->y[i]);
            worst = isfinite(series->y[i]) ? fmax(worst, series->y[i]) : worst;
        }
        worst_of_best = isfinite(best) ? fmax(worst_of_best, best) : worst_of_best;
        canvas->low = fmin(canvas->low, best);
    }
    canvas->high = 1.03 * fmin(worst, fmax(1.25 * worst_of_best, 2));
}

static void draw_y_axis(Canvas *canvas)
{
    double rough = (canvas->high - canvas->low) / 8, step = pow(10, floor(log10(rough)));
    step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : rough > step ? 2 : 1;
    for (int tick = (int)ceil(canvas->low / step - 1e-9); tick * step <= canvas->high; tick++) {
        double y = y_pixel(canvas, tick * step);
        svg_line(&canvas->svg, LEFT, y, RIGHT, y, GRID);
        svg_label(&canvas->svg, LEFT - 8, y + 4, "text-anchor=\"end\"", "%g", tick * step);
    }
    double bound = y_pixel(canvas, 1);
    svg_line(&canvas->svg, LEFT, bound, RIGHT, bound,
             "stroke=\"" SVG_INK "\" stroke-dasharray=\"6 4\"");
    svg_label(&canvas->svg, RIGHT + 10, bound + 4, "", "the bound");
}

static void draw_x_tick(Canvas *canvas, int64_t value)
{
    double x = x_pixel(canvas, (double)value);
    svg_line(&canvas->svg, x, TOP, x, BOTTOM, GRID);
    svg_label(&canvas->svg, x, BOTTOM + 18, "text-anchor=\"middle\"", "%s", digits(value).text);
}

/* The two ends, and round numbers between them where their labels have room. */
static void draw_x_axis(Canvas *canvas)
{
    enum { LABEL_ROOM = 64 };
    const Chart *chart = canvas->chart;
    int64_t first = chart->x[0], last = chart->x[chart->points - 1];
    double used = LEFT;
    draw_x_tick(canvas, first);
    draw_x_tick(canvas, last);
    for (int64_t decade = 1; decade < last; decade *= 10) {
        for (int64_t value = decade; value < 10 * decade;
             value += value == decade ? value : 3 * decade) {
            double x = x_pixel(canvas, (double)value);
            bool crowds_decade =
                value > decade && x + LABEL_ROOM > x_pixel(canvas, 10 * (double)decade);
            if (value == 8 * decade || crowds_decade || x < used + LABEL_ROOM ||
                x > RIGHT - LABEL_ROOM)
                continue;
            draw_x_tick(canvas, value);
            used = x;
        }
    }
    svg_label(&canvas->svg, (LEFT + RIGHT) / 2.0, BOTTOM + 40, "text-anchor=\"middle\"", "%s",
              chart->x_label);
}

/* Lines often coincide, so each is thinner than the one under it. */
static void draw_series(Canvas *canvas, size_t index)
{
    static const char *const colours[] = {"#b5b5b5", "#e69f00", "#56b4e9", "#009e73", "#cc79a7"};
    const Chart *chart = canvas->chart;
    const ChartSeries *series = &chart->series[index];
    Text pen = {0};
    text_add(
        &pen,
        "stroke=\"%s\" stroke-width=\"%.1f\" stroke-linecap=\"round\" stroke-linejoin=\"round\"",
        index + 1 == chart->count ? SVG_INK : colours[index % COUNT_OF(colours)],
        1.3 + 1.1 * (double)(chart->count - 1 - index));
    text_add(&canvas->svg, "<path fill=\"none\" clip-path=\"url(#plot)\" %s d=\"",
             text_string(&pen));
    for (size_t i = 0; i < chart->points; i++) {
        bool joined = i > 0 && isfinite(series->y[i - 1]);
        if (isfinite(series->y[i]))
            text_add(&canvas->svg, "%c%.1f %.1f%s", joined ? 'L' : 'M',
                     x_pixel(canvas, (double)chart->x[i]),
                     y_pixel(canvas, fmin(series->y[i], 50 * canvas->high)), joined ? "" : "h0");
    }
    text_add(&canvas->svg, "\"/>\n");
    double y = TOP + 8 + 22 * (double)index;
    svg_line(&canvas->svg, RIGHT + 14, y, RIGHT + 36, y, text_string(&pen));
    svg_label(&canvas->svg, RIGHT + 46, y + 4, "", "%s", series->name);
    text_free(&pen);
}

bool chart_save(const Chart *chart, const char *path, Error *error)
{
    Canvas canvas = {.chart = chart};
    choose_range(&canvas);
    svg_begin(&canvas.svg, WIDTH, HEIGHT);
    text_add(&canvas.svg,
             "<clipPath id=\"plot\"><rect y=\"%d\" width=\"%d\" height=\"%d\"/></clipPath>\n", TOP,
             WIDTH, HEIGHT);
    svg_label(&canvas.svg, 20, 26, "font-size=\"16\" font-weight=\"bold\"", "%s", chart->title);
    svg_label(&canvas.svg, 20, 46, "fill=\"" SVG_FAINT "\"", "%s", chart->y_label);
    draw_x_axis(&canvas);
    draw_y_axis(&canvas);
    for (size_t i = 0; i < chart->count; i++)
        draw_series(&canvas, i);
    return svg_save(&canvas.svg, path, error);
}
