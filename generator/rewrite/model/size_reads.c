#include "rewrite/model/size_reads.h"

#include "base/memory.h"

#include <isl/point.h>
#include <isl/val.h>

/* Gives false if there is no time at all. */
static bool find_first_time(isl_map *times, SizeRead *read)
{
    isl_size length = isl_map_dim(times, isl_dim_out);
    isl_point *first = isl_set_sample_point(isl_set_lexmin(isl_map_range(isl_map_copy(times))));
    bool found = isl_point_is_void(first) == isl_bool_false;
    for (int t = 0; found && t < length; t++) {
        isl_val *coordinate = isl_point_get_coordinate_val(first, isl_dim_set, t);
        read->time[t] = isl_val_get_num_si(coordinate);
        isl_val_free(coordinate);
    }
    isl_point_free(first);
    return found;
}

static bool is_earlier(const SizeRead *a, const SizeRead *b)
{
    for (size_t t = 0; t < COUNT_OF(a->time); t++)
        if (a->time[t] != b->time[t])
            return a->time[t] < b->time[t];
    return false;
}

/* Reads at one time keep the order in which they are added, which is from left to right. */
static void keep_if_first(SizeReads *reads, SizeRead read)
{
    size_t i = 0;
    while (i < reads->count && !nodes_are_alike(reads->at[i].size, read.size))
        i++;
    if (i == reads->count)
        APPEND(reads->at, reads->count, read);
    else if (!is_earlier(&read, &reads->at[i]))
        return;
    for (; i > 0 && is_earlier(&read, &reads->at[i - 1]); i--)
        reads->at[i] = reads->at[i - 1];
    reads->at[i] = read;
}

static void add_reads(SizeReads *reads, const Affine *affine, const Node *node, isl_map *times);

/* A condition that has no model is part of a scalar or an address, where no size matters. */
static void add_conditional_reads(SizeReads *reads, const Affine *affine, const Node *node,
                                  isl_map *times)
{
    add_reads(reads, affine, node->child[0], times);
    isl_set *wraps = affine_nowhere(affine);
    isl_set *holds = affine_condition(affine, node->child[0], &wraps);
    for (size_t i = 1; holds && node->child[i]; i++) {
        isl_map *some = (node_operand_needs_true(node, i)
                             ? isl_map_intersect_domain
                             : isl_map_subtract_domain)(isl_map_copy(times), isl_set_copy(holds));
        add_reads(reads, affine, node->child[i], some);
        isl_map_free(some);
    }
    isl_set_free(holds);
    isl_set_free(wraps);
}

static void add_reads(SizeReads *reads, const Affine *affine, const Node *node, isl_map *times)
{
    SizeRead read = {.size = node};
    if (node->type.class == CLASS_INTEGER && node->kind != NODE_CAST &&
        sizes_find(affine->sizes, node, &read.value)) {
        if (find_first_time(times, &read))
            keep_if_first(reads, read);
    } else if (node_is_conditional(node)) {
        add_conditional_reads(reads, affine, node, times);
    } else {
        for (size_t i = 0; i < COUNT_OF(node->child) && node->child[i]; i++)
            add_reads(reads, affine, node->child[i], times);
    }
}

void size_reads_add(SizeReads *reads, const Affine *affine, const Node *expression, isl_map *times)
{
    Affine known = *affine;
    known.sizes = &(Sizes){.used = affine->sizes->used};
    known.refusal = &(Refusal){0};
    if (!is_refused(affine->refusal))
        add_reads(reads, &known, expression, times);
    isl_map_free(times);
}
