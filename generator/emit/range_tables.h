/* The tilings of a plan for -n any, as the tables of templates/schedule/ranges.c.in. */
#ifndef EMIT_RANGE_TABLES_H
#define EMIT_RANGE_TABLES_H

#include "emit/template.h"
#include "plan/plan.h"

/* A tree's number is that of the first range which has it. */
void bind_range_tables(Bindings *bindings, const Plan *plan);

/* The number of the nest's tiling in that tree; or -1 if it has the same one in every range. */
int range_tiling_number(const Step *root, const Step *nest);

#endif
