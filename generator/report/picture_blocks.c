/* Draws which tiles are resident together. A few triangle blocks each have a colour. Of many, some
 * are in colour and the rest are grey. */
#include "plan/describe.h"
#include "report/picture.h"

#include <math.h>

enum { MOST_COLOURS = 16, SAMPLES = 5 };

#define DARK_GREY "#a9adb3"

typedef struct {
    Picture *picture;
    int64_t in_designs, others; /* the blocks met so far */
    int64_t sample[SAMPLES];    /* if there are many: those to draw in colour */
    bool sampled;
    int coloured;
} BlockPainter;

/* Steps of the golden ratio spread the samples, and follow no period of the design. */
static int64_t sample_of(int index, int64_t blocks)
{
    return (int64_t)(fmod(0.618034 * (index + 1), 1) * (double)blocks);
}

static void count_block(void *argument, const ResidentBlock *block)
{
    BlockPainter *painter = argument;
    ++*(block->in_design ? &painter->in_designs : &painter->others);
}

static bool is_coloured(const BlockPainter *painter, int64_t block)
{
    for (int i = 0; i < SAMPLES; i++)
        if (painter->sample[i] == block)
            return true;
    return !painter->sampled;
}

static void paint_in_colour(void *argument, const ResidentBlock *block)
{
    BlockPainter *painter = argument;
    picture_fill(painter->picture, block, colour_of(painter->coloured++).text);
}

static void paint_grey_ones(void *argument, const ResidentBlock *block)
{
    BlockPainter *painter = argument;
    if (!block->in_design)
        picture_fill(painter->picture, block, painter->sampled ? DARK_GREY : GREY);
    else if (!is_coloured(painter, painter->in_designs++))
        picture_fill(painter->picture, block, GREY);
}

static void paint_coloured_ones(void *argument, const ResidentBlock *block)
{
    BlockPainter *painter = argument;
    if (block->in_design && is_coloured(painter, painter->in_designs++))
        paint_in_colour(painter, block);
}

static void add_design_key(Picture *picture, const Plan *plan, const char *colour)
{
    const Update *top = plan_top_update(plan);
    Text label = {0};
    if (top && top->head > 0)
        update_describe_blocks(top, &label);
    else
        text_add(&label, "triangle blocks");
    picture_add_key(picture, colour, &label);
}

static void add_colour_key(const BlockPainter *painter)
{
    Text label = {0};
    if (painter->sampled)
        text_add(&label, "%d in colour: ", painter->coloured);
    text_add(&label, "the tiles of one colour are resident together");
    picture_add_key(painter->picture, NULL, &label);
}

/* The coloured blocks come last, and may be wider than their tiles, so that thin ones show. The
 * samples are from the first design, whose blocks are listed first. */
static void draw_every_block(Picture *picture, const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    BlockPainter count = {0};
    plan_list_blocks(plan, count_block, &count);
    BlockPainter painter = {.picture = picture, .sampled = count.in_designs > MOST_COLOURS};
    const int64_t first = top && top->head > 0 ? design_blocks(&top->design) : 0;
    for (int i = 0; i < SAMPLES; i++)
        painter.sample[i] =
            sample_of(i, first > 2 * SAMPLES ? min(first, count.in_designs) : count.in_designs);
    plan_list_blocks(plan, paint_grey_ones, &painter);
    painter.in_designs = 0;
    picture->least = painter.sampled ? 2.5 : 0;
    plan_list_blocks(plan, paint_coloured_ones, &painter);
    if (count.in_designs > 0) {
        add_design_key(picture, plan, painter.sampled ? GREY : NULL);
        add_colour_key(&painter);
    }
    Text label = {0};
    if (count.others > 0) {
        text_add(&label, "%s", top ? "square tiles and whole triangles" : "tiles");
        picture_add_key(picture, painter.sampled ? DARK_GREY : GREY, &label);
    }
}

/* A few blocks of the first design, in colour, over the regions that it makes. */
static bool paint_regions(void *argument, const Visit *visit)
{
    BlockPainter *painter = argument;
    const Update *top = visit->update;
    if (!top || top->head == 0)
        return !visit->step->block;
    const Design *design = &top->design;
    const int64_t zones = design_zones(design);
    picture_fill_triangle(painter->picture, 0, top->head, PALE);
    for (int64_t zone = 0; zones <= PICTURE_SIDE && zone < zones; zone++)
        picture_fill_triangle(painter->picture, update_zone_start(top, zone),
                              update_zone_rows(top, zone), GREY);
    painter->picture->least = 2;
    for (int i = 0; i < SAMPLES && (i + 1) * triangle(design->k) <= MOST_DRAWN_TILES; i++)
        design_list_block(visit, sample_of(i, design_blocks(design)), paint_in_colour, painter);
    return false;
}

static void fill_result(Picture *picture, const Problem *problem)
{
    const RowGroup group[] = {{0, problem->m, false}, {0, problem->n, false}};
    if (problem->kernel->result == STRUCTURE_GENERAL)
        picture_fill(picture, &(ResidentBlock){.group = group, .count = 2}, GREY);
    else
        picture_fill_triangle(picture, 0, problem->n, GREY);
}

static void draw_regions(Picture *picture, const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    const bool has_design = top && top->head > 0;
    BlockPainter painter = {.picture = picture, .sampled = true};
    fill_result(picture, &plan->problem);
    plan_walk_distinct(plan, &(Walk){.visit = paint_regions, .context = &painter});
    if (has_design) {
        add_design_key(picture, plan, PALE);
        add_colour_key(&painter);
    }
    Text label = {0};
    if (!has_design || design_zones(&top->design) > 0 || top->head < top->rows) {
        text_add(&label, "%s",
                 !top         ? "tiles"
                 : has_design ? "zones and strip"
                              : "square tiles and whole triangles");
        picture_add_key(picture, GREY, &label);
    }
}

void draw_blocks(Picture *picture, const Plan *plan)
{
    if (plan_count_tiles(plan) <= MOST_DRAWN_TILES)
        draw_every_block(picture, plan);
    else
        draw_regions(picture, plan);
}
