/* Draws the lower triangle: with its blocks for SYRK, and its stages for Cholesky. */
#include "plan/describe.h"
#include "plan/walk.h"
#include "report/report.h"
#include "report/svg.h"

#include <math.h>
#include <stdio.h>

enum { WIDTH = 640, HEIGHT = 680, LEFT = 20, TOP = 60, SIDE = 600, LEGEND_LEFT = 125 };

/* Past this, tiles are specks: only the regions and a few blocks are drawn. */
enum { MOST_TILES = 20000, SAMPLES = 5 };

#define GREY "#d4d4d4"
#define PALE "#edf1f7"

typedef struct {
    Text svg;
    double scale, least; /* pixels to a row, and across the thinnest tile */
    int blocks, keys;
} Picture;

typedef struct {
    char text[8];
} Colour;

/* The golden angle keeps successive hues far apart. */
static Colour colour_of(int index, double lightness)
{
    double hue = 3.7 + 2.39996 * index, swing = 0.75 * fmin(lightness, 1 - lightness);
    unsigned channel[3];
    for (int i = 0; i < 3; i++)
        channel[i] = (unsigned)(255 * (lightness + swing * cos(hue - 2.0944 * i))) & 0xFF;
    Colour colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", channel[0], channel[1], channel[2]);
    return colour;
}

static void trace_tile(Picture *picture, Rows rows, Rows columns)
{
    double scale = picture->scale, width = fmax((double)columns.count * scale, picture->least);
    text_add(&picture->svg, "M%.1f %.1fh%.1fv%.1fh-%.1fz", LEFT + (double)columns.first * scale,
             TOP + (double)rows.first * scale, width,
             fmax((double)rows.count * scale, picture->least), width);
}

/* In steps where single elements can be seen. */
static void trace_triangle(Picture *picture, Rows rows)
{
    double scale = picture->scale, start = (double)rows.first * scale,
           side = (double)rows.count * scale;
    text_add(&picture->svg, "M%.1f %.1f", LEFT + start, TOP + start);
    if (scale < 3)
        text_add(&picture->svg, "l%.1f %.1f", side, side);
    for (int64_t i = 0; scale >= 3 && i < rows.count; i++)
        text_add(&picture->svg, "h%.2fv%.2f", scale, scale);
    text_add(&picture->svg, "h-%.1fz", side);
}

static void fill_block(Picture *picture, const Block *block, const char *colour)
{
    const Rows *group = block->group;
    bool outlined = (double)group[0].count * picture->scale >= 3;
    text_add(&picture->svg, "<path fill=\"%s\"%s d=\"", colour, outlined ? "" : " stroke=\"none\"");
    for (int64_t u = 0; u < block->count; u++) {
        for (int64_t v = 0; v < u; v++)
            trace_tile(picture, group[u], group[v]);
        if (group[u].diagonal)
            trace_triangle(picture, group[u]);
    }
    text_add(&picture->svg, "\"/>\n");
}

static void fill_triangle(Picture *picture, int64_t first, int64_t count, const char *colour)
{
    fill_block(picture, &(Block){&(Rows){first, count, true}, 1, false}, colour);
}

static void draw_block(void *argument, const Block *block)
{
    Picture *picture = argument;
    int index = picture->blocks;
    picture->blocks += block->in_design;
    fill_block(picture, block,
               block->in_design ? colour_of(index, 0.48 + 0.11 * (index % 3)).text : GREY);
}

/* Takes the label. */
static void add_key(Picture *picture, const char *colour, Text *label)
{
    int y = TOP + 22 * picture->keys++;
    if (colour)
        text_add(&picture->svg,
                 "<rect x=\"%d\" y=\"%d\" width=\"13\" height=\"13\" fill=\"%s\"/>\n", LEGEND_LEFT,
                 y, colour);
    svg_label(&picture->svg, LEGEND_LEFT + 20, y + 11, "stroke=\"none\"", "%s", text_string(label));
    text_free(label);
}

static void draw_overview(Picture *picture, const Update *top)
{
    const Design *design = &top->design;
    fill_triangle(picture, 0, top->rows, GREY);
    if (top->head == 0)
        return;
    fill_triangle(picture, 0, top->head, PALE);
    for (int64_t zone = 0; design->zones <= SIDE && zone < design->zones; zone++)
        fill_triangle(picture, update_group_start(top, zone * design->c),
                      update_zone_rows(top, zone), GREY);
    picture->least = 2;
    for (int64_t i = 1; i <= SAMPLES && i * triangle(design->k) <= MOST_TILES; i++)
        walk_design_block(top, 0, (int64_t)(fmod(0.618034 * (double)i, 1) * (double)design->blocks),
                          draw_block, picture);
}

static void draw_syrk(Picture *picture, const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    bool whole = walk_tile_count(plan, top) <= MOST_TILES;
    Text label = {0};
    if (whole)
        walk_update(plan, top, 0, draw_block, picture);
    else
        draw_overview(picture, top);
    if (top->head > 0) {
        update_describe_blocks(top, &label);
        add_key(picture, whole ? NULL : PALE, &label);
        if (whole)
            text_add(&label, "the tiles of one colour are resident together");
        else
            text_add(&label, "%d of them in colour", picture->blocks);
        add_key(picture, NULL, &label);
    }
    if (top->design.zones > 0 || top->head < top->rows) {
        text_add(&label, "%s",
                 whole || top->head == 0 ? "square tiles and whole triangles" : "zones and strip");
        add_key(picture, GREY, &label);
    }
}

static void draw_stage(Picture *picture, const Plan *plan, const Stage *stage, int index)
{
    int64_t n = plan->problem.n, width = stage->last - stage->first;
    Rows group[] = {{stage->first, width, false}, {stage->last, n - stage->last, false}};
    fill_block(picture, &(Block){group, 2, false}, index % 2 ? "#bcd4ee" : "#9bbfe6");
    fill_triangle(picture, stage->first, width, "#e08a3c");
    if ((double)width * picture->scale >= 15 &&
        ((double)(n - stage->last) + (double)width / 2) * picture->scale >= 60) {
        double x = LEFT + ((double)stage->first + (double)width / 2) * picture->scale + 4,
               y = TOP + SIDE - 6;
        Text turned = {0};
        text_add(&turned, "stroke=\"none\" font-size=\"11\" transform=\"rotate(-90 %.1f %.1f)\"", x,
                 y);
        svg_label(&picture->svg, x, y, text_string(&turned), "%s", digits(width).text);
        text_free(&turned);
    }
}

static void draw_cholesky(Picture *picture, const Plan *plan)
{
    Text label = {0};
    for (size_t i = 0; i < plan->stage_count; i++)
        draw_stage(picture, plan, &plan->stages[i], (int)i);
    text_add(&label, "%zu stage%s, from left to right", plan->stage_count,
             plan->stage_count == 1 ? "" : "s");
    add_key(picture, NULL, &label);
    text_add(&label, "factor the diagonal block: OOC_CHOL");
    add_key(picture, "#e08a3c", &label);
    if (plan->stage_count == 1)
        return;
    text_add(&label, "solve below it: OOC_TRSM");
    add_key(picture, "#9bbfe6", &label);
    text_add(&label, "then update all that lies to the right");
    add_key(picture, NULL, &label);
}

bool report_picture(const Plan *plan, const char *path, Error *error)
{
    const Problem *problem = &plan->problem;
    Picture picture = {.scale = SIDE / (double)max(problem->n, 1)};
    svg_begin(&picture.svg, WIDTH, HEIGHT);
    Text memory = {0};
    if (!problem_is_unbounded(problem))
        text_add(&memory, ", S = %s", digits(problem->budget).text);
    if (problem->ranks)
        text_add(&memory, ", P = %s", digits(problem->ranks).text);
    svg_label(&picture.svg, LEFT, 26, "font-size=\"16\" font-weight=\"bold\"", "%s by %s: N = %s%s",
              problem->kernel == KERNEL_SYRK ? "SYRK" : "Cholesky", plan->schedule,
              digits(problem->n).text, text_string(&memory));
    text_free(&memory);
    svg_label(&picture.svg, LEFT, 45, "fill=\"" SVG_FAINT "\"", "moves %s words",
              digits(plan_moved(plan)).text);
    text_add(&picture.svg, "<g stroke=\"white\" stroke-width=\"0.7\">\n");
    if (problem->n > 0)
        (problem->kernel == KERNEL_SYRK ? draw_syrk : draw_cholesky)(&picture, plan);
    text_add(&picture.svg, "</g>\n");
    return svg_save(&picture.svg, path, error);
}
