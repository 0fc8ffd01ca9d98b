#include "plan/uses.h"

#include "base/memory.h"

#include <stdlib.h>

Uses uses_of_strip(const Plan *plan)
{
    Uses uses = {.nest = plan->strip_nest,
                 .parameter = {"top", "head", "end"},
                 .iterator = {"part", "i", "j"},
                 .measure = {"head - top", "end - head"},
                 .always = string_copy("top >= 0")};
    for (size_t i = 0; i < plan->update_count; i++) {
        const Update *update = &plan->updates[i];
        if (update->head < update->rows)
            APPEND(uses.use, uses.count, ((Use){{update->head, update->rows - update->head}}));
    }
    return uses;
}

Uses uses_of_stage(const Plan *plan)
{
    int64_t n = plan->problem.n;
    Uses uses = {.nest = plan->stage_nest,
                 .parameter = {"first", "last", "n"},
                 .iterator = {"part", "j", "i"},
                 .measure = {"last - first", "n - last"},
                 .always = string_format("first >= 0 and n = %" PRId64, n)};
    for (size_t i = 0; i < plan->stage_count; i++) {
        const Stage *stage = &plan->stages[i];
        APPEND(uses.use, uses.count, ((Use){{stage->last - stage->first, n - stage->last}}));
    }
    return uses;
}

void uses_free(Uses *uses)
{
    free(uses->always);
    free(uses->use);
}

char *uses_box(const Uses *uses, size_t first, size_t count)
{
    Text box = {0};
    text_add(&box, "[%s, %s, %s] -> { : %s", uses->parameter[0], uses->parameter[1],
             uses->parameter[2], uses->always);
    for (size_t m = 0; m < COUNT_OF(uses->measure); m++) {
        int64_t least = INT64_MAX, most = INT64_MIN;
        for (size_t i = first; i < first + count; i++) {
            least = min(least, uses->use[i].measure[m]);
            most = max(most, uses->use[i].measure[m]);
        }
        text_add(&box, " and %" PRId64 " <= %s <= %" PRId64, least, uses->measure[m], most);
    }
    text_add(&box, " }");
    return text_take(&box);
}
