/* Draws the result: with the stages of its last pass if there are several, and else its blocks. */
#include "kernels/operands.h"
#include "plan/describe.h"
#include "plan/resident.h"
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
    int legend_left;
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

static void trace_tile(Picture *picture, RowGroup rows, RowGroup columns)
{
    double scale = picture->scale, width = fmax((double)columns.count * scale, picture->least);
    text_add(&picture->svg, "M%.1f %.1fh%.1fv%.1fh-%.1fz", LEFT + (double)columns.first * scale,
             TOP + (double)rows.first * scale, width,
             fmax((double)rows.count * scale, picture->least), width);
}

/* In steps where single elements can be seen. */
static void trace_triangle(Picture *picture, RowGroup rows)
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

static void fill_block(Picture *picture, const ResidentBlock *block, const char *colour)
{
    const RowGroup *group = block->group;
    const bool turned = block->kind && block->kind->result_transposed;
    bool outlined = (double)group[0].count * picture->scale >= 3;
    text_add(&picture->svg, "<path fill=\"%s\"%s d=\"", colour, outlined ? "" : " stroke=\"none\"");
    for (int64_t u = 0; u < block->count; u++) {
        for (int64_t v = 0; v < u; v++)
            trace_tile(picture, group[turned ? v : u], group[turned ? u : v]);
        if (group[u].diagonal)
            trace_triangle(picture, group[u]);
    }
    text_add(&picture->svg, "\"/>\n");
}

static void fill_triangle(Picture *picture, int64_t first, int64_t count, const char *colour)
{
    fill_block(picture, &(ResidentBlock){.group = &(RowGroup){first, count, true}, .count = 1},
               colour);
}

static void draw_block(void *argument, const ResidentBlock *block)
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
                 "<rect x=\"%d\" y=\"%d\" width=\"13\" height=\"13\" fill=\"%s\"/>\n",
                 picture->legend_left, y, colour);
    svg_label(&picture->svg, picture->legend_left + 20, y + 11, "stroke=\"none\"", "%s",
              text_string(label));
    text_free(label);
}

/* A few blocks of the first design, in colour, over the regions that it makes. */
static bool draw_overview(void *argument, const Visit *visit)
{
    Picture *picture = argument;
    const Update *top = visit->update;
    if (!top || top->head == 0)
        return !visit->step->block;
    const Design *design = &top->design;
    fill_triangle(picture, 0, top->head, PALE);
    for (int64_t zone = 0; design_zones(design) <= SIDE && zone < design_zones(design); zone++)
        fill_triangle(picture, update_zone_start(top, zone), update_zone_rows(top, zone), GREY);
    picture->least = 2;
    for (int64_t i = 1; i <= SAMPLES && i * triangle(design->k) <= MOST_TILES; i++)
        design_list_block(visit,
                          (int64_t)(fmod(0.618034 * (double)i, 1) * (double)design_blocks(design)),
                          draw_block, picture);
    return false;
}

static void fill_result(Picture *picture, const Problem *problem)
{
    const RowGroup group[] = {{0, problem->m, false}, {0, problem->n, false}};
    if (problem->kernel->result == STRUCTURE_GENERAL)
        fill_block(picture, &(ResidentBlock){.group = group, .count = 2}, GREY);
    else
        fill_triangle(picture, 0, problem->n, GREY);
}

static void draw_blocks(Picture *picture, const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    const bool whole = plan_count_tiles(plan) <= MOST_TILES, has_design = top && top->head > 0;
    Text label = {0};
    if (whole) {
        plan_list_blocks(plan, draw_block, picture);
    } else {
        fill_result(picture, &plan->problem);
        plan_walk_distinct(plan, &(Walk){.visit = draw_overview, .context = picture});
    }
    if (has_design) {
        update_describe_blocks(top, &label);
        add_key(picture, whole ? NULL : PALE, &label);
        if (whole)
            text_add(&label, "the tiles of one colour are resident together");
        else
            text_add(&label, "%d of them in colour", picture->blocks);
        add_key(picture, NULL, &label);
    }
    if (!has_design || design_zones(&top->design) > 0 || top->head < top->rows) {
        text_add(&label, "%s",
                 !top                   ? "tiles"
                 : whole || !has_design ? "square tiles and whole triangles"
                                        : "zones and strip");
        add_key(picture, GREY, &label);
    }
}

/* A stage holds its own triangle, and the tiles between that and the triangle that it updates. */
typedef struct {
    Picture *picture;
    int stages;
    const Block *triangle, *tile;
} StagePainter;

static void label_stage(Picture *picture, Span stage, int64_t n)
{
    const double width = (double)span_size(stage);
    if (width * picture->scale < 15 || ((double)(n - stage.last) + width / 2) * picture->scale < 60)
        return;
    double x = LEFT + ((double)stage.first + width / 2) * picture->scale + 4, y = TOP + SIDE - 6;
    Text turned = {0};
    text_add(&turned, "stroke=\"none\" font-size=\"11\" transform=\"rotate(-90 %.1f %.1f)\"", x, y);
    svg_label(&picture->svg, x, y, text_string(&turned), "%s", digits(span_size(stage)).text);
    text_free(&turned);
}

static bool draw_stage(void *argument, const Visit *visit)
{
    StagePainter *painter = argument;
    const Step *step = visit->step;
    if (step->kind == STEP_BLOCK)
        *(step->block->shape == BLOCK_TILE ? &painter->tile : &painter->triangle) = step->block;
    if (!step->routine || step->routine->body->kind != STEP_DESIGN)
        return true;
    const Span stage = visit->scope->range[RANGE_STAGE],
               rest = scope_span(visit->scope, step->argument[0]);
    const bool follows = rest.first >= stage.last;
    const RowGroup own = {stage.first, span_size(stage), false},
                   other = {rest.first, span_size(rest), false};
    const RowGroup group[] = {follows ? own : other, follows ? other : own};
    fill_block(painter->picture, &(ResidentBlock){.group = group, .count = 2},
               painter->stages++ % 2 ? "#bcd4ee" : "#9bbfe6");
    fill_triangle(painter->picture, stage.first, span_size(stage), "#e08a3c");
    if (follows)
        label_stage(painter->picture, stage, visit->scope->range[RANGE_N].last);
    return false;
}

static void draw_stages(Picture *picture, const Plan *plan, const Step *pass)
{
    StagePainter painter = {.picture = picture};
    plan_walk_samples(plan, pass, draw_stage, &painter);
    Text label = {0};
    text_add(&label, "%d stage%s, down the diagonal", painter.stages, plural(painter.stages));
    add_key(picture, NULL, &label);
    text_add(&label, "%s", painter.triangle->meaning);
    add_key(picture, "#e08a3c", &label);
    if (painter.stages == 1)
        return;
    text_add(&label, "%s", painter.tile->meaning);
    add_key(picture, "#9bbfe6", &label);
    text_add(&label, "each stage also updates the triangle beside it");
    add_key(picture, NULL, &label);
}

static void draw_plan(Picture *picture, const Plan *plan)
{
    const Step *pass = plan->root->child[plan->root->children - 1], *body = pass->routine->body;
    if (body->kind == STEP_NEST && body->tiling.size == 0)
        draw_stages(picture, plan, pass);
    else
        draw_blocks(picture, plan);
}

bool report_picture(const Plan *plan, const char *path, Error *error)
{
    const Problem *problem = &plan->problem;
    const bool general = problem->kernel->result == STRUCTURE_GENERAL;
    Picture picture = {.scale = SIDE / (double)max(max(problem->n, general ? problem->m : 0), 1),
                       .legend_left = general ? WIDTH - 90 : LEGEND_LEFT};
    svg_begin(&picture.svg, WIDTH, HEIGHT);
    Text memory = {0};
    if (!problem_is_unbounded(problem))
        text_add(&memory, ", S = %s", digits(problem->budget).text);
    if (problem->ranks)
        text_add(&memory, ", P = %s", digits(problem->ranks).text);
    svg_label(&picture.svg, LEFT, 26, "font-size=\"16\" font-weight=\"bold\"", "%s by %s: N = %s%s",
              problem->kernel->title, plan->schedule, digits(problem->n).text,
              text_string(&memory));
    text_free(&memory);
    svg_label(&picture.svg, LEFT, 45, "fill=\"" SVG_FAINT "\"", "moves %s words",
              digits(plan_moved(plan)).text);
    text_add(&picture.svg, "<g stroke=\"white\" stroke-width=\"0.7\">\n");
    if (problem->n > 0)
        draw_plan(&picture, plan);
    text_add(&picture.svg, "</g>\n");
    return svg_save(&picture.svg, path, error);
}
