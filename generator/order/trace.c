/* Lists an order's instances by time, as the words that each one touches. */
#include "order/order.h"

#include "base/memory.h"
#include "kernels/operands.h"
#include "order/replacement.h"

#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <stdlib.h>

/* Rows of `width` numbers: a position [i, j, p], and then its time. */
typedef struct {
    int64_t *number;
    size_t count, width;
} PointTable;

static isl_stat add_point(isl_point *point, void *argument)
{
    PointTable *table = argument;
    isl_space *space = isl_point_get_space(point);
    table->width = (size_t)isl_space_dim(space, isl_dim_set);
    isl_space_free(space);
    for (size_t i = 0; i < table->width; i++)
        APPEND(table->number, table->count, point_coordinate(point, (int)i));
    isl_point_free(point);
    return isl_stat_ok;
}

/* qsort passes no context, so each row carries its width. */
typedef struct {
    const int64_t *number;
    size_t width;
} PointRow;

/* By time, and then by position. */
static int compare_rows(const void *left, const void *right)
{
    const PointRow *a = left, *b = right;
    for (size_t i = 0; i < a->width; i++) {
        size_t at = (i + AXES) % a->width;
        if (a->number[at] != b->number[at])
            return a->number[at] < b->number[at] ? -1 : 1;
    }
    return 0;
}

/* The caller frees the result. */
static PointRow *sorted_rows(const PointTable *table, size_t count)
{
    PointRow *row = allocate(count, sizeof *row);
    for (size_t i = 0; i < count; i++)
        row[i] = (PointRow){table->number + i * table->width, table->width};
    qsort(row, count, sizeof *row, compare_rows);
    return row;
}

static void touch(Touch *step, int64_t word)
{
    for (int i = 0; i < step->count; i++)
        if (step->word[i] == word)
            return;
    step->word[step->count++] = (int32_t)word;
}

/* The words of the result come first, by rows, and then those of any other source. */
static Touch step_at(const Problem *problem, int64_t i, int64_t j, int64_t p)
{
    Touch step = {.overwrites = p < 0 && problem->beta == 0};
    touch(&step, triangle(i) + j);
    if (kernel_operands(problem->kernel) == 1) {
        touch(&step, triangle(i) + p);
        touch(&step, triangle(j) + p);
    } else if (p >= 0) {
        touch(&step, triangle(problem->n) + i * problem->m + p);
        touch(&step, triangle(problem->n) + j * problem->m + p);
    }
    return step;
}

/* Gives each word a new number in each block, so that none is kept for the next. Returns how many
 * numbers there are. */
static size_t separate_blocks(Touch *step, const PointRow *row, size_t steps, size_t words)
{
    int32_t *number = allocate(words, sizeof *number), next = 1, block_start = 1;
    for (size_t s = 0; s < steps; s++) {
        if (s > 0 && row[s].number[AXES] != row[s - 1].number[AXES])
            block_start = next;
        for (int32_t *word = step[s].word; word < step[s].word + step[s].count; word++) {
            if (number[*word] < block_start)
                number[*word] = next++;
            *word = number[*word];
        }
    }
    free(number);
    return (size_t)next;
}

static Traffic count_table(const PointTable *table, const Problem *problem, bool in_blocks)
{
    size_t steps = table->count ? table->count / table->width : 0;
    PointRow *row = sorted_rows(table, steps);
    Touch *step = allocate(steps, sizeof *step);
    for (size_t s = 0; s < steps; s++)
        step[s] = step_at(problem, row[s].number[0], row[s].number[1], row[s].number[2]);
    size_t words = (size_t)(triangle(problem->n) + problem->n * problem_depth(problem));
    if (in_blocks)
        words = separate_blocks(step, row, steps, words);
    free(row);
    Traffic traffic = replacement_count(step, steps, words, problem->budget);
    free(step);
    return traffic;
}

static double instance_count(const Problem *problem)
{
    return problem_multiply_adds(problem) +
           (problem->kernel->scales ? (double)triangle(problem->n) : 0);
}

/* Clauses may overlap where they agree, so those that interleave are listed together. */
static bool add_points(PointTable *table, const OrderPiece *piece, size_t count)
{
    isl_map *placed = isl_map_copy(piece->placed);
    for (size_t i = 1; i < count; i++)
        placed = isl_map_union(placed, isl_map_copy(piece[i].placed));
    isl_set *points = isl_map_wrap(placed);
    const bool ok = isl_set_foreach_point(points, add_point, table) == isl_stat_ok;
    isl_set_free(points);
    return ok;
}

bool order_trace(const Order *order, const Problem *problem, Traffic *traffic)
{
    *traffic = (Traffic){0};
    if (instance_count(problem) > MOST_TRACED_INSTANCES)
        return true;
    PointTable table = {0};
    bool ok = true;
    for (size_t first = 0, count = 0; ok && first < order->count; first += count) {
        count = pieces_interleaved(&order->piece[first], order->count - first);
        ok = add_points(&table, &order->piece[first], count);
    }
    if (ok)
        *traffic = count_table(&table, problem, order->in_blocks);
    free(table.number);
    return ok;
}
