#include "rewrite/model/access.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

static bool decline(const Affine *affine, const Node *node, const char *complaint)
{
    char *text = node_text(node);
    refusal_set(affine->refusal, node->line, "%.200s %s", text, complaint);
    free(text);
    return false;
}

static Array *find_array(Scop *scop, const Node *base, const Node *element)
{
    for (size_t i = 0; i < scop->array_count; i++)
        if (nodes_are_alike(scop->array[i]->base, base))
            return scop->array[i];
    Array *array = allocate(1, sizeof *array);
    isl_space *space = isl_space_set_alloc(scop->ctx, 0, base == element ? 0 : 2);
    *array = (Array){.base = base,
                     .is_scalar = base == element,
                     .is_flat = base != element && base == element->child[0],
                     .widest_stride = INT32_MAX,
                     .type = element->type,
                     .touched = isl_set_empty(isl_space_copy(space)),
                     .written = isl_set_empty(space)};
    APPEND(scop->array, scop->array_count, array);
    return array;
}

static isl_map *pair(isl_pw_aff *line, isl_pw_aff *position)
{
    return isl_map_flat_range_product(isl_map_from_pw_aff(line), isl_map_from_pw_aff(position));
}

/* The term `line * stride` of a flat subscript. */
typedef struct {
    const Node *line, *stride;
} Product;

/* A name is likelier to be the stride than a number is, and a large number than a small one. */
static int64_t likelihood(const Node *stride)
{
    if (!stride)
        return -1;
    stride = node_without_casts(stride);
    return stride->kind == NODE_NUMBER ? stride->integer : INT64_MAX;
}

static Product find_product(const Node *index)
{
    index = node_without_casts(index);
    if (node_is(index, "+") || node_is(index, "-")) {
        Product left = find_product(index->child[0]), right = find_product(index->child[1]);
        bool takes_right =
            node_is(index, "+") && likelihood(right.stride) > likelihood(left.stride);
        return takes_right ? right : left;
    }
    for (int side = 0; side < 2 && node_is(index, "*"); side++)
        if (node_is_invariant(index->child[1 - side]) && !node_is_invariant(index->child[side]))
            return (Product){index->child[side], index->child[1 - side]};
    return (Product){0};
}

/* The whole subscript, if the stride were `pin`; or null if some part of it would wrap. */
static isl_pw_aff *index_with_stride(const Affine *affine, const Node *index, const Node *stride,
                                     int64_t pin, isl_set *instances)
{
    Affine pinned = *affine;
    pinned.refusal = &(Refusal){0};
    pinned.pinned = stride;
    pinned.pin = pin;
    return affine_value_on(&pinned, index, instances);
}

/* Every part of the subscript is linear in the stride, so if it is in range for two strides, it is
 * for all between them. */
static void limit_stride(const Affine *affine, const Node *index, const Node *stride,
                         isl_set *instances, Array *array)
{
    for (; array->widest_stride > 0; array->widest_stride /= 2) {
        isl_pw_aff *value =
            index_with_stride(affine, index, stride, array->widest_stride, instances);
        isl_pw_aff_free(value);
        if (value)
            return;
    }
}

/* Any stride that the guard accepts passes through these casts unchanged. */
static const Node *without_widening(const Node *node)
{
    while (node->kind == NODE_CAST && node->type.bits >= max(node->child[0]->type.bits, 32))
        node = node->child[0];
    return node;
}

/* A named part of a subscript is one node, however often it is used. */
static int count_uses(const Node *node, const Node *part)
{
    int count = node == part;
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        count += node->child[i] ? count_uses(node->child[i], part) : 0;
    return count;
}

static isl_map *flat_element(const Affine *affine, const Node *node, isl_set *instances,
                             Array *array)
{
    const Node *index = node->child[1];
    Product product = find_product(index);
    if (!product.stride || count_uses(index, product.stride) > 1 ||
        (array->stride &&
         !nodes_are_alike(without_widening(array->stride), without_widening(product.stride)))) {
        decline(affine, node, "is not an element of a matrix, at line * stride + position");
        return NULL;
    }
    array->stride = product.stride;
    Affine unit = *affine;
    unit.pinned = product.stride;
    unit.pin = 1;
    isl_pw_aff *line = affine_value_on(affine, product.line, instances);
    isl_pw_aff *sum = affine_value_on(&unit, index, instances);
    limit_stride(affine, index, product.stride, instances, array);
    isl_pw_aff *position = isl_pw_aff_sub(sum, isl_pw_aff_copy(line));
    return pair(line, position);
}

static const Node *base_of(const Node *node)
{
    if (node->kind != NODE_INDEX)
        return node;
    const Node *row = node->child[0];
    bool has_rows = row->kind == NODE_INDEX && row->type.class == CLASS_ARRAY &&
                    !(node_is_invariant(row) && find_product(node->child[1]).stride);
    return has_rows ? row->child[0] : row;
}

static isl_map *element_of(const Affine *affine, const Node *node, isl_set *instances, Array *array)
{
    if (array->is_scalar)
        return isl_map_from_domain(isl_set_copy(instances));
    if (array->is_flat)
        return flat_element(affine, node, instances, array);
    isl_pw_aff *line = affine_value_on(affine, node->child[0]->child[1], instances);
    return pair(line, affine_value_on(affine, node->child[1], instances));
}

bool access_model(Scop *scop, const Affine *affine, const Node *node, isl_set *instances,
                  Access *access)
{
    const Node *base = base_of(node);
    *access = (Access){.node = node};
    bool is_address = base->type.class == CLASS_ARRAY || base->type.class == CLASS_POINTER;
    if (node->kind != NODE_VARIABLE && (!is_address || !node_is_invariant(base)))
        return decline(affine, node, "is not in a flat or two-dimensional array that stays put");
    access->array = find_array(scop, base, node);
    access->element = element_of(affine, node, instances, access->array);
    isl_set *touched = isl_map_range(isl_map_copy(access->element));
    access->array->touched = isl_set_coalesce(isl_set_union(access->array->touched, touched));
    return !is_refused(affine->refusal);
}
