/* trigen-rewrite: the work of `trigen rewrite`, whose arguments it takes. */
#include "base/files.h"
#include "plan/bound.h"
#include "plan/describe.h"
#include "rewrite/source/language.h"
#include "rewrite/splice.h"
#include "run/output.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void report_replacement(const Replacement *replacement)
{
    const Plan *plan = replacement->plan;
    Text problem = {0};
    problem_describe(&plan->problem, &problem);
    printf("rewritten: %s\n    as     %s\n", text_string(&replacement->recognised),
           text_string(&problem));
    printf("    moves  %s words by %s: %s loads, where the lower bound is %s, and %s stores\n",
           digits(plan_moved(plan)).text, plan->schedule, digits((int64_t)plan->cost.loads).text,
           digits(bound_loads(&plan->problem)).text, digits((int64_t)plan->cost.stores).text);
    const Settings *sizes = &replacement->sizes;
    for (size_t i = 0; i < sizes->count; i++)
        printf("%s%s = %" PRId64 "%s", i ? ", " : "    when   ", sizes->at[i].name,
               sizes->at[i].value, i + 1 == sizes->count ? "\n" : "");
    text_free(&problem);
}

static bool report(const char *path, const Findings *findings, Error *error)
{
    bool any = false;
    for (const Finding *it = findings->at; it < findings->at + findings->count; it++) {
        printf("%s:%u: ", path, it->line);
        if (it->replacement.plan)
            report_replacement(&it->replacement);
        else if (it->refusal.line == it->line)
            printf("left alone: %s\n", it->refusal.reason);
        else
            printf("left alone: line %u: %s\n", it->refusal.line, it->refusal.reason);
        any = any || it->replacement.plan;
    }
    fflush(stdout);
    return any ||
           fail(error, STATUS_NO, "%s has %s, so nothing was written", path,
                findings->count ? "no nest that can be rewritten" : "no loop where it was sought");
}

static void mention_unused_sizes(const Settings *given, const Findings *findings)
{
    for (const Setting *setting = given->at; setting < given->at + given->count; setting++) {
        bool used = false;
        for (size_t i = 0; i < findings->count; i++)
            used = used ||
                   settings_find(&findings->at[i].replacement.sizes, setting->name, &(int64_t){0});
        char *note = string_format("--param %s is no size of a rewritten nest", setting->name);
        if (!used)
            message_print(note);
        free(note);
    }
}

static void mention_loopless_functions(const Names *given, const Findings *findings)
{
    for (size_t g = 0; g < given->count; g++) {
        bool has_loop = false;
        for (size_t i = 0; i < findings->count && !has_loop; i++) {
            char *name = cursor_name(findings->at[i].function);
            has_loop = strcmp(name, given->at[g]) == 0;
            free(name);
        }
        char *note = string_format("--function %s has no loop to rewrite", given->at[g]);
        if (!has_loop)
            message_print(note);
        free(note);
    }
}

static bool write_whole(const char *path, const char *input, const Text *text, Error *error)
{
    Output output = {.descriptor = -1};
    bool ok = output_check_apart(path, input, error) && output_begin(path, &output, error) &&
              output_write(&output, text->data, text->length, error) &&
              output_commit(&output, error);
    output_close(&output);
    return ok;
}

static bool write_outputs(const File *file, const Findings *findings, const Options *options,
                          Error *error)
{
    Text code = {0}, rule = {0};
    unit_add_dependencies(&file->unit, options->output, &rule);
    bool ok = splice(file, findings, &code, error) &&
              (!options->depfile || write_whole(options->depfile, options->input, &rule, error)) &&
              write_whole(options->output, options->input, &code, error);
    text_free(&code);
    text_free(&rule);
    return ok;
}

static bool rewrite_parsed(File *file, const Options *options, Error *error)
{
    file->tokens = tokens_read(&file->unit);
    file->macros = macros_read(&file->unit);
    Regions regions;
    Findings findings = {0};
    bool ok = regions_find(file, &options->functions, &regions, error) &&
              search_regions(file, &regions, options, &findings, error) &&
              report(options->input, &findings, error) &&
              write_outputs(file, &findings, options, error);
    if (ok) {
        mention_loopless_functions(&options->functions, &findings);
        mention_unused_sizes(&options->parameters, &findings);
    }
    findings_free(&findings);
    free(regions.at);
    macros_free(&file->macros);
    free(file->tokens.at);
    return ok;
}

static bool rewrite(const Options *options, Error *error)
{
    if (!options->input || !options->output)
        return fail(error, STATUS_USAGE, "rewrite needs %s",
                    options->input ? "-o FILE" : "a C file");
    File file = {0};
    bool ok = output_check_apart(options->output, options->input, error) &&
              language_check(options->input, options->flags, error) &&
              language_check(options->output, options->flags, error) &&
              unit_parse(options->input, options->flags, &file.unit, error) &&
              rewrite_parsed(&file, options, error);
    unit_free(&file.unit);
    return ok;
}

int main(int argc, char **argv)
{
    Error error = {0};
    Options options = {0};
    bool ok = options_parse(FOR_REWRITE, argv + (argc > 0), &options, &error) &&
              rewrite(&options, &error);
    options_free(&options);
    if (ok)
        return STATUS_DONE;
    message_print(error.message);
    return (int)error.status;
}
