#include "emitted/trial.h"

#include "base/memory.h"
#include "emitted/child.h"
#include "emitted/counts.h"
#include "emitted/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What one rank did, or the only caller. */
typedef struct {
    Trace trace;
    tg_call call;
    int status;
} CallOutcome;

typedef struct {
    const KernelTrial *trial;
    const Problem *problem;
    OperandArray array[MOST_OPERANDS + 1];
    int result;             /* the index of the last of those, which alone is written */
    OperandArray unchanged; /* a copy of that, if a zero in a divisor must leave it as it is */
    int callers;
    CallOutcome *outcome;
    LinkBytes *moved;
} TrialState;

static void announce(const KernelTrial *trial)
{
    static const char *const paths[] = {"on stores that lag", "on stores in memory", "on arrays"};
    const Problem *problem = &trial->fixture->problem;
    Text how = {0};
    text_add(&how, "%s, with %s", paths[trial->path],
             trial->fixture->kind == FIXTURE_ROUNDED ? "real numbers" : "small integers");
    text_add(&how, ", N = %" PRId64, problem->n);
    if (kernel_has_m(problem->kernel))
        text_add(&how, ", M = %" PRId64, problem->m);
    if (problem->kernel->scales)
        text_add(&how, ", alpha = %g, beta = %g", problem->alpha, problem->beta);
    if (trial->result_apart)
        text_add(&how, ", and a store of its own for the result");
    if (trial->without_workspace)
        text_add(&how, ", and no workspace");
    if (trial->failing_transfer)
        text_add(&how, ", and a failure of transfer %" PRId64, trial->failing_transfer);
    if (trial->damage.position)
        text_add(&how, ", and %g as pivot %" PRId64, trial->damage.value, trial->damage.position);
    child_announce("%s", text_string(&how));
    text_free(&how);
}

/* A pivot is the square of the result's diagonal element, and moves with the operand's. */
static void do_damage(const TrialState *state)
{
    const TrialDamage *damage = &state->trial->damage;
    const Kernel *kernel = state->problem->kernel;
    const int64_t p = damage->position - 1, last = state->problem->n - 1;
    if (kernel->has_pivots) {
        const OperandArray *array = &state->array[kernel_result(kernel)];
        const double root = array_get(&state->trial->fixture->expected, p, p);
        array_set(array, p, p, array_get(array, p, p) - root * root + damage->value);
    } else {
        array_set(&state->array[kernel_divisor(kernel)], last, last, 0);
        array_set(&state->array[kernel_divisor(kernel)], p, p, damage->value);
    }
}

static void prepare_arrays(TrialState *state)
{
    const KernelTrial *trial = state->trial;
    const int last = kernel_result(state->problem->kernel);
    for (int i = 0; i <= last; i++)
        state->array[i] = array_copy(&trial->fixture->operand[i]);
    if (trial->damage.position)
        do_damage(state);
    state->result = last + trial->result_apart;
    if (trial->result_apart)
        state->array[state->result] = array_create(state->problem, last);
    if (trial->damage.position && !state->problem->kernel->has_pivots)
        state->unchanged = array_copy(&state->array[state->result]);
    for (int i = 0; i < state->result; i++)
        fenced_forbid_writes(&state->array[i].memory);
}

static int call_on(const TrialState *state, tg_link *link, const tg_store store[], tg_call *call)
{
    const Problem *problem = state->problem;
    const Compiled *compiled = state->trial->compiled;
    const tg_store *operand[MOST_OPERANDS + 1] = {0};
    for (int i = 0; i <= kernel_operands(problem->kernel); i++)
        operand[i] = &store[min(i, state->result)];
    LoadedEntry *entry =
        state->trial->path == ON_ARRAYS ? compiled->in_memory : compiled->on_stores;
    return entry(link, (size_t)problem->n, (size_t)problem->m, problem->alpha, problem->beta,
                 operand, call);
}

static void call_as_rank(void *context, tg_link *link)
{
    const TrialState *state = context;
    CallOutcome *outcome = &state->outcome[link ? link->rank : 0];
    TracedStore traced[MOST_OPERANDS + 1] = {0};
    tg_store store[MOST_OPERANDS + 1];
    outcome->trace.caller = pthread_self();
    for (int i = 0; i <= state->result; i++) {
        const OperandArray *array = &state->array[i];
        store[i] = state->trial->path == ON_TRACED_STORES
                       ? traced_open(&traced[i], &outcome->trace, array, i == state->result)
                       : tg_memory_store(array->memory.data, (size_t)array->ld);
    }
    outcome->status = call_on(state, link, store, &outcome->call);
    for (int i = 0; i <= state->result; i++)
        traced_close(&traced[i]);
}

/* The counters start wrong, since the kernel must set them. */
static void prepare_calls(TrialState *state)
{
    const KernelTrial *trial = state->trial;
    const int64_t bytes = counts_workspace_words(trial->plan) * type_bytes(state->problem->type);
    state->callers = (int)max(state->problem->ranks, 1);
    state->outcome = allocate((size_t)state->callers, sizeof *state->outcome);
    state->moved = allocate((size_t)state->callers, sizeof *state->moved);
    for (int r = 0; r < state->callers && !trial->without_workspace; r++) {
        CallOutcome *outcome = &state->outcome[r];
        outcome->trace.workspace = fenced_create((size_t)bytes);
        outcome->call = (tg_call){.workspace = outcome->trace.workspace.data,
                                  .counted = {UINT32_MAX, UINT32_MAX, UINT32_MAX}};
    }
    state->outcome->trace.failing_transfer = trial->failing_transfer;
}

static void check_status(const KernelTrial *trial, const CallOutcome *outcome)
{
    const int expected = trial->failing_transfer ? TG_ERROR_IO : (int)trial->damage.position;
    const double pivot = outcome->call.pivot, value = trial->damage.value;
    if (outcome->status != expected)
        child_reject("it returned %d, not %d", outcome->status, expected);
    if (expected > 0 && trial->plan->problem.kernel->has_pivots && trial->path != ON_ARRAYS &&
        pivot != value && !(isnan(pivot) && isnan(value)))
        child_reject("it reported the failing pivot as %g", pivot);
}

static bool should_succeed(const KernelTrial *trial)
{
    return !trial->failing_transfer && !trial->damage.position;
}

static void check_call(const TrialState *state, int rank)
{
    const KernelTrial *trial = state->trial;
    const CallOutcome *outcome = &state->outcome[rank];
    check_status(trial, outcome);
    if (!trial->without_workspace && !fenced_is_intact(&outcome->trace.workspace))
        child_reject("it wrote before the start of its workspace");
    if (!should_succeed(trial) || trial->path == ON_ARRAYS)
        return;
    if (trial->path == ON_TRACED_STORES)
        counts_check_seen(&outcome->call, &outcome->trace);
    counts_check_sent(&outcome->call, state->moved[rank], state->problem->type);
    if (trial->is_as_planned)
        counts_check_planned(&outcome->call, trial->plan, state->problem->m, rank);
}

static void check_arrays(const TrialState *state)
{
    const KernelTrial *trial = state->trial;
    const OperandArray *result = &state->array[state->result];
    const FencedMemory *before = &state->unchanged.memory;
    array_check_surroundings(result);
    if (should_succeed(trial))
        fixture_check(trial->fixture, result);
    if (before->data && memcmp(result->memory.data, before->data, before->bytes) != 0)
        child_reject("it changed %s before it found the zero", result->name);
}

static void state_free(TrialState *state)
{
    for (int i = 0; i <= state->result; i++)
        array_free(&state->array[i]);
    array_free(&state->unchanged);
    for (int r = 0; r < state->callers; r++)
        fenced_free(&state->outcome[r].trace.workspace);
    free(state->outcome);
    free(state->moved);
}

static void call_alone(TrialState *state)
{
    const KernelTrial *trial = state->trial;
    const bool follows = trial->path == ON_TRACED_STORES && trial->is_as_planned &&
                         should_succeed(trial) && blocks_can_follow(trial->plan);
    BlockCursor *blocks = follows ? blocks_open(trial->plan, state->problem) : NULL;
    state->outcome->trace.blocks = blocks;
    call_as_rank(state, NULL);
    blocks_free(blocks);
}

int64_t trial_run(const KernelTrial *trial)
{
    TrialState state = {.trial = trial, .problem = &trial->fixture->problem};
    announce(trial);
    prepare_arrays(&state);
    prepare_calls(&state);
    if (state.problem->ranks)
        link_run_ranks(state.callers, call_as_rank, &state, state.moved);
    else
        call_alone(&state);
    for (int r = 0; r < state.callers; r++)
        check_call(&state, r);
    check_arrays(&state);
    const int64_t transfers = state.outcome->trace.transfers;
    state_free(&state);
    return transfers;
}
