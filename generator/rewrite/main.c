/* trigen-rewrite: the work of `trigen rewrite`, whose arguments it takes. */
#include "rewrite/files.h"
#include "rewrite/report.h"
#include "rewrite/splice.h"
#include "rewrite/survey.h"
#include "run/output.h"

#include <stdlib.h>

static bool check_found(const char *path, const Findings *findings, Error *error)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->at[i].is_kernel)
            return true;
    return fail(error, STATUS_NO, "%s has %s, so nothing was written", path,
                findings->count ? "no nest that can be rewritten" : "no loop where it was sought");
}

static bool write_outputs(const File *file, const Findings *findings, const FileKernels *made,
                          const Options *options, Error *error)
{
    Text code = {0}, rule = {0};
    unit_add_dependencies(&file->unit, options->output, &rule);
    splice(file, findings, made, &code);
    const bool ok =
        (!options->kernel_folder || kernels_write(made, options->kernel_folder, error)) &&
        (!options->depfile || write_whole(options->depfile, rule.data, rule.length, error)) &&
        write_whole(options->output, code.data, code.length, error);
    text_free(&code);
    text_free(&rule);
    return ok;
}

static bool rewrite_regions(const File *file, const Regions *regions, const Options *options,
                            Error *error)
{
    Findings findings = search_regions(file, regions, options);
    FileKernels made;
    bool ok = kernels_make(&findings, options, &made, error);
    if (ok)
        report_rewrite(options, &findings, &made);
    ok = ok && check_found(file->unit.path, &findings, error) &&
         write_outputs(file, &findings, &made, options, error);
    if (ok)
        report_unused_options(options, &findings);
    kernels_free(&made);
    findings_free(&findings);
    return ok;
}

static bool rewrite(const Options *options, Error *error)
{
    const char *input = options->files.at[0];
    if (options->files.count > 1)
        return fail(error, STATUS_USAGE,
                    "unexpected argument '%s': only --list takes several files",
                    options->files.at[1]);
    if (!options->output)
        return fail(error, STATUS_USAGE, "rewrite needs -o FILE, or --list");
    File file = {0};
    Regions regions = {0};
    const bool ok = output_check_apart(options->output, input, error) &&
                    (!options->depfile || output_check_apart(options->depfile, input, error)) &&
                    source_open(input, options->flags, &file, error) &&
                    regions_find(&file, &options->functions, &regions, error) &&
                    rewrite_regions(&file, &regions, options, error);
    free(regions.at);
    source_close(&file);
    return ok;
}

int main(int argc, char **argv)
{
    Error error = {0};
    Options options = {0};
    bool ok = options_parse(FOR_REWRITE, argv + (argc > 0), &options, &error) &&
              (options.files.count > 0 ||
               fail(&error, STATUS_USAGE, "rewrite needs a file of C or C++")) &&
              (options.list ? survey : rewrite)(&options, &error);
    options_free(&options);
    if (ok)
        return STATUS_DONE;
    message_print(error.message);
    return (int)error.status;
}
