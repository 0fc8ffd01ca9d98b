#include "commands/options.h"

#include "base/memory.h"
#include "commands/inputs.h"
#include "commands/option_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_option(const Option *option)
{
    printf("  %s %-*s %s\n", option->name, 18 - (int)strlen(option->name),
           option->value ? option->value : "", option->help);
    if (!option->applies)
        return;
    char *list = kernels_list(option->applies, "and");
    printf("  %-19s (for %s)\n", "", list);
    free(list);
}

void options_print_help(CommandBit command)
{
    if (command & (int)WITH_KERNEL)
        kernels_print_help(command == FOR_RUN);
    const char *heading = NULL;
    for (const Option *option = option_table; option->help; option++) {
        heading = option->name ? heading : option->help;
        if (!option->name || !(option->commands & (int)command))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        print_option(option);
    }
}

/* Finds the option that `word` names, as in -n 5, -n5, --k 5 and --k=5. */
static const Option *find_option(CommandBit command, const char *word, const char **attached,
                                 Error *error)
{
    bool is_long = word[1] == '-', exists = false;
    size_t length = is_long ? strcspn(word, "=") : 2;
    *attached = word[length] ? word + length + is_long : NULL;
    for (const Option *option = option_table; option->help; option++) {
        if (!option->name || strncmp(option->name, word, length) != 0 || option->name[length])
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
    if (!option->value && text)
        return fail(error, STATUS_USAGE, "%s takes no value", option->name);
    if (option->value && !text && !(text = *++*words))
        return fail(error, STATUS_USAGE, "%s needs a value: %s", option->name, option->value);
    options->given[option - option_table] = text ? text : "";
    return option->parse(option, text, (char *)options + option->field, error);
}

bool options_give(const Options *options, const char *name)
{
    for (const Option *option = option_table; option->help; option++)
        if (option->name && options->given[option - option_table] &&
            strcmp(option->name, name) == 0)
            return true;
    return false;
}

char *options_spell_job(const Options *options)
{
    static const char idle[] = " -o --weights --json --io-rate --resume ";
    const char *variant = options->problem.kernel->variant;
    Text text = {0};
    text_add(&text, "%s%s%s", options->kernel_word, variant ? " " : "", variant ? variant : "");
    for (const Option *option = option_table; option->help; option++) {
        const char *value = options->given[option - option_table];
        char *word = value ? string_format(" %s ", option->name) : NULL;
        if (word && !strstr(idle, word))
            text_add(&text, " %s%s%s", option->name, *value ? " " : "", value);
        free(word);
    }
    return text_take(&text);
}

static bool refuse_kernel(const char *word, Error *error)
{
    char *choices = kernels_list(NULL, "or");
    if (!word || *word == '-')
        error_set(error, STATUS_USAGE, "name the kernel first: %s", choices);
    else if (strcmp(word, RELATIONSHIPS_WORD) == 0)
        error_set(error, STATUS_USAGE, "only run takes %s; its kernel is %s", word,
                  kernel_for_relationships()->name);
    else
        error_set(error, STATUS_USAGE, "the kernel must be %s, not '%s'", choices, word);
    free(choices);
    return false;
}

static void start_options(CommandBit command, const Kernel *kernel, Options *options)
{
    *options = (Options){.problem = problem_default(kernel), .memory_bytes = -1, .max_n = -1};
    options->targets = (Targets){{options->problem.target}, 1};
    options->problem.n = options->problem.m = options->problem.budget = -1;
    if (command == FOR_RUN)
        options->problem.threads = -1;
}

static bool choose_variant(const char *flag, Problem *problem, Error *error)
{
    const Kernel *variant = kernel_find(problem->kernel->name, flag);
    if (!variant)
        return fail(error, STATUS_USAGE, "%s does not apply to %s; see --help", flag,
                    problem->kernel->name);
    problem->kernel = variant;
    return true;
}

/* --weights picks the variant that has weights, if there is one. */
static void imply_variant(Options *options)
{
    const char *name = options->problem.kernel->name;
    for (const Kernel *const *each = kernels; options->weights && *each; each++)
        if (!options->problem.kernel->variant && kernel_takes_weights(*each) &&
            kernel_find(name, (*each)->variant) == *each)
            options->problem.kernel = *each;
}

static bool check_applies(const char *option, KernelTest *applies, const Kernel *kernel,
                          Error *error)
{
    if (!applies || applies(kernel))
        return true;
    char *list = kernels_list(applies, "and");
    error_set(error, STATUS_USAGE, "%s applies only to %s, not to %s", option, list,
              kernel_label(kernel).text);
    free(list);
    return false;
}

static bool offers_any_m(const Kernel *kernel)
{
    return kernel_has(kernel, OFFERS_ANY_M);
}

/* This waits until all options are read, since the last of them may pick a variant. */
static bool check_kernel_takes_options(const Options *options, Error *error)
{
    const Kernel *kernel = options->problem.kernel;
    for (const Option *option = option_table; option->help; option++)
        if (options->given[option - option_table] &&
            !check_applies(option->name, option->applies, kernel, error))
            return false;
    return !options->problem.any_m || options->problem.any_n ||
           check_applies("-m any", offers_any_m, kernel, error);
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

static void set_target(Problem *problem, const Options *options, const Target *target)
{
    problem->target = target;
    problem->profile = options->profile.target == target ? options->profile.tuning : NULL;
}

Options options_for_target(const Options *options, const Target *target)
{
    Options copy = *options;
    set_target(&copy.problem, options, target);
    return copy;
}

static bool check_ranks(const Options *options, Error *error)
{
    static const char *const excluded[] = {"--freestanding", "--compact", "--batch", "--order",
                                           "--direct",       "--io-rate", "--resume"};
    for (size_t i = 0; i < sizeof excluded / sizeof *excluded; i++)
        if (options_give(options, excluded[i]))
            return fail(error, STATUS_USAGE, "--ranks cannot be used with %s", excluded[i]);
    return options->targets.count == 1 ||
           fail(error, STATUS_USAGE, "--ranks takes one --target, since all ranks follow one plan");
}

static bool check_any_n(const Options *options, Error *error)
{
    static const char *const excluded[] = {"--ranks", "--order",  "--k",      "--c",
                                           "--block", "--blocks", "--export", "--svg"};
    const Problem *problem = &options->problem;
    if (!problem->any_n)
        return options->max_n < 0 || fail(error, STATUS_USAGE, "--max-n applies only to -n any");
    for (size_t i = 0; i < COUNT_OF(excluded); i++)
        if (options_give(options, excluded[i]))
            return fail(error, STATUS_USAGE, "%s is for one N, so it cannot be used with -n any",
                        excluded[i]);
    if (!problem_is_unforced(problem) && strcmp(problem->schedule, "square") != 0)
        return fail(error, STATUS_USAGE, "with -n any, --schedule must be auto or square");
    const bool has_budget = problem->budget >= 0 || options->memory_bytes >= 0;
    return options->max_n >= 0 || (!has_budget && !problem->freestanding) ||
           fail(error, STATUS_USAGE, "with %s, -n any needs --max-n to say how large N can be",
                has_budget ? "a budget" : "--freestanding");
}

static bool finish_options(CommandBit command, Options *options, Error *error)
{
    Problem *problem = &options->problem;
    imply_variant(options);
    if (!check_kernel_takes_options(options, error) ||
        (command != FOR_REWRITE && !check_any_n(options, error)))
        return false;
    if (command == FOR_RUN && problem->kernel->scales && !options_give(options, "--beta"))
        problem->beta = 0;
    problem->overrides.blocks = options->blocks.count ? &options->blocks : NULL;
    if ((problem->freestanding || problem->compact) && problem->threads > 1)
        return fail(error, STATUS_USAGE, "%s has no threads, so --threads must be 1",
                    problem->freestanding ? "--freestanding" : "--compact");
    if (problem->ranks && !check_ranks(options, error))
        return false;
    if (options->profile_path && !adopt_profile(options, error))
        return false;
    set_target(problem, options, options->targets.target[0]);
    return true;
}

static bool take_file(CommandBit command, const char *word, Options *options, Error *error)
{
    if (command != FOR_RUN && command != FOR_REWRITE)
        return fail(error, STATUS_USAGE, "unexpected argument '%s'; see --help", word);
    APPEND(options->files.at, options->files.count, word);
    return true;
}

static bool parse_words(CommandBit command, char **words, Options *options, Error *error)
{
    bool ok = true;
    for (bool only_files = false; *words; words++) {
        if (only_files || **words != '-' || !(*words)[1])
            ok = take_file(command, *words, options, error);
        else if (strcmp(*words, "--") == 0)
            only_files = true;
        else if (command & (int)WITH_KERNEL && kernels_have_variant(*words))
            ok = choose_variant(*words, &options->problem, error);
        else
            ok = parse_option(command, &words, options, error);
        if (!ok || (only_files && command == FOR_REWRITE))
            break;
    }
    options->flags = *words ? words + 1 : words;
    return ok;
}

bool options_parse(CommandBit command, char **words, Options *options, Error *error)
{
    /* A command that names no kernel starts with any, and replaces it before it plans. */
    const Kernel *kernel = kernels[0];
    const char *word = *words;
    const bool relates = command == FOR_RUN && word && strcmp(word, RELATIONSHIPS_WORD) == 0;
    if (command & (int)WITH_KERNEL) {
        if (!word || !(kernel = relates ? kernel_for_relationships() : kernel_find(word, NULL)))
            return refuse_kernel(word, error);
        words++;
    }
    start_options(command, kernel, options);
    options->request.relationships = relates;
    options->kernel_word = word;
    options->words = words;
    return parse_words(command, words, options, error) && finish_options(command, options, error);
}

void options_free(Options *options)
{
    block_list_free(&options->blocks);
    free(options->functions.at);
    free(options->files.at);
    settings_free(&options->parameters);
}
