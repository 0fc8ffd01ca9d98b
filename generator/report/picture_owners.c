/* Draws which rank owns each tile, by the rules that the ranks themselves follow. A tile that is
 * resident in several rounds shows its owner in the last, which stores its final value. */
#include "base/memory.h"
#include "plan/describe.h"
#include "plan/ranks/count.h"
#include "report/picture.h"
#include "tg_distribution.h"

#include <math.h>
#include <string.h>

enum { MOST_COLOURS = 16, SAMPLES = 6, KEYS_IN_A_COLUMN = 8, KEY_WIDTH = 125, NOTES_LEFT = 170 };

/* A triangle of so many tiles has five pixels across each; and room for a number in each. */
enum { MOST_OWNED_TILES = 7000, MOST_NUMBERED_TILES = 300 };

#define RANK_LABEL "stroke=\"none\" font-size=\"10\" text-anchor=\"middle\""

/* Deals out each block of the plan in turn, as far as it lies within the first `rows` rows. */
typedef struct {
    Picture *picture;
    tg_distribution round;
    bool finishes;    /* the kernel does, so a block that does not is not a tile's last */
    int32_t coloured; /* ranks */
    int64_t rows;
    double tiles;    /* that were met */
    Picture *frames; /* the outline of each round's tiles; null while tiles are only counted */
} OwnerPainter;

/* Of many ranks, a few at even steps. */
static int32_t coloured_rank(const OwnerPainter *painter, int32_t index)
{
    return (int32_t)((int64_t)index * painter->round.pattern.ranks / painter->coloured);
}

static int32_t colour_index(const OwnerPainter *painter, int32_t rank)
{
    for (int32_t index = 0; index < painter->coloured; index++)
        if (coloured_rank(painter, index) == rank)
            return index;
    return -1;
}

static Span shown_part(const OwnerPainter *painter, Span rows)
{
    return (Span){rows.first, min(rows.last, painter->rows)};
}

static Span slab_span(const OwnerPainter *painter, int32_t index)
{
    const tg_slab *slab = &painter->round.slab[index];
    return shown_part(painter, (Span){slab->first, slab->first + slab->count});
}

/* The rank's number, where the tile has room for it. */
static void label_tile(Picture *picture, Span rows, Span columns, bool diagonal, int32_t rank,
                       const char *fill)
{
    const double scale = picture->scale, shift = diagonal ? 0.2 : 0, room = diagonal ? 1.4 : 1,
                 width = (double)span_size(columns) * scale,
                 height = (double)span_size(rows) * scale;
    if (width < room * (5 + 6 * (double)strlen(digits(rank).text)) || height < room * 13)
        return;
    svg_label(&picture->svg, PICTURE_LEFT + (double)columns.first * scale + (0.5 - shift) * width,
              PICTURE_TOP + (double)rows.first * scale + (0.5 + shift) * height + 3.5,
              colour_is_dark(fill) ? RANK_LABEL " fill=\"white\"" : RANK_LABEL, "%" PRId32, rank);
}

static void paint_tile(OwnerPainter *painter, int32_t i, int32_t j)
{
    Picture *picture = painter->picture;
    const Span rows = slab_span(painter, i), columns = slab_span(painter, j);
    const int32_t rank = tg_pattern_owner(&painter->round.pattern, i, j),
                  index = colour_index(painter, rank);
    const Colour colour = index < 0 ? (Colour){GREY} : colour_of(index);
    text_add(&picture->svg, "<path data-rank=\"%" PRId32 "\" fill=\"%s\" d=\"", rank, colour.text);
    picture_trace(picture, rows, columns, i == j);
    text_add(&picture->svg, "\"/>\n");
    label_tile(picture, rows, columns, i == j, rank, colour.text);
}

/* The slabs that start within `rows`, and are shown. */
static Span slabs_within(const OwnerPainter *painter, Span rows)
{
    Span slabs = {0, 0};
    for (const tg_slab *it = painter->round.slab; it < painter->round.slab + painter->round.slabs;
         it++) {
        slabs.first += it->first < min(rows.first, painter->rows);
        slabs.last += it->first < min(rows.last, painter->rows);
    }
    return slabs;
}

/* A tile of the block is cut into the tiles between its slabs. */
static void paint_within(void *argument, Span rows, Span columns, bool diagonal)
{
    OwnerPainter *painter = argument;
    const Span down = slabs_within(painter, rows), across = slabs_within(painter, columns);
    painter->tiles +=
        (double)(diagonal ? triangle(span_size(down)) : span_size(down) * span_size(across));
    if (!painter->frames || span_size(down) == 0)
        return;
    for (int64_t i = down.first; i < down.last; i++)
        for (int64_t j = across.first; j < min(across.last, i + 1); j++)
            paint_tile(painter, (int32_t)i, (int32_t)j);
    picture_trace(painter->frames, shown_part(painter, rows), shown_part(painter, columns),
                  diagonal);
}

static void paint_round(void *argument, const ResidentBlock *block)
{
    OwnerPainter *painter = argument;
    if ((painter->finishes && block->kind->finish == FINISH_NONE) ||
        block->group->first >= painter->rows)
        return;
    tg_distribution_begin(&painter->round, false, false);
    for (const RowGroup *it = block->group; it < block->group + block->count; it++)
        tg_distribution_add(&painter->round, it->first, it->count, it->diagonal);
    resident_list_tiles(block, paint_within, painter);
}

/* Where tiles would be specks, the picture is of a corner of the matrix, enlarged. */
static void choose_rows(OwnerPainter *painter, const Plan *plan, double most_tiles)
{
    for (;;) {
        painter->tiles = 0;
        plan_list_blocks(plan, paint_round, painter);
        if (painter->tiles <= most_tiles)
            break;
        painter->rows =
            (int64_t)((double)painter->rows * fmin(sqrt(most_tiles / painter->tiles), 0.9));
    }
    painter->picture->scale = PICTURE_SIDE / (double)painter->rows;
}

static PRINTF_LIKE(2) void add_note(Picture *picture, const char *format, ...)
{
    Text label = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&label, format, arguments);
    va_end(arguments);
    picture_add_key(picture, NULL, &label);
}

static void add_notes(const OwnerPainter *painter, const Plan *plan)
{
    Picture *picture = painter->picture;
    const Pattern *pattern = &plan->distribution->pattern;
    const int64_t idle = pattern->ranks - pattern->blocks * pattern->layers;
    add_note(picture, "each tile has the colour of the rank that %s it",
             painter->finishes ? "finishes" : "owns");
    if (painter->rows < plan->problem.n)
        add_note(picture, "the first %s rows, enlarged", digits(painter->rows).text);
    if (plan->distribution->rounds > 1)
        add_note(picture, "%s rounds, whose tiles have dark frames",
                 digits(plan->distribution->rounds).text);
    if (pattern->layers > 1)
        add_note(picture, "%s layers share each tile's terms, and the first sums them",
                 digits(pattern->layers).text);
    if (idle > 0)
        add_note(picture, "%s idle rank%s", digits(idle).text, plural(idle));
}

/* A rank of the first layer, and those that have its tiles in the others. */
static void name_ranks(Text *label, int64_t rank, const Pattern *pattern)
{
    text_add(label, "rank%s %" PRId64, plural(pattern->layers), rank);
    if (pattern->layers > 1)
        text_add(label, ", %" PRId64 "%s", rank + pattern->blocks,
                 pattern->layers > 2 ? ", …" : "");
}

/* In two columns, which keep clear of the diagonal. */
static void add_rank_keys(const OwnerPainter *painter, const Pattern *pattern)
{
    Picture *picture = painter->picture;
    const int top = picture->keys, others = painter->round.pattern.ranks - painter->coloured;
    Text label = {0};
    picture->legend_left = PICTURE_LEFT + PICTURE_SIDE - 2 * KEY_WIDTH;
    for (int32_t index = 0; index < painter->coloured; index++) {
        if (index == KEYS_IN_A_COLUMN) {
            picture->keys = top;
            picture->legend_left += KEY_WIDTH;
        }
        name_ranks(&label, coloured_rank(painter, index), pattern);
        picture_add_key(picture, colour_of(index).text, &label);
    }
    if (others > 0) {
        text_add(&label, "%s other ranks", digits(others * pattern->layers).text);
        picture_add_key(picture, GREY, &label);
    }
}

static void paint_rounds(OwnerPainter *painter, const Plan *plan)
{
    Picture frames = {.scale = painter->picture->scale};
    Text *svg = &painter->picture->svg;
    painter->frames = &frames;
    plan_list_blocks(plan, paint_round, painter);
    painter->frames = NULL;
    if (plan->distribution->rounds > 1)
        text_add(svg,
                 "<path fill=\"none\" stroke=\"" SVG_INK "\" stroke-width=\"1.5\" d=\"%s\"/>\n",
                 text_string(&frames.svg));
    text_free(&frames.svg);
}

/* A second triangle, beside the first. */
static void draw_detail(OwnerPainter *painter, const Plan *plan)
{
    Picture *picture = painter->picture;
    text_add(&picture->svg, "<g transform=\"translate(%d)\">\n", picture->width);
    picture->width *= 2;
    choose_rows(painter, plan, MOST_NUMBERED_TILES);
    paint_rounds(painter, plan);
    picture->keys = 0;
    picture->legend_left = NOTES_LEFT;
    add_note(picture, "the first %s rows, with each tile's rank", digits(painter->rows).text);
    text_add(&picture->svg, "</g>\n");
}

void draw_owners(Picture *picture, const Plan *plan)
{
    const Distribution *distribution = plan->distribution;
    const int32_t ranks = (int32_t)distribution->pattern.blocks;
    OwnerPainter painter = {.picture = picture,
                            .round = {.side = distribution->side, .unit = distribution->unit},
                            .finishes = plan->problem.kernel->has_pivots,
                            .coloured = ranks <= MOST_COLOURS ? ranks : SAMPLES,
                            .rows = plan->problem.n};
    painter.round.pattern =
        (tg_pattern){distribution->pattern.family, (int32_t)distribution->pattern.order, ranks,
                     .line = distribution->line};
    if (!tg_distribution_open(&painter.round, distribution->most_slabs))
        die("out of memory");
    choose_rows(&painter, plan, MOST_OWNED_TILES);
    paint_rounds(&painter, plan);
    picture->legend_left = NOTES_LEFT;
    add_notes(&painter, plan);
    add_rank_keys(&painter, &distribution->pattern);
    if (painter.tiles > MOST_NUMBERED_TILES)
        draw_detail(&painter, plan);
    tg_distribution_close(&painter.round);
}
