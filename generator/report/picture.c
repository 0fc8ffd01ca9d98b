/* Draws the result: with its owners if there are ranks, with the stages of its last pass if there
 * are several, and else with its blocks. */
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
    picture_fill(painter->picture, &(ResidentBlock){.group = group, .count = 2},
                 painter->stages++ % 2 ? "#bcd4ee" : "#9bbfe6");
    picture_fill_triangle(painter->picture, stage.first, span_size(stage), "#e08a3c");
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
    picture_add_key(picture, NULL, &label);
    text_add(&label, "%s", painter.triangle->meaning);
    picture_add_key(picture, "#e08a3c", &label);
    if (painter.stages == 1)
        return;
    text_add(&label, "%s", painter.tile->meaning);
    picture_add_key(picture, "#9bbfe6", &label);
    text_add(&label, "each stage also updates the triangle beside it");
    picture_add_key(picture, NULL, &label);
}

static void draw_plan(Picture *picture, const Plan *plan)
{
    const Step *pass = plan->root->child[plan->root->children - 1], *body = pass->routine->body;
    if (plan->distribution)
        draw_owners(picture, plan);
    else if (body->kind == STEP_NEST && body->tiling.size == 0)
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
