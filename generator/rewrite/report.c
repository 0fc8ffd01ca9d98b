#include "rewrite/report.h"

#include "plan/bound.h"
#include "plan/describe.h"
#include "rewrite/guard/condition.h"
#include "rewrite/source/declarations.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The guard's conditions, without the casts that only C needs. */
static void print_sizes(const Text *conditions)
{
    static const char *const plainer[][2] = {{"(long long)", ""}, {"(double)", ""},
                                             {PREFIX_MARK, ""},   {" &&\n", ", "},
                                             {" && ", ", "},      {" == ", " = "}};
    Text text = {0};
    for (const char *c = text_string(conditions); *c;) {
        size_t i = 0;
        while (i < sizeof plainer / sizeof *plainer &&
               strncmp(c, plainer[i][0], strlen(plainer[i][0])) != 0)
            i++;
        const bool is_known = i < sizeof plainer / sizeof *plainer;
        text_add_bytes(&text, is_known ? plainer[i][1] : c, is_known ? strlen(plainer[i][1]) : 1);
        c += is_known ? strlen(plainer[i][0]) : 1;
    }
    if (text.length > 0)
        printf("    when   %.*s; at other sizes its own loops run\n", (int)text.length - 2,
               text.data);
    text_free(&text);
}

static void print_kernel(const FileKernel *kernel, const char *folder)
{
    const Plan *plan = kernel->plan;
    Text problem = {0};
    problem_describe(&plan->problem, &problem);
    printf("    as     %s\n", text_string(&problem));
    text_free(&problem);
    if (!plan->problem.any_n)
        printf("    moves  %s words by %s: %s loads, where the lower bound is %s, and %s stores\n",
               digits(plan_moved(plan)).text, plan->schedule,
               digits((int64_t)plan->cost.loads).text, digits(bound_loads(&plan->problem)).text,
               digits((int64_t)plan->cost.stores).text);
    char *path = folder ? kernel_path(kernel, folder) : NULL;
    if (path)
        printf("    needs  %s\n", path);
    free(path);
}

/* `taken` and `refused` say what became of it. */
static void print_verdict(const Finding *it, const char *taken, const char *refused)
{
    const char *recognised = text_string(&it->replacement.recognised);
    if (finding_needs_kernel(it))
        printf("%s: %s\n", taken, recognised);
    else if (it->is_kernel)
        printf("kept: %s; at its sizes, its own loops are the faster\n", recognised);
    else if (it->refusal.line == it->line)
        printf("%s: %s\n", refused, it->refusal.reason);
    else
        printf("%s: line %u: %s\n", refused, it->refusal.line, it->refusal.reason);
}

void report_rewrite(const Options *options, const Findings *findings, const FileKernels *made)
{
    for (const Finding *it = findings->at; it < findings->at + findings->count; it++) {
        printf("%s:%u: ", options->files.at[0], it->line);
        print_verdict(it, "rewritten", "left alone");
        if (finding_needs_kernel(it)) {
            print_kernel(&made->at[it->kernel], options->kernel_folder);
            print_sizes(&it->replacement.sizes);
        }
    }
    fflush(stdout);
}

void report_survey(const char *path, const Findings *findings)
{
    for (const Finding *it = findings->at; it < findings->at + findings->count; it++) {
        char *name = cursor_full_name(it->function);
        printf("%s:%u: in %s: ", path, it->line, name);
        print_verdict(it, "can be rewritten", "near miss");
        if (finding_needs_kernel(it))
            print_sizes(&it->replacement.sizes);
        free(name);
    }
    fflush(stdout);
}

static void warn(const char *format, const char *name)
{
    char *note = string_format(format, name);
    message_print(note);
    free(note);
}

void report_unused_options(const Options *options, const Findings *findings)
{
    for (size_t g = 0; g < options->functions.count; g++) {
        bool has_loop = false;
        for (size_t i = 0; i < findings->count; i++)
            has_loop =
                has_loop || cursor_is_called(findings->at[i].function, options->functions.at[g]);
        if (!has_loop)
            warn("--function %s has no loop to rewrite", options->functions.at[g]);
    }
    const Settings *given = &options->parameters;
    for (const Setting *setting = given->at; setting < given->at + given->count; setting++) {
        bool used = false;
        for (size_t i = 0; i < findings->count; i++)
            used = used ||
                   settings_find(&findings->at[i].replacement.fixed, setting->name, &(int64_t){0});
        if (!used)
            warn("--param %s is no size of a rewritten nest", setting->name);
    }
}
