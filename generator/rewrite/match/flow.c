#include "rewrite/match/flow.h"

#include <isl/flow.h>
#include <isl/union_set.h>

static isl_union_map *with(isl_union_map *all, isl_map *one)
{
    return isl_union_map_add_map(all, isl_map_copy(one));
}

/* To isl, an accumulation is a write that may not happen: it hides nothing before it. */
Flow flow_find(const Scop *scop, const Array *array, isl_map *element, isl_map *time)
{
    isl_union_map *plain = isl_union_map_empty_ctx(scop->sizes->ctx),
                  *adding = isl_union_map_copy(plain);
    isl_union_map *times = with(isl_union_map_copy(plain), time);
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count;
         it++) {
        if (it->write.array != array)
            continue;
        times = with(times, it->time);
        if (it->carried)
            adding = with(adding, it->write.element);
        else
            plain = with(plain, it->write.element);
    }
    isl_union_access_info *info = isl_union_access_info_from_sink(
        isl_union_map_from_map(where_assumed(scop->sizes, isl_map_copy(element))));
    info = isl_union_access_info_set_must_source(info, plain);
    info = isl_union_access_info_set_may_source(info, adding);
    isl_union_flow *found =
        isl_union_access_info_compute_flow(isl_union_access_info_set_schedule_map(info, times));
    isl_union_set *initial = isl_union_map_domain(isl_union_flow_get_may_no_source(found));
    Flow flow = {isl_union_map_reverse(isl_union_flow_get_may_dependence(found)),
                 isl_union_set_extract_set(initial, isl_space_domain(isl_map_get_space(element)))};
    isl_union_set_free(initial);
    isl_union_flow_free(found);
    return flow;
}

void flow_free(Flow *flow)
{
    isl_union_map_free(flow->sources);
    isl_set_free(flow->initial);
}

isl_map *flow_from(const Flow *flow, const Statement *statement)
{
    isl_set *instances = isl_map_domain(isl_map_copy(statement->time));
    isl_map *all = isl_map_from_domain_and_range(isl_set_universe(isl_set_get_space(flow->initial)),
                                                 instances);
    isl_space *space = isl_map_get_space(all);
    isl_map_free(all);
    return isl_map_coalesce(isl_union_map_extract_map(flow->sources, space));
}

isl_set *flow_after_last_write(const Scop *scop, const Array *array, isl_map *element,
                               isl_map *time)
{
    isl_set *last = isl_map_domain(isl_map_copy(element));
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count;
         it++) {
        if (it->write.array != array)
            continue;
        isl_map *same = isl_map_apply_range(isl_map_copy(element),
                                            isl_map_reverse(isl_map_copy(it->write.element)));
        isl_map *later = isl_map_lex_le_map(isl_map_copy(time), isl_map_copy(it->time));
        last = isl_set_subtract(last, isl_map_domain(isl_map_intersect(same, later)));
    }
    return isl_set_coalesce(last);
}
