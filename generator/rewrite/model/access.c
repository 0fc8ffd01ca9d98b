#include "rewrite/model/access.h"

#include "base/memory.h"
#include "rewrite/model/size_reads.h"

#include <isl/val.h>
#include <stdlib.h>

/* In the sample, for a size that is only a stride. */
enum { WIDE_STRIDE = 1 << 14 };

static Array *find_array(Scop *scop, ArrayKind kind, const Node *base, CType type)
{
    for (size_t i = 0; i < scop->array_count; i++)
        if (scop->array[i]->kind == kind && nodes_are_alike(scop->array[i]->base, base))
            return scop->array[i];
    Array *array = allocate(1, sizeof *array);
    isl_space *space = isl_space_set_alloc(scop->sizes->ctx, 0, kind == ARRAY_SCALAR ? 0 : 2);
    *array = (Array){kind, base, type, .touched = isl_set_empty(isl_space_copy(space)),
                     .written = isl_set_empty(space)};
    APPEND(scop->array, scop->array_count, array);
    return array;
}

/* The sizes in what is computed are read at that time. */
static isl_pw_aff *value_of(const Affine *affine, const Polynomial *polynomial, const Node *element,
                            isl_map *time)
{
    if (polynomial->too_large) {
        affine_decline(affine, element, "has too long a subscript");
        return NULL;
    }
    const Node *node = polynomial_node(affine->tree, polynomial, element->line);
    isl_set *instances = isl_map_domain(isl_map_copy(time));
    isl_pw_aff *value = affine_value_on(affine, node, instances);
    isl_set_free(instances);
    size_reads_add(affine, node, isl_map_copy(time));
    return value;
}

static void give_stride(const Affine *affine, Array *array, const Node *element, isl_map *time)
{
    array->stride = address_stride(affine->tree, array->base);
    for (const Monomial *it = array->stride.at; it < array->stride.at + array->stride.count; it++)
        if (it->degree == 1 && it->coefficient > 0 && !it->factor[0]->child[1])
            sizes_add(affine->sizes, it->factor[0], WIDE_STRIDE);
    isl_pw_aff_free(value_of(affine, &array->stride, element, time));
    Affine outside = *affine;
    outside.depth = 0;
    isl_set *wraps = affine_nowhere(&outside);
    array->stride_value = isl_pw_aff_project_domain_on_params(affine_value(
        &outside, polynomial_node(affine->tree, &array->stride, element->line), &wraps));
    isl_set_free(wraps);
}

/* The number of whole lines in a position, as in `a[(i + 1) * n + j]`. It is judged by the least
 * position, with any size that is an offset left out. */
static int64_t whole_lines(const Affine *affine, const Array *array, isl_pw_aff *position)
{
    int64_t least = 0, stride = 0;
    isl_set *positions = isl_map_range(isl_map_from_pw_aff(isl_pw_aff_copy(position)));
    if (!value_at_sample(affine->sizes, isl_set_dim_min(positions, 0), &least) ||
        !value_at_sample(affine->sizes, isl_pw_aff_copy(array->stride_value), &stride) ||
        stride <= 0)
        return 0;
    return least / stride - (least % stride < 0);
}

static bool has_stride_or_number(const Address *address, const Array *array)
{
    for (const Monomial *it = address->position.at;
         it < address->position.at + address->position.count; it++)
        for (const Monomial *part = array->stride.at; part < array->stride.at + array->stride.count;
             part++)
            if (it->degree == part->degree &&
                (it->degree == 0 || nodes_are_alike(it->factor[0], part->factor[0])))
                return true;
    return false;
}

/* Takes both. */
static isl_map *pair(isl_pw_aff *line, isl_pw_aff *position)
{
    return isl_map_flat_range_product(isl_map_from_pw_aff(line), isl_map_from_pw_aff(position));
}

static isl_map *flat_element(const Affine *affine, const Node *node, isl_map *time, Address address,
                             Array *array)
{
    if (!array->stride_value)
        give_stride(affine, array, node, time);
    address_divide(&address, &array->stride);
    Affine quiet = *affine;
    quiet.refusal = &(Refusal){0};
    isl_pw_aff *position = value_of(&quiet, &address.position, node, time);
    const int64_t lines =
        has_stride_or_number(&address, array) ? whole_lines(affine, array, position) : 0;
    isl_pw_aff_free(position);
    address.line = polynomial_add(address.line, lines, polynomial_constant(1));
    address.position = polynomial_add(address.position, -lines, array->stride);
    isl_pw_aff *line = value_of(&quiet, &address.line, node, time);
    isl_map *element = pair(line, value_of(&quiet, &address.position, node, time));
    if (is_refused(quiet.refusal))
        affine_decline(affine, node,
                       "is not an element of a matrix, at line * stride + position, with one "
                       "stride for the array");
    return element;
}

static isl_map *element_of(const Affine *affine, const Node *node, isl_map *time, Address address,
                           Array *array)
{
    if (address.kind == ARRAY_FLAT)
        return flat_element(affine, node, time, address, array);
    const Polynomial written = address.position, extent = polynomial_constant(address.extent);
    if (address.extent > 1)
        address_divide(&address, &extent);
    if (polynomial_add(written, -1, address.position).count > 0)
        array->extent = address.extent;
    isl_pw_aff *line = value_of(affine, &address.line, node, time);
    return pair(line, value_of(affine, &address.position, node, time));
}

/* A stride is met before the subscript that holds it, so that it gets its own kind of sample. */
static void model_element(Scop *scop, const Affine *affine, const Node *node, isl_map *time,
                          Access *access)
{
    Address address;
    if (!address_of(node, &address)) {
        affine_decline(affine, node, "is not in a flat or two-dimensional array that stays put");
        return;
    }
    access->array = find_array(scop, address.kind, address.base, node->type);
    access->element = element_of(affine, node, time, address, access->array);
    isl_set *instances = isl_map_domain(isl_map_copy(time));
    for (size_t i = 0; i < 2 && !is_refused(affine->refusal); i++)
        products_check(affine, node->child[i], address.base, instances, &scop->sums);
    isl_set_free(instances);
}

bool access_model(Scop *scop, const Affine *affine, const Node *node, isl_map *time, Access *access)
{
    *access = (Access){.node = node};
    if (node->kind == NODE_VARIABLE) {
        access->array = find_array(scop, ARRAY_SCALAR, node, node->type);
        access->element = isl_map_from_domain(isl_map_domain(isl_map_copy(time)));
    } else if (node->kind == NODE_MEMBER) {
        affine_decline(affine, node, "is a member of a structure that varies; use plain arrays");
    } else {
        model_element(scop, affine, node, time, access);
    }
    if (is_refused(affine->refusal))
        return false;
    isl_set *touched = isl_map_range(isl_map_copy(access->element));
    access->array->touched = isl_set_coalesce(isl_set_union(access->array->touched, touched));
    return true;
}
