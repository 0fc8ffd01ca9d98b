#include "commands/option_table.h"

#include "base/memory.h"
#include "commands/inputs.h"
#include "plan/strategy.h"

#include <stdlib.h>
#include <string.h>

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

/* A second list would silently replace the first. */
static bool take_columns(const Option *option, const char *text, void *field, Error *error)
{
    return (!*(const char **)field ||
            fail(error, STATUS_USAGE, "give %s once, with commas between its columns",
                 option->name)) &&
           take_string(option, text, field, error);
}

static bool take_name(const Option *option, const char *text, void *field, Error *error)
{
    Names *names = field;
    APPEND(names->at, names->count, text);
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

static bool take_order(const Option *option, const char *text, void *field, Error *error)
{
    Problem *problem = field;
    problem->any_n = strcmp(text, "any") == 0;
    return problem->any_n || take_count(option, text, &problem->n, error);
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
    int64_t earlier = value;
    if (!settings_find(field, name, &earlier))
        settings_add(field, name, value);
    bool ok =
        earlier == value || fail(error, STATUS_USAGE,
                                 "%s gives %s two values, %" PRId64 " and %" PRId64
                                 "\na nest is planned for one value of each size, so give one",
                                 option->name, name, earlier, value);
    free(name);
    return ok;
}

static bool take_center(const Option *option, const char *text, void *field, Error *error)
{
    bool columns = false;
    bool ok = parse_either(option->name, text, "rows", "columns", &columns, error);
    *(Center *)field = columns ? CENTER_COLUMNS : CENTER_ROWS;
    return ok;
}

static bool take_missing(const Option *option, const char *text, void *field, Error *error)
{
    bool zero = false;
    bool ok = parse_either(option->name, text, "mean", "zero", &zero, error);
    *(Missing *)field = zero ? MISSING_ZERO : MISSING_MEAN;
    return ok;
}

static bool take_scale(const Option *option, const char *text, void *field, Error *error)
{
    *(bool *)field = true;
    return strcmp(text, "sd") == 0 ||
           fail(error, STATUS_USAGE, "%s must be sd, not '%s'", option->name, text);
}

static bool take_answer(const Option *option, const char *text, void *field, Error *error)
{
    bool no = false;
    bool ok = parse_either(option->name, text, "yes", "no", &no, error);
    *(Answer *)field = no ? ANSWER_NO : ANSWER_YES;
    return ok;
}

static bool take_decimal(const Option *option, const char *text, void *field, Error *error)
{
    bool comma = strcmp(text, ",") == 0;
    bool ok = comma || strcmp(text, ".") == 0 ||
              parse_either(option->name, text, "point", "comma", &comma, error);
    *(char *)field = comma ? ',' : '.';
    return ok;
}

static bool take_delimiter(const Option *option, const char *text, void *field, Error *error)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "\\t", "space"};
    static const char *const marks[] = {",", ";", "\t", "\t", " "};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        text = strcmp(text, names[i]) == 0 ? marks[i] : text;
    *(char *)field = *text;
    return (strlen(text) == 1 && strchr(",;\t |:", *text)) ||
           fail(error, STATUS_USAGE, "%s must be comma, semicolon, tab, space, | or :, not '%s'",
                option->name, text);
}

static bool take_element(const Option *option, const char *text, void *field, Error *error)
{
    /* NumPy counts bytes where --type counts bits. */
    if (strcmp(text, "f16") == 0)
        return fail(error, STATUS_USAGE, "%s f16 is ambiguous\ngive float16 or float128",
                    option->name);
    const char *instead = element_parse(text, field);
    return !instead ||
           fail(error, STATUS_USAGE, "%s %s names %s\ngive one such as float32, int16 or '>f8'",
                option->name, text, instead);
}

static bool scales(const Kernel *kernel)
{
    return kernel->scales;
}

static bool has_symmetric_result(const Kernel *kernel)
{
    return kernel->result == STRUCTURE_SYMMETRIC;
}

/* A kernel that scales reads its output, which must then be the whole matrix. */
static bool may_write_diagonal(const Kernel *kernel)
{
    return has_symmetric_result(kernel) && !kernel->scales;
}

static bool offers_shift(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_SHIFT);
}

static bool offers_center(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_CENTER);
}

static bool offers_exact_order(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_EXACT_ORDER);
}

static bool offers_ranks(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_RANKS);
}

static bool offers_order(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_ORDER);
}

static bool has_strategy_that_takes(const Kernel *kernel, int override)
{
    for (const Strategy *const *each = kernel->strategies; *each; each++)
        if ((*each)->takes & override)
            return true;
    return false;
}

static bool takes_k(const Kernel *kernel)
{
    return has_strategy_that_takes(kernel, TAKES_K);
}

static bool takes_c(const Kernel *kernel)
{
    return has_strategy_that_takes(kernel, TAKES_C);
}

static bool takes_block(const Kernel *kernel)
{
    return has_strategy_that_takes(kernel, TAKES_BLOCK);
}

static bool takes_own_blocks(const Kernel *kernel)
{
    return has_strategy_that_takes(kernel, TAKES_BLOCKS);
}

enum { MOST_PANEL = 1 << 24, MOST_THREADS = 1024 };

#define AT(field) offsetof(Options, field)

const Option option_table[] = {
    {.help = "what to compute"},
    {"-n", "RANGE", FOR_SWEEP, NULL, take_range, AT(n_range), 0, LARGEST_N,
     "N, FIRST:LAST, FIRST:LAST:STEP, FIRST:LAST:xFACTOR, or a list"},
    {"-n", "N", FOR_RUN | FOR_SEARCH, NULL, take_count, AT(problem.n), 0, LARGEST_N,
     "a symmetric or triangular matrix is N × N"},
    {"-n", "N", FOR_PLAN | FOR_VERIFY | FOR_EMIT, NULL, take_order, AT(problem), 0, LARGEST_N,
     "a symmetric or triangular matrix is N × N; `any` leaves N to run time"},
    {"--max-n", "N", FOR_PLAN | FOR_VERIFY | FOR_EMIT, NULL, take_count, AT(max_n), 1, LARGEST_N,
     "the largest N for -n any; a budget needs it"},
    {"-m", "M", SINGLE | FOR_SEARCH, kernel_has_m, take_depth, AT(problem), 0, LARGEST_M,
     "a general matrix is N × M; `any` leaves M to run time"},
    {"-m", "M", FOR_SWEEP, kernel_has_m, take_count, AT(problem.m), 0, LARGEST_M,
     "a general matrix is N × M"},
    {"--type", "TYPE", SHAPED | FOR_SEARCH, NULL, take_type, AT(problem.type), 0, 0,
     "f64 (default) or f32"},
    {"--type", "TYPE", FOR_RUN, NULL, take_type, AT(problem.type), 0, 0,
     "f64 or f32 (default: f32 for an input in f32 or f16, else f64)"},
    {"--transpose", NULL, ALL, kernel_transposes, take_flag, AT(problem.transpose), 0, 0,
     "use the transposed formula; a general matrix that it transposes is M × N"},
    {"--alpha", "X", ALL, scales, take_real, AT(problem.alpha), 0, 0,
     "scale the product (default 1)"},
    {"--beta", "X", SHAPED, scales, take_real, AT(problem.beta), 0, 0,
     "scale C (default 1); with 0, C is not read"},
    {"--beta", "X", FOR_RUN, scales, take_real, AT(problem.beta), 0, 0,
     "add X times what the output holds (default 0)"},
    {"--layout", "ORDER", SHAPED, NULL, take_layout, AT(problem.column_major), 0, 0,
     "row (default) or col"},
    {"--uplo", "HALF", ALL, NULL, take_uplo, AT(problem.upper), 0, 0,
     "the triangle to work on: lower (default) or upper"},
    {"--weights", "FILE", FOR_RUN, kernel_takes_weights, take_string, AT(weights), 0, 0,
     "the vector w; it implies --weighted"},
    {"--shift", "X", FOR_RUN, offers_shift, take_real, AT(request.shift), 0, 0,
     "add X to the diagonal of the symmetric result, or else of the input"},
    {"--center", "WHAT", FOR_RUN, offers_center, take_center, AT(request.center), 0, 0,
     "subtract from each of the input's `rows` or `columns` its mean"},
    {"--scale", "HOW", FOR_RUN, offers_center, take_scale, AT(request.scales), 0, 0,
     "`sd` divides each centred row or column by its standard deviation"},
    {"--missing", "FILL", FOR_RUN, kernel_has_m, take_missing, AT(request.missing), 0, 0,
     "fill missing values with `zero`, or the `mean` of their column or centred row"},
    {"--exact-order", NULL, ALL, offers_exact_order, take_flag, AT(problem.exact_order), 0, 0,
     "keep the order of every sum: the same bits from every schedule"},
    {.help = "what to rewrite"},
    {"--function", "NAME", FOR_REWRITE, NULL, take_name, AT(functions), 0, 0,
     "look in this function, and not in each #pragma scop; may be repeated"},
    {"--param", "SETTING", FOR_REWRITE, NULL, take_parameter, AT(parameters), 0, LARGEST_M,
     "the one value to plan a size for, as in n=1200; may be repeated"},
    {"--max-n", "N", FOR_REWRITE, NULL, take_count, AT(max_n), 2, LARGEST_N,
     "the largest N of a kernel for any size (default: 32768)"},
    {"--list", NULL, FOR_REWRITE, NULL, take_flag, AT(list), 0, 0,
     "write nothing, and report on every function of the files, or of a compile_commands.json"},
    {.help = "output"},
    {"-o", "DIR", FOR_EMIT, NULL, take_string, AT(output), 0, 0, "the folder to write into"},
    {"-o", "FILE", FOR_RUN, NULL, take_string, AT(output), 0, 0,
     "the file to write: .npy, .mtx, .csv, .tsv, .grm.bin, .rel, .rel.bin, .bin or .raw"},
    {"-o", "FILE", FOR_TUNE, NULL, take_string, AT(output), 0, 0,
     "the profile to write (default: trigen-profile.json)"},
    {"-o", "FILE", FOR_REWRITE, NULL, take_string, AT(output), 0, 0, "the file to write"},
    {"-o", "FILE", FOR_SEARCH, NULL, take_string, AT(output), 0, 0,
     "the design to write, for --blocks"},
    {"--name", "NAME", FOR_EMIT, NULL, take_string, AT(name), 0, 0, "of the function and files"},
    {"--standalone", NULL, FOR_EMIT, NULL, take_flag, AT(standalone), 0, 0,
     "write the runtime's files too"},
    {"--kernels", "DIR", FOR_REWRITE, NULL, take_string, AT(kernel_folder), 0, 0,
     "write each kernel as a C file in this folder, to be compiled apart"},
    {"--depfile", "FILE", FOR_REWRITE, NULL, take_string, AT(depfile), 0, 0,
     "list the files that were read, for Make or Ninja"},
    {"--lower", NULL, FOR_RUN, has_symmetric_result, take_flag, AT(request.one_triangle), 0, 0,
     "write the lower triangle, with zeros above"},
    {"--diagonal", NULL, FOR_RUN, may_write_diagonal, take_flag, AT(request.only_diagonal), 0, 0,
     "write only the diagonal, as a vector"},
    {"--names", "ANSWER", FOR_RUN, NULL, take_answer, AT(request.names), 0, 0,
     "whether it has the inputs' names, yes or no (default: unless those are plain tables)"},
    {"--check", NULL, FOR_RUN, NULL, take_flag, AT(request.check), 0, 0,
     "test the result against random vectors, and write it only if it passes"},
    {"--dry-run", NULL, FOR_RUN, NULL, take_flag, AT(dry_run), 0, 0,
     "print the plan and the disk space that it needs, and stop"},
    {"--emitted", NULL, FOR_VERIFY, NULL, take_flag, AT(emitted), 0, 0,
     "also compile the C, run it, and check its transfers and its result"},
    {"--svg", "FILE", FOR_PLAN | FOR_SWEEP, NULL, take_string, AT(svg), 0, 0, "draw it"},
    {"--export", "FILE", FOR_PLAN, NULL, take_string, AT(export), 0, 0,
     "write it: .json for its tree of steps, or .order for --order"},
    {"--json", NULL, FOR_PLAN | FOR_RUN, NULL, take_flag, AT(json), 0, 0, "print one JSON object"},
    {.help = "memory and processors"},
    {"-S", "RANGE", FOR_SWEEP, NULL, take_range, AT(budget_range), 0, LARGEST_BUDGET,
     "the budget in words; one of -n and -S may be a range"},
    {"-S", "WORDS", SINGLE | FOR_SEARCH | FOR_RUN | FOR_REWRITE, NULL, take_count,
     AT(problem.budget), 0, LARGEST_BUDGET, "the budget: words of fast memory"},
    {"--memory", "SIZE", WITH_KERNEL | FOR_REWRITE, NULL, take_bytes, AT(memory_bytes), 0, 0,
     "the budget, with a unit: 64MiB, 1.5G, 500MB"},
    {"--threads", "T", ALL, NULL, take_count, AT(problem.threads), 1, MOST_THREADS,
     "threads, which share the budget"},
    {"--ranks", "P", SINGLE | FOR_RUN, offers_ranks, take_count, AT(problem.ranks), 1, MOST_RANKS,
     "MPI ranks, each of which has the budget"},
    {"--target", "NAME", (WITH_KERNEL | FOR_TUNE | FOR_REWRITE) & ~FOR_EMIT, NULL, take_targets,
     AT(targets), 0, 0, "native (default), avx512, avx2, sse2, neon, scalar"},
    {"--target", "NAMES", FOR_EMIT, NULL, take_targets, AT(targets), 0, 0,
     "native (default), avx512, avx2, sse2, neon, scalar; or a list, to pick at run time"},
    {"--freestanding", NULL, SINGLE, NULL, take_flag, AT(problem.freestanding), 0, 0,
     "use no heap, files or threads, and a stated stack"},
    {"--compact", NULL, SINGLE, NULL, take_flag, AT(problem.compact), 0, 0,
     "the least code, for a small device; it is slower, and may move more"},
    {"--batch", NULL, SINGLE, NULL, take_flag, AT(problem.batch), 0, 0,
     "add NAME_batch, for many problems at a fixed stride"},
    {"--profile", "FILE", WITH_KERNEL | FOR_REWRITE, NULL, take_string, AT(profile_path), 0, 0,
     "use what `trigen tune` measured"},
    {.help = "the search"},
    {"--seconds", "T", FOR_SEARCH, NULL, take_real, AT(seconds), 0, 0,
     "search for at most this long (default 20)"},
    {"--seed", "X", FOR_SEARCH, NULL, take_count, AT(seed), 0, INT32_MAX,
     "of its random choices (default 0)"},
    {.help = "tables, such as CSV"},
    {"--columns", "LIST", FOR_RUN, NULL, take_columns, AT(request.dialect.columns), 0, 0,
     "take only these columns, in this order: names, numbers or ranges, as in x,y,5-9"},
    {"--drop", "LIST", FOR_RUN, NULL, take_columns, AT(request.dialect.drop), 0, 0,
     "leave these columns out"},
    {"--skip-lines", "K", FOR_RUN, NULL, take_count, AT(request.dialect.skip_lines), 0, LARGEST_M,
     "the table starts after this many lines"},
    {"--header", "ANSWER", FOR_RUN, NULL, take_answer, AT(request.dialect.header), 0, 0,
     "whether a line of numbers is a header, yes or no"},
    {"--row-names", "ANSWER", FOR_RUN, NULL, take_answer, AT(request.dialect.row_names), 0, 0,
     "whether the first column names the rows, yes or no"},
    {"--delimiter", "MARK", FOR_RUN, NULL, take_delimiter, AT(request.dialect.delimiter), 0, 0,
     "between fields: comma, semicolon, tab, space, | or :"},
    {"--decimal", "MARK", FOR_RUN, NULL, take_decimal, AT(request.dialect.decimal), 0, 0,
     "in numbers: point or comma"},
    {.help = "raw binary files"},
    {"-n", "N", FOR_RUN, NULL, take_count, AT(problem.n), 0, LARGEST_N, "the result has N rows"},
    {"-m", "M", FOR_RUN, kernel_has_m, take_count, AT(problem.m), 0, LARGEST_M,
     "the other size (default: from the file's)"},
    {"--dtype", "TYPE", FOR_RUN, NULL, take_element, AT(request.element), 0, 0,
     "NumPy's name, as float32 or >i2 (default: --type)"},
    {"--layout", "ORDER", FOR_RUN, NULL, take_layout, AT(problem.column_major), 0, 0,
     "row (default) or col"},
    {.help = "disks"},
    {"--scratch", "DIR", FOR_RUN, NULL, take_string, AT(request.scratch), 0, 0,
     "the folder for temporary files (default: the output's)"},
    {"--resume", NULL, FOR_RUN, NULL, take_flag, AT(request.resumes), 0, 0,
     "keep the work done if the run is stopped, and go on from what an earlier one kept"},
    {"--direct", NULL, FOR_RUN, NULL, take_flag, AT(request.direct), 0, 0, "bypass the page cache"},
    {"--io-rate", "SIZE", FOR_RUN, NULL, take_rate, AT(request.io_rate), 0, 0,
     "read and write at most this much a second"},
    {.help = "the schedule"},
    {"--schedule", "NAME", ALL, NULL, take_string, AT(problem.schedule), 0, 0,
     "auto (default), or another of the kernel's schedules"},
    {"--panel", "W", WITH_KERNEL, NULL, take_count, AT(problem.panel), 1, MOST_PANEL,
     "columns streamed at a time; 1 is the paper's model"},
    {"--k", "K", ALL, takes_k, take_count, AT(problem.overrides.k), 2, LARGEST_N,
     "groups in a triangle block"},
    {"--c", "C", ALL, takes_c, take_count, AT(problem.overrides.c), 1, LARGEST_N,
     "groups in a zone, or the order of a plane"},
    {"--block", "B", ALL, takes_block, take_count, AT(problem.overrides.block), 1, LARGEST_N,
     "rows in a group, a square tile or a stage of LBC"},
    {"--blocks", "FILE", ALL, takes_own_blocks, take_blocks, AT(blocks), 0, 0,
     "your own design: each block's groups on a line"},
    {"--order", "FILE", FOR_VERIFY | FOR_EMIT, offers_order, take_string, AT(order), 0, 0,
     "your own order of the naive loops, in isl's notation"},
    {0},
};

_Static_assert(COUNT_OF(option_table) <= MOST_OPTIONS, "Options.given needs room");
