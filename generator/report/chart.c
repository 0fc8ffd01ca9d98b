#include "report/chart.h"

#include "base/memory.h"
#include "plan/describe.h"
#include "report/svg.h"

#include <math.h>

enum { WIDTH = 720, HEIGHT = 440, LEFT = 60, RIGHT = 600, TOP = 64, BOTTOM = 388 };
enum { LINE_WIDTH = 3, DASH = 7 };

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

/* The last series is in ink. The others' colours can be told apart without full colour vision. */
static const char *series_colour(const Chart *chart, size_t index)
{
    static const char *const colours[] = {"#999999", "#e69f00", "#56b4e9", "#009e73",
                                          "#cc79a7", "#0072b2", "#d55e00"};
    return index + 1 == chart->count ? SVG_INK : colours[index % COUNT_OF(colours)];
}

static double point_y(const Canvas *canvas, size_t index, size_t point)
{
    return y_pixel(canvas, fmin(canvas->chart->series[index].y[point], 50 * canvas->high));
}

static bool has_point(const Chart *chart, size_t index, size_t point)
{
    return isfinite(chart->series[index].y[point]);
}

static bool coincide(const Canvas *canvas, size_t a, size_t b, size_t point)
{
    return has_point(canvas->chart, a, point) && has_point(canvas->chart, b, point) &&
           fabs(point_y(canvas, a, point) - point_y(canvas, b, point)) < LINE_WIDTH;
}

/* Where curves coincide between two points, they take turns along one line, a dash each. The
 * first is drawn whole, under the others. `along` keeps the dashes even across short segments. */
static void add_dashes(Canvas *canvas, size_t index, size_t from, size_t to, double along)
{
    size_t earlier = 0, all = 0;
    for (size_t other = 0; other < canvas->chart->count; other++) {
        const bool shared =
            coincide(canvas, index, other, from) && coincide(canvas, index, other, to);
        earlier += shared && other < index;
        all += shared;
    }
    if (earlier == 0)
        text_add(&canvas->svg, " stroke-linecap=\"round\"");
    else
        text_add(&canvas->svg, " stroke-dasharray=\"%d %zu\" stroke-dashoffset=\"%.1f\"", DASH,
                 DASH * (all - 1),
                 fmod(along + (double)(DASH * (all - earlier)), (double)(DASH * all)));
}

/* Each series has a marker of its own shape. */
static void draw_marker(Canvas *canvas, size_t index, double x, double y, double radius)
{
    static const struct {
        int corners;
        double turn;
    } shapes[] = {{16, 0}, {4, 0.5}, {3, 0}, {4, 0}, {3, 0.5}, {5, 0}, {3, 0.25}, {6, 0}};
    const int corners = shapes[index % COUNT_OF(shapes)].corners;
    text_add(&canvas->svg, "<polygon fill=\"%s\" stroke=\"white\" points=\"",
             series_colour(canvas->chart, index));
    for (int i = 0; i < corners; i++) {
        const double angle = 2 * M_PI * (i + shapes[index % COUNT_OF(shapes)].turn) / corners,
                     reach = radius * (1 + 3.0 / (corners * corners));
        text_add(&canvas->svg, "%.1f,%.1f ", x + reach * sin(angle), y - reach * cos(angle));
    }
    text_add(&canvas->svg, "\"/>\n");
}

static void draw_curve(Canvas *canvas, size_t index)
{
    const Chart *chart = canvas->chart;
    text_add(&canvas->svg, "<g data-series=\"%s\" stroke=\"%s\" stroke-width=\"%d\">\n",
             chart->series[index].name, series_colour(chart, index), LINE_WIDTH);
    for (size_t i = 0; i < chart->points; i++) {
        if (!has_point(chart, index, i))
            continue;
        const size_t from = i > 0 && has_point(chart, index, i - 1) ? i - 1 : i;
        const double x = x_pixel(canvas, (double)chart->x[from]);
        text_add(&canvas->svg, "<path d=\"M%.1f %.1fL%.1f %.1f\"", x, point_y(canvas, index, from),
                 x_pixel(canvas, (double)chart->x[i]), point_y(canvas, index, i));
        add_dashes(canvas, index, from, i, x);
        text_add(&canvas->svg, "/>\n");
    }
    text_add(&canvas->svg, "</g>\n");
}

/* The series take turns along the axis, so no marker hides another. */
static void draw_markers(Canvas *canvas, size_t index)
{
    const Chart *chart = canvas->chart;
    const double period = fmax(90, 18 * (double)chart->count);
    double x = LEFT + period * ((double)index + 0.5) / (double)chart->count;
    for (size_t i = 1; i < chart->points; i++) {
        const double left = x_pixel(canvas, (double)chart->x[i - 1]),
                     right = x_pixel(canvas, (double)chart->x[i]);
        while (x < right) {
            const double low = point_y(canvas, index, i - 1), high = point_y(canvas, index, i);
            if (has_point(chart, index, i - 1) && has_point(chart, index, i))
                draw_marker(canvas, index, x, low + (high - low) * (x - left) / (right - left),
                            4.5);
            x += period;
        }
    }
    if (chart->points == 1 && has_point(chart, index, 0))
        draw_marker(canvas, index, x_pixel(canvas, (double)*chart->x), point_y(canvas, index, 0),
                    4.5 * (double)(chart->count - index));
}

static void draw_key(Canvas *canvas, size_t index)
{
    const double y = TOP + 8 + 22 * (double)index;
    Text pen = {0};
    text_add(&pen, "stroke=\"%s\" stroke-width=\"%d\"", series_colour(canvas->chart, index),
             LINE_WIDTH);
    svg_line(&canvas->svg, RIGHT + 12, y, RIGHT + 40, y, text_string(&pen));
    draw_marker(canvas, index, RIGHT + 26, y, 4.5);
    svg_label(&canvas->svg, RIGHT + 46, y + 4, "", "%s", canvas->chart->series[index].name);
    text_free(&pen);
}

static void draw_series(Canvas *canvas)
{
    const size_t count = canvas->chart->count;
    text_add(&canvas->svg, "<g clip-path=\"url(#plot)\">\n");
    for (size_t i = 0; i < count; i++)
        draw_curve(canvas, i);
    for (size_t i = 0; i < count; i++)
        draw_markers(canvas, i);
    text_add(&canvas->svg, "</g>\n");
    for (size_t i = 0; i < count; i++)
        draw_key(canvas, i);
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
    draw_series(&canvas);
    return svg_save(&canvas.svg, path, error);
}
