/* What the command line says. */
#ifndef COMMANDS_OPTIONS_H
#define COMMANDS_OPTIONS_H

#include "base/settings.h"
#include "commands/values.h"
#include "kernels/operands.h"
#include "problem/profile.h"
#include "run/request.h"

typedef enum {
    FOR_PLAN = 1,
    FOR_VERIFY = 2,
    FOR_EMIT = 4,
    FOR_RUN = 8,
    FOR_SWEEP = 16,
    FOR_TUNE = 32,
    FOR_REWRITE = 64,
    FOR_SEARCH = 128
} CommandBit;

enum { MOST_OPTIONS = 96 };

/* The values of an option that may be repeated. They point into the command line. */
typedef struct {
    const char **at;
    size_t count;
} Names;

/* A number that was not given is -1. */
typedef struct {
    Problem problem;
    int64_t memory_bytes, max_n;
    int64_t seed;
    double seconds;
    const char *input, *weights, *output, *name, *svg, *export, *order, *profile_path, *depfile;
    const char *kernel_folder;
    const char *kernel_word; /* as the user gave it */
    char **words;            /* all that were parsed */
    char **flags;            /* those of them that are for the compiler */
    Names files;             /* that a run or a rewrite reads */
    Names functions;
    Settings parameters;
    Profile profile;
    Targets targets; /* the problem has the first */
    BlockList blocks;
    SweepRange n_range, budget_range;
    RunRequest request;
    bool json, standalone, dry_run, emitted, list;
    const char *given[MOST_OPTIONS]; /* the value of each that was, which for a flag is empty */
} Options;

/* Parses the words after the command's name, which end with null: a kernel, options, and
 * inputs, as far as the command has those. Free the options either way. */
bool options_parse(CommandBit command, char **words, Options *options, Error *error);

bool options_give(const Options *options, const char *name);

/* The kernel and the options that shape a run's work, in a fixed order. The caller frees the text.
 */
char *options_spell_job(const Options *options);

void options_free(Options *options);

/* The same options for another of their targets. The copy owns nothing. */
Options options_for_target(const Options *options, const Target *target);

/* Turns the budget into words, and fits the scalars to the type, once that is known. */
bool options_settle_budget(Options *options, int64_t default_bytes, Error *error);

/* Completes the problem of a command that takes its shape from options. The default budget is the
 * target's cache, and for ranks it has no limit. */
bool options_settle_problem(Options *options, Error *error);

void options_print_help(CommandBit command);

#endif
