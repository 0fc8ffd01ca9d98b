#include "commands/options.h"

#include "base/integer.h"
#include "base/memory.h"
#include "commands/values.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Option Option;

struct Option {
    const char *name;
    const char *value; /* what the help calls it; null for a flag */
    int commands;
    bool syrk_only;
    bool (*parse)(const Option *option, const char *text, void *field, Error *error);
    size_t field;
    int64_t least, most;
    const char *help;
};

static bool take_flag(const Option *option, const char *text, void *field, Error *error)
{
    (void)option, (void)text, (void)error;
    *(bool *)field = true;
    return true;
}

static bool take_string(const Option *option, const char *text, void *field, Error *error)
{
    *(const char **)field = text;
    return *text || fail(error, STATUS_USAGE, "%s is empty", option->name);
}

static bool take_count(const Option *option, const char *text, void *field, Error *error)
{
    return parse_count(option->name, text, option->least, option->most, field, error);
}

static bool take_range(const Option *option, const char *text, void *field, Error *error)
{
    return parse_range(option->name, text, option->most, field, error);
}

static bool take_blocks(const Option *option, const char *text, void *field, Error *error)
{
    (void)option;
    block_list_free(field);
    return block_list_read(text, field, error);
}

static bool take_bytes(const Option *option, const char *text, void *field, Error *error)
{
    return parse_bytes(option->name, text, field, error);
}

/* "50MB/s" means the same as "50MB". */
static bool take_rate(const Option *option, const char *text, void *field, Error *error)
{
    size_t length = strlen(text);
    char *size = string_format(
        "%.*s", (int)(length > 2 && strcmp(text + length - 2, "/s") == 0 ? length - 2 : length),
        text);
    bool ok = parse_bytes(option->name, size, field, error);
    free(size);
    return ok && (*(int64_t *)field > 0 ||
                  fail(error, STATUS_USAGE, "%s must be above zero", option->name));
}

static bool take_real(const Option *option, const char *text, void *field, Error *error)
{
    return parse_real(option->name, text, field, error);
}

static bool take_layout(const Option *option, const char *text, void *field, Error *error)
{
    return parse_either(option->name, text, "row", "col", field, error);
}

static bool take_uplo(const Option *option, const char *text, void *field, Error *error)
{
    return parse_either(option->name, text, "lower", "upper", field, error);
}

static bool take_type(const Option *option, const char *text, void *field, Error *error)
{
    bool single = false;
    bool ok = parse_either(option->name, text, "f64", "f32", &single, error);
    *(Type *)field = single ? TYPE_F32 : TYPE_F64;
    return ok;
}

static bool take_targets(const Option *option, const char *text, void *field, Error *error)
{
    return targets_parse(text, field, error) &&
           (((Targets *)field)->count == 1 || option->commands == FOR_EMIT ||
            fail(error, STATUS_USAGE, "only emit takes a list for --target"));
}

static bool take_depth(const Option *option, const char *text, void *field, Error *error)
{
    Problem *problem = field;
    problem->any_m = strcmp(text, "any") == 0;
    return take_count(option, problem->any_m ? "1" : text, &problem->m, error);
}

static bool take_parameter(const Option *option, const char *text, void *field, Error *error)
{
    const char *equals = strchr(text, '=');
    int64_t value = 0;
    if (!equals || equals == text)
        return fail(error, STATUS_USAGE, "%s needs a name and a value, such as n=1200, not '%s'",
                    option->name, text);
    if (!parse_count(option->name, equals + 1, option->least, option->most, &value, error))
        return false;
    char *name = string_format("%.*s", (int)(equals - text), text);
    settings_add(field, name, value);
    free(name);
    return true;
}

enum {
    SINGLE = FOR_PLAN | FOR_VERIFY | FOR_EMIT,
    SHAPED = SINGLE | FOR_SWEEP,
    ALL = SHAPED | FOR_RUN,
    MOST_PANEL = 1 << 24,
    MOST_THREADS = 1024
};

#define AT(field) offsetof(Options, field)

static const Option table[] = {
    {"-n", "RANGE", FOR_SWEEP, false, take_range, AT(n_range), 0, LARGEST_N,
     "N, FIRST:LAST, FIRST:LAST:STEP, FIRST:LAST:xFACTOR, or a list"},
    {"-S", "RANGE", FOR_SWEEP, false, take_range, AT(budget_range), 0, LARGEST_BUDGET,
     "the budget in words; one of -n and -S may be a range"},
    {"-n", "N", SINGLE, false, take_count, AT(problem.n), 0, LARGEST_N, "the result is N × N"},
    {"-m", "M", SINGLE, true, take_depth, AT(problem), 0, LARGEST_M,
     "A is N × M; `any` leaves M to run time"},
    {"-m", "M", FOR_SWEEP, true, take_count, AT(problem.m), 0, LARGEST_M, "A is N × M"},
    {"-o", "DIR", FOR_EMIT, false, take_string, AT(output), 0, 0, "the folder to write into"},
    {"-o", "FILE", FOR_RUN, false, take_string, AT(output), 0, 0, "the .npy file to write"},
    {"-o", "FILE", FOR_TUNE, false, take_string, AT(output), 0, 0,
     "the profile to write (default: trigen-profile.json)"},
    {"-o", "FILE", FOR_REWRITE, false, take_string, AT(output), 0, 0, "the C file to write"},
    {"--function", "NAME", FOR_REWRITE, false, take_string, AT(function), 0, 0,
     "look in this function, and not between #pragma scop and endscop"},
    {"--param", "SETTING", FOR_REWRITE, false, take_parameter, AT(parameters), 0, LARGEST_M,
     "the value to plan a size for, as in n=1200; may be repeated"},
    {"--depfile", "FILE", FOR_REWRITE, false, take_string, AT(depfile), 0, 0,
     "list the files that were read, for Make or Ninja"},
    {"--name", "NAME", FOR_EMIT, false, take_string, AT(name), 0, 0, "of the function and files"},
    {"--standalone", NULL, FOR_EMIT, false, take_flag, AT(standalone), 0, 0,
     "write the runtime's files too"},
    {"--freestanding", NULL, SINGLE, false, take_flag, AT(problem.freestanding), 0, 0,
     "use no heap, files or threads, and a stated stack"},
    {"-S", "WORDS", SINGLE | FOR_RUN | FOR_REWRITE, false, take_count, AT(problem.budget), 0,
     LARGEST_BUDGET, "the budget: words of fast memory"},
    {"--memory", "SIZE", ALL | FOR_REWRITE, false, take_bytes, AT(memory_bytes), 0, 0,
     "the budget, with a unit: 64MiB, 1.5G, 500MB"},
    {"--type", "TYPE", SHAPED, false, take_type, AT(problem.type), 0, 0, "f64 (default) or f32"},
    {"--transpose", NULL, ALL, true, take_flag, AT(problem.transpose), 0, 0,
     "compute AᵀA, from an A that is M × N"},
    {"--alpha", "X", ALL, true, take_real, AT(problem.alpha), 0, 0,
     "scale the product (default 1)"},
    {"--beta", "X", SHAPED, true, take_real, AT(problem.beta), 0, 0,
     "scale C (default 1); with 0, C is not read"},
    {"--beta", "X", FOR_RUN, true, take_real, AT(problem.beta), 0, 0,
     "add X times what the output holds (default 0)"},
    {"--layout", "ORDER", SHAPED, false, take_layout, AT(problem.column_major), 0, 0,
     "row (default) or col"},
    {"--uplo", "HALF", ALL, false, take_uplo, AT(problem.upper), 0, 0,
     "the triangle to work on: lower (default) or upper"},
    {"--lower", NULL, FOR_RUN, true, take_flag, AT(lower), 0, 0,
     "write the lower triangle, with zeros above"},
    {"--schedule", "NAME", ALL, false, take_string, AT(problem.schedule), 0, 0,
     "auto (default), square; tbs, tiled, plane; lbc, staged"},
    {"--k", "K", ALL, true, take_count, AT(problem.overrides.k), 2, LARGEST_N,
     "groups in a triangle block"},
    {"--c", "C", ALL, true, take_count, AT(problem.overrides.c), 1, LARGEST_N,
     "groups in a zone, or the order of a plane"},
    {"--block", "B", ALL, false, take_count, AT(problem.overrides.block), 1, LARGEST_N,
     "rows in a group, a square tile or a stage of LBC"},
    {"--blocks", "FILE", ALL, true, take_blocks, AT(blocks), 0, 0,
     "your own design: each block's groups on a line"},
    {"--order", "FILE", FOR_VERIFY, false, take_string, AT(order), 0, 0,
     "judge your own order, in isl's notation"},
    {"--panel", "W", ALL, false, take_count, AT(problem.panel), 1, MOST_PANEL,
     "columns streamed at a time; 1 is the paper's model"},
    {"--target", "NAME", (ALL | FOR_TUNE | FOR_REWRITE) & ~FOR_EMIT, false, take_targets,
     AT(targets), 0, 0, "native (default), avx512, avx2, sse2, neon, scalar"},
    {"--target", "NAMES", FOR_EMIT, false, take_targets, AT(targets), 0, 0,
     "native (default), avx512, avx2, sse2, neon, scalar; or a list, to pick at run time"},
    {"--threads", "T", ALL, false, take_count, AT(problem.threads), 1, MOST_THREADS,
     "threads, which share the budget"},
    {"--exact-order", NULL, ALL, false, take_flag, AT(problem.exact_order), 0, 0,
     "keep the order of every sum: the same bits from every schedule"},
    {"--profile", "FILE", ALL | FOR_REWRITE, false, take_string, AT(profile_path), 0, 0,
     "use what `trigen tune` measured"},
    {"--direct", NULL, FOR_RUN, false, take_flag, AT(direct), 0, 0, "bypass the page cache"},
    {"--io-rate", "SIZE", FOR_RUN, false, take_rate, AT(io_rate), 0, 0,
     "read and write at most this much a second"},
    {"--scratch", "DIR", FOR_RUN, false, take_string, AT(scratch), 0, 0,
     "the folder for temporary files (default: the output's)"},
    {"--svg", "FILE", FOR_PLAN | FOR_SWEEP, false, take_string, AT(svg), 0, 0, "draw it"},
    {"--json", NULL, FOR_PLAN | FOR_RUN, false, take_flag, AT(json), 0, 0, "print one JSON object"},
};

void options_print_help(CommandBit command)
{
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        int room = 17 - (int)strlen(option->name);
        if (option->commands & (int)command)
            printf("  %s %-*s %s%s\n", option->name, room, option->value ? option->value : "",
                   option->syrk_only ? "syrk: " : "", option->help);
    }
}

/* Finds the option that `word` names, as in -n 5, -n5, --k 5 and --k=5. */
static const Option *find_option(CommandBit command, const char *word, const char **attached,
                                 Error *error)
{
    bool is_long = word[1] == '-', exists = false;
    size_t length = is_long ? strcspn(word, "=") : 2;
    *attached = word[length] ? word + length + is_long : NULL;
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (strncmp(option->name, word, length) != 0 || option->name[length])
            continue;
        if (option->commands & (int)command)
            return option;
        exists = true;
    }
    if (exists)
        error_set(error, STATUS_USAGE, "%.*s does not apply to this command; see --help",
                  (int)length, word);
    else
        error_set(error, STATUS_USAGE, "unknown option '%s'; see --help", word);
    return NULL;
}

/* Leaves `*words` at the last word that it used. */
static bool parse_option(CommandBit command, char ***words, Options *options, Error *error)
{
    const char *text = NULL;
    const Option *option = find_option(command, **words, &text, error);
    if (!option)
        return false;
    if (option->syrk_only && options->problem.kernel != KERNEL_SYRK)
        return fail(error, STATUS_USAGE, "%s applies only to syrk", option->name);
    if (!option->value && text)
        return fail(error, STATUS_USAGE, "%s takes no value", option->name);
    if (option->value && !text && !(text = *++*words))
        return fail(error, STATUS_USAGE, "%s needs a value: %s", option->name, option->value);
    return option->parse(option, text, (char *)options + option->field, error);
}

static bool start_options(CommandBit command, const char *kernel, Options *options, Error *error)
{
    bool cholesky = false;
    if (!kernel || *kernel == '-')
        return fail(error, STATUS_USAGE, "name the kernel first: syrk or cholesky");
    if (!parse_either("the kernel", kernel, "syrk", "cholesky", &cholesky, error))
        return false;
    *options = (Options){.problem = problem_default(cholesky ? KERNEL_CHOLESKY : KERNEL_SYRK),
                         .memory_bytes = -1};
    options->targets = (Targets){{options->problem.target}, 1};
    options->problem.n = options->problem.m = options->problem.budget = -1;
    if (command == FOR_RUN) {
        options->problem.threads = -1;
        options->problem.beta = cholesky;
    }
    return true;
}

static bool adopt_profile(Options *options, Error *error)
{
    if (!profile_read(options->profile_path, &options->profile, error))
        return false;
    const char *tuned = options->profile.target->name;
    for (size_t i = 0; i < options->targets.count; i++)
        if (options->targets.target[i] == options->profile.target)
            return true;
    return fail(
        error, STATUS_USAGE,
        "--profile %s was tuned for %s, and the target is %s\ngive --target %s, or tune again",
        options->profile_path, tuned, options->targets.target[0]->name, tuned);
}

static void aim(Problem *problem, const Options *options, const Target *target)
{
    problem->target = target;
    problem->profile = options->profile.target == target ? options->profile.tuning : NULL;
}

Options options_for_target(const Options *options, const Target *target)
{
    Options copy = *options;
    aim(&copy.problem, options, target);
    return copy;
}

static bool finish_options(Options *options, Error *error)
{
    Problem *problem = &options->problem;
    problem->overrides.blocks = options->blocks.count ? &options->blocks : NULL;
    if (problem->freestanding && problem->threads > 1)
        return fail(error, STATUS_USAGE, "--freestanding has no threads, so --threads must be 1");
    if (options->profile_path && !adopt_profile(options, error))
        return false;
    aim(problem, options, options->targets.target[0]);
    return true;
}

bool options_parse(CommandBit command, char **words, Options *options, Error *error)
{
    if (!start_options(command, command & (int)ALL ? *words++ : "syrk", options, error))
        return false;
    options->words = words;
    for (bool only_files = false; *words; words++) {
        if (!only_files && strcmp(*words, "--") == 0) {
            only_files = true;
            if (command == FOR_REWRITE)
                break;
        } else if (!only_files && **words == '-' && (*words)[1]) {
            if (!parse_option(command, &words, options, error))
                return false;
        } else if ((command == FOR_RUN || command == FOR_REWRITE) && !options->input) {
            options->input = *words;
        } else {
            return fail(error, STATUS_USAGE, "unexpected argument '%s'; see --help", *words);
        }
    }
    options->flags = *words ? words + 1 : words;
    return finish_options(options, error);
}

void options_free(Options *options)
{
    block_list_free(&options->blocks);
    settings_free(&options->parameters);
}

/* The plan must see a zero wherever the kernel does. */
static bool settle_scalar(const char *option, Type type, double *scalar, Error *error)
{
    if (type == TYPE_F32 && fabs(*scalar) > FLT_MAX)
        return fail(error, STATUS_USAGE, "%s %g overflows f32", option, *scalar);
    if (type == TYPE_F32 && (float)*scalar == 0)
        *scalar = 0;
    return true;
}

bool options_settle_budget(Options *options, int64_t default_bytes, Error *error)
{
    Problem *problem = &options->problem;
    if (!settle_scalar("--alpha", problem->type, &problem->alpha, error) ||
        !settle_scalar("--beta", problem->type, &problem->beta, error))
        return false;
    if (problem->budget >= 0)
        return options->memory_bytes < 0 ||
               fail(error, STATUS_USAGE, "give the budget once: -S or --memory");
    int64_t word = type_bytes(problem->type);
    problem->budget = options->memory_bytes >= 0 ? options->memory_bytes / word
                                                 : min(default_bytes / word, LARGEST_BUDGET);
    return problem->budget <= LARGEST_BUDGET ||
           fail(error, STATUS_USAGE, "--memory overflows: the largest budget is %" PRId64 " words",
                LARGEST_BUDGET);
}

bool options_settle_problem(Options *options, Error *error)
{
    Problem *problem = &options->problem;
    if (problem->kernel == KERNEL_CHOLESKY)
        problem->m = problem->n;
    if (problem->n < 0 || problem->m < 0)
        return fail(error, STATUS_USAGE, "the size %s is missing", problem->n < 0 ? "-n" : "-m");
    problem->in_cache = problem->budget < 0 && options->memory_bytes < 0;
    return options_settle_budget(options, problem_tuning(problem)->outer_bytes, error);
}
