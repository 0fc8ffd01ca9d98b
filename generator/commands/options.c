#include "commands/options.h"

#include "commands/option_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void options_print_help(CommandBit command)
{
    const char *heading = NULL;
    for (const Option *option = option_table; option->help; option++) {
        heading = option->name ? heading : option->help;
        if (!option->name || !(option->commands & (int)command))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        printf("  %s %-*s %s%s\n", option->name, 18 - (int)strlen(option->name),
               option->value ? option->value : "", option->kernels == SYRK ? "syrk: " : "",
               option->help);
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
    if (!(option->kernels & 1 << options->problem.kernel))
        return fail(error, STATUS_USAGE, "%s applies only to syrk%s", option->name,
                    option->kernels == SYRK        ? ""
                    : option->kernels == NOT_SOLVE ? " and cholesky"
                                                   : " and solve");
    options->given[option - option_table] = true;
    if (!option->value && text)
        return fail(error, STATUS_USAGE, "%s takes no value", option->name);
    if (option->value && !text && !(text = *++*words))
        return fail(error, STATUS_USAGE, "%s needs a value: %s", option->name, option->value);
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

static bool parse_kernel(CommandBit command, const char *word, Kernel *kernel, Error *error)
{
    const char *choices = command == FOR_RUN ? "syrk, cholesky or solve" : "syrk or cholesky";
    if (!word || *word == '-')
        return fail(error, STATUS_USAGE, "name the kernel first: %s", choices);
    for (*kernel = KERNEL_SYRK; *kernel <= (command == FOR_RUN ? KERNEL_SOLVE : KERNEL_CHOLESKY);
         ++*kernel)
        if (strcmp(word, kernel_name(*kernel)) == 0)
            return true;
    return fail(error, STATUS_USAGE, "the kernel must be %s, not '%s'", choices, word);
}

static bool start_options(CommandBit command, const char *word, Options *options, Error *error)
{
    Kernel kernel = KERNEL_SYRK;
    if (!parse_kernel(command, word, &kernel, error))
        return false;
    *options = (Options){.problem = problem_default(kernel), .memory_bytes = -1};
    options->targets = (Targets){{options->problem.target}, 1};
    options->problem.n = options->problem.m = options->problem.budget = -1;
    if (command == FOR_RUN) {
        options->problem.threads = -1;
        options->problem.beta = kernel != KERNEL_SYRK;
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

static bool check_ranks(const Options *options, Error *error)
{
    static const char *const excluded[] = {"--freestanding", "--order", "--direct", "--io-rate"};
    for (size_t i = 0; i < sizeof excluded / sizeof *excluded; i++)
        if (options_give(options, excluded[i]))
            return fail(error, STATUS_USAGE, "--ranks cannot be used with %s", excluded[i]);
    return options->targets.count == 1 ||
           fail(error, STATUS_USAGE, "--ranks takes one --target, since all ranks follow one plan");
}

static bool finish_options(Options *options, Error *error)
{
    Problem *problem = &options->problem;
    problem->overrides.blocks = options->blocks.count ? &options->blocks : NULL;
    if (problem->freestanding && problem->threads > 1)
        return fail(error, STATUS_USAGE, "--freestanding has no threads, so --threads must be 1");
    if (problem->ranks && !check_ranks(options, error))
        return false;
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
        } else if (options->problem.kernel == KERNEL_SOLVE && !options->request.right_sides) {
            options->request.right_sides = *words;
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
    free(options->functions.at);
    settings_free(&options->parameters);
}
