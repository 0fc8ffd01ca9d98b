#include "report/export.h"

#include "base/files.h"
#include "base/memory.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *extension, *meaning;
    PlanWriter *write;
} formats[] = {
    {".blocks", "the design, which --blocks reads", export_blocks},
    {".json", "the tree of steps", export_tree},
    {".order", "an isl map that --order reads", export_order},
};

static PlanWriter *find_writer(const char *path, Error *error)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].write;
    Text choices = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        text_add(&choices, "\n  %-7s %s", formats[i].extension, formats[i].meaning);
    error_set(error, STATUS_USAGE, "--export %s names no format; end it with one of these:%s", path,
              text_string(&choices));
    text_free(&choices);
    return NULL;
}

bool plan_export_as(const Plan *plan, PlanWriter *write, const char *path, Error *error)
{
    Text text = {0};
    const bool ok = write(plan, &text, error) && file_write(path, text_string(&text), error);
    text_free(&text);
    return ok;
}

bool plan_export(const Plan *plan, const char *path, Error *error)
{
    PlanWriter *write = find_writer(path, error);
    return write && plan_export_as(plan, write, path, error);
}
