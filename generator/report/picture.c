/* Draws the result: with its owners if there are ranks, with the strips or stages of its last pass
 * if it has them, and else with its blocks. */
#include "report/picture.h"

#include "kernels/operands.h"
#include "plan/describe.h"
#include "report/report.h"

enum { WIDTH = 640, HEIGHT = 680, LEFT = PICTURE_LEFT, TOP = PICTURE_TOP, SIDE = PICTURE_SIDE };
enum { LEGEND_LEFT = 125 };

/* A stage holds its own triangle, and the tiles between that and the triangle that it updates. */
typedef struct {
    Picture *picture;
    int stages;
    const Block *triangle, *tile;
} StagePainter;

static void label_width(Picture *picture, Span stage, int64_t n)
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
    picture_fill(painter->picture, &(ResidentBlock){.group = group, .count = 2},
                 painter->stages++ % 2 ? "#bcd4ee" : "#9bbfe6");
    picture_fill_triangle(painter->picture, stage.first, span_size(stage), "#e08a3c");
    if (follows)
        label_width(painter->picture, stage, visit->scope->range[RANGE_N].last);
    return false;
}

static void add_block_keys(const StagePainter *painter)
{
    Text label = {0};
    text_add(&label, "%s", painter->triangle->meaning);
    picture_add_key(painter->picture, "#e08a3c", &label);
    if (painter->tile) {
        text_add(&label, "%s", painter->tile->meaning);
        picture_add_key(painter->picture, "#9bbfe6", &label);
    }
    if (painter->stages > 1) {
        text_add(&label, "each stage also updates the triangle beside it");
        picture_add_key(painter->picture, NULL, &label);
    }
}

static void draw_stages(Picture *picture, const Plan *plan, const Step *pass)
{
    StagePainter painter = {.picture = picture};
    plan_walk_samples(plan, pass, draw_stage, &painter);
    Text label = {0};
    text_add(&label, "%d stage%s, down the diagonal", painter.stages, plural(painter.stages));
    picture_add_key(picture, NULL, &label);
    painter.tile = painter.stages > 1 ? painter.tile : NULL;
    add_block_keys(&painter);
}

static bool find_strips(void *argument, const Visit *visit)
{
    const Tiling **strips = argument;
    *strips = visit->step->tiling.strip ? &visit->step->tiling : *strips;
    return !*strips && !visit->step->block;
}

/* A block's terms start where its stage does. */
static void draw_strip_block(void *argument, const ResidentBlock *block)
{
    StagePainter *painter = argument;
    if (block->kind->finish == FINISH_NONE)
        return;
    const bool is_first = block->kind->finish == FINISH_FACTOR;
    *(is_first ? &painter->triangle : &painter->tile) = block->kind;
    painter->stages += is_first && span_size(block->terms) == 0;
    picture_fill(painter->picture, block,
                 is_first              ? "#e08a3c"
                 : painter->stages % 2 ? "#9bbfe6"
                                       : "#bcd4ee");
}

static void draw_strips(Picture *picture, const Plan *plan, const Tiling *strips)
{
    StagePainter painter = {.picture = picture};
    plan_list_blocks(plan, draw_strip_block, &painter);
    for (size_t i = 0; i < strips->count; i++)
        label_width(picture, (Span){i ? strips->end[i - 1] : 0, strips->end[i]}, plan->problem.n);
    Text label = {0};
    text_add(&label, "%zu strips, in %d stage%s", strips->count, painter.stages,
             plural(painter.stages));
    picture_add_key(picture, NULL, &label);
    add_block_keys(&painter);
}

static void draw_plan(Picture *picture, const Plan *plan)
{
    const Step *pass = plan->root->child[plan->root->children - 1], *body = pass->routine->body;
    const Tiling *strips = NULL;
    plan_walk_samples(plan, pass, find_strips, &strips);
    if (plan->distribution && kernel_divisor(plan->problem.kernel) < 0)
        draw_owners(picture, plan);
    else if (strips)
        draw_strips(picture, plan, strips);
    else if (body->tiling.end)
        draw_stages(picture, plan, pass);
    else
        draw_blocks(picture, plan);
}

static void add_heading(Text *svg, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    Text memory = {0};
    if (!problem_is_unbounded(problem))
        text_add(&memory, ", S = %s", digits(problem->budget).text);
    if (problem->ranks)
        text_add(&memory, ", P = %s", digits(problem->ranks).text);
    svg_label(svg, LEFT, 26, "font-size=\"16\" font-weight=\"bold\"", "%s by %s: N = %s%s",
              problem->kernel->title, plan->schedule, digits(problem->n).text,
              text_string(&memory));
    text_free(&memory);
    svg_label(svg, LEFT, 45, "fill=\"" SVG_FAINT "\"", "moves %s words",
              digits(plan_moved(plan)).text);
}

/* A legend lies above the diagonal, or below a result that has none. */
bool report_picture(const Plan *plan, const char *path, Error *error)
{
    const Problem *problem = &plan->problem;
    const bool general = problem->kernel->result == STRUCTURE_GENERAL;
    Picture picture = {.scale = SIDE / (double)max(max(problem->n, general ? problem->m : 0), 1),
                       .width = WIDTH,
                       .legend_left = general ? LEFT : LEGEND_LEFT,
                       .legend_top = general ? HEIGHT - 10 : TOP};
    if (problem->n > 0)
        draw_plan(&picture, plan);
    Text svg = {0};
    svg_begin(&svg, picture.width, general ? HEIGHT + KEY_HEIGHT : HEIGHT);
    add_heading(&svg, plan);
    text_add(&svg, "<g stroke=\"white\" stroke-width=\"0.7\">\n%s</g>\n",
             text_string(&picture.svg));
    text_free(&picture.svg);
    return svg_save(&svg, path, error);
}
