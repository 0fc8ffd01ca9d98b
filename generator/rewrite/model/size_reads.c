#include "rewrite/model/size_reads.h"

#include "base/memory.h"
#include "base/polyhedra.h"

#include <string.h>

enum { TIME_LENGTH = COUNT_OF(((NestSize *)0)->first_read) };

static bool is_earlier(const int64_t a[TIME_LENGTH], const int64_t b[TIME_LENGTH])
{
    for (size_t t = 0; t < TIME_LENGTH; t++)
        if (a[t] != b[t])
            return a[t] < b[t];
    return false;
}

/* The last coordinate keeps the reads at one time in the order of the text. */
static void note_read(Sizes *sizes, NestSize *size, isl_map *times)
{
    isl_set *all = isl_map_range(isl_map_copy(times));
    const isl_size length = isl_set_dim(all, isl_dim_set);
    size->is_read =
        isl_set_coalesce(isl_set_union(size->is_read, isl_set_params(isl_set_copy(all))));
    isl_point *first = isl_set_sample_point(isl_set_lexmin(at_sample(sizes, all)));
    int64_t time[TIME_LENGTH] = {[TIME_LENGTH - 1] = ++sizes->reads};
    const bool found = isl_point_is_void(first) == isl_bool_false;
    for (int t = 0; found && t < length; t++)
        time[t] = point_coordinate(first, t);
    isl_point_free(first);
    if (found && is_earlier(time, size->first_read))
        memcpy(size->first_read, time, sizeof time);
}

static void add_reads(const Affine *affine, const Node *node, isl_map *times);

/* A condition that has no model is part of a scalar or an address, where no size matters. */
static void add_conditional_reads(const Affine *affine, const Node *node, isl_map *times)
{
    add_reads(affine, node->child[0], times);
    isl_set *wraps = affine_nowhere(affine);
    isl_set *holds = affine_condition(affine, node->child[0], &wraps);
    for (size_t i = 1; holds && node->child[i]; i++) {
        isl_map *some = (node_operand_needs_true(node, i)
                             ? isl_map_intersect_domain
                             : isl_map_subtract_domain)(isl_map_copy(times), isl_set_copy(holds));
        add_reads(affine, node->child[i], some);
        isl_map_free(some);
    }
    isl_set_free(holds);
    isl_set_free(wraps);
}

static void add_reads(const Affine *affine, const Node *node, isl_map *times)
{
    if (node_is_harmless(node))
        return;
    if (node_is_conditional(node))
        add_conditional_reads(affine, node, times);
    for (size_t i = 0; !node_is_conditional(node) && i < COUNT_OF(node->child) && node->child[i];
         i++)
        add_reads(affine, node->child[i], times);
    NestSize *size = sizes_find(affine->sizes, node);
    if (size)
        note_read(affine->sizes, size, times);
}

void size_reads_add(const Affine *affine, const Node *expression, isl_map *times)
{
    Affine quiet = *affine;
    quiet.refusal = &(Refusal){0};
    if (!is_refused(affine->refusal))
        add_reads(&quiet, expression, times);
    isl_map_free(times);
}

static bool comes_before(const NestSize *a, const NestSize *b)
{
    return !node_is_harmless(b->node) &&
           (node_is_harmless(a->node) || is_earlier(a->first_read, b->first_read));
}

const NestSize **sizes_in_order(const Sizes *sizes)
{
    const NestSize **order = allocate(sizes->count, sizeof(NestSize *));
    for (size_t added = 0; added < sizes->count; added++) {
        size_t i = added;
        for (; i > 0 && comes_before(&sizes->at[added], order[i - 1]); i--)
            order[i] = order[i - 1];
        order[i] = &sizes->at[added];
    }
    return order;
}
