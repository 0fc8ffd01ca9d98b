/* Writes a plan to a file, in the format that the file's extension names. */
#ifndef REPORT_EXPORT_H
#define REPORT_EXPORT_H

#include "plan/plan.h"

bool plan_export(const Plan *plan, const char *path, Error *error);

/* A format adds the whole file to `text`, or refuses a plan that it cannot express. */
typedef bool PlanWriter(const Plan *plan, Text *text, Error *error);

PlanWriter export_blocks, export_tree, export_order;

/* In that format, whatever the name of the file. */
bool plan_export_as(const Plan *plan, PlanWriter *write, const char *path, Error *error);

#endif
