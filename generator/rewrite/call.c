#include "rewrite/call.h"

#include "base/memory.h"
#include "rewrite/guard/condition.h"
#include "rewrite/guard/overlap.h"
#include "rewrite/guard/sizes.h"

#include <stdlib.h>

enum { FRAMES = MOST_OPERANDS + 3 };

static const Frame *frame_at(const Match *match, int index)
{
    const Frame *const others[] = {&match->result, &match->diagonal, &match->centres};
    return index < MOST_OPERANDS ? &match->operand[index] : others[index - MOST_OPERANDS];
}

static bool is_used(const Match *match, const Array *array)
{
    for (int i = 0; i < FRAMES; i++)
        if (frame_at(match, i)->array == array)
            return true;
    return false;
}

bool call_prepare(const Scop *scop, Pool *pool, const Match *match, Call *call)
{
    *call = (Call){match, scop, allocate(scop->array_count, sizeof(isl_pw_aff *))};
    for (size_t i = 0; i < scop->array_count; i++) {
        const Array *array = scop->array[i];
        Box box;
        if (!is_used(match, array) || array->kind == ARRAY_ROWS)
            continue;
        if (!box_around(pool, isl_set_copy(array->touched), &box))
            return false;
        call->span[i] = box.length;
    }
    for (size_t i = 0; i < scop->array_count; i++)
        if (call->span[i] && scop->array[i]->kind == ARRAY_FLAT)
            sizes_require(scop->sizes,
                          isl_pw_aff_ge_set(isl_pw_aff_copy(scop->array[i]->stride_value),
                                            isl_pw_aff_copy(call->span[i])));
    return true;
}

void call_free(Call *call)
{
    free(call->span);
}

static void add_coefficient(Text *text, Coefficient coefficient)
{
    const Node *node = coefficient.scale.node;
    char *scale = node ? node_text(node) : string_format("%d", !coefficient.zero);
    bool converts = node && (node->type.class != CLASS_REAL || node->type.bits != 64);
    bool enclosed =
        node && node->child[0] && (converts || coefficient.negative || coefficient.scale.divides);
    text_add(text, "%s%s%s%s%s%s", coefficient.negative ? "-" : "",
             coefficient.scale.divides ? "1 / " : "", converts ? "(double)" : "",
             enclosed ? "(" : "", scale, enclosed ? ")" : "");
    free(scale);
}

static void add_function(Text *text, const Call *call, isl_pw_aff *function, const char *after)
{
    char *code = function_code(call->scop->sizes, function);
    text_add(text, "%s%s", code, after);
    free(code);
}

static void add_grid_stride(Text *text, const Array *array)
{
    char *base = node_text(array->base);
    text_add(text,
             array->base->kind == NODE_CHOICE ? "(long long)(sizeof (%s)[0] / sizeof (%s)[0][0])"
                                              : "(long long)(sizeof %s[0] / sizeof %s[0][0])",
             base, base);
    free(base);
}

static void add_array(Text *text, const Call *call, const Frame *frame)
{
    const Array *array = frame->array;
    if (!array) {
        text_add(text, PREFIX_MARK "NO_ARRAY");
        return;
    }
    char *base = node_text(array->base);
    text_add(text, PREFIX_MARK "%s(%s, ", array->kind == ARRAY_ROWS ? "BY_POINTERS" : "STRIDED",
             base);
    if (array->kind == ARRAY_FLAT)
        add_function(text, call, array->stride_value, "");
    else if (array->kind == ARRAY_GRID)
        add_grid_stride(text, array);
    text_add(text, "%s", array->kind == ARRAY_ROWS ? "" : ", ");
    add_function(text, call, frame->line, ", ");
    add_function(text, call, frame->position, frame->by_columns ? ", 1)" : ", 0)");
    free(base);
}

static bool starts_from(const Match *match, bool other_half)
{
    const Frame *start = match_start(match);
    return start->array == match->result.array &&
           (start->by_columns != match->result.by_columns) == other_half;
}

static void add_form(Text *text, const Match *match)
{
    const struct {
        bool is_set;
        const char *name;
    } flags[] = {{starts_from(match, false), "IN_PLACE"},
                 {starts_from(match, true), "OTHER_HALF"},
                 {match->above == ABOVE_MIRROR, "MIRROR"},
                 {match->above == ABOVE_ZEROS, "ZEROS"},
                 {match->above == ABOVE_OWN, "BOTH_HALVES"},
                 {match->is_unit, "UNIT"},
                 {match->has_tests, "TESTS"},
                 {match->tests_sign, "TESTS_SIGN"}};
    const size_t before = text->length;
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i].is_set)
            text_add(text, "%s" PREFIX_MARK "NEST_%s", text->length > before ? " | " : "",
                     flags[i].name);
    text_add(text, "%s", text->length > before ? "" : "0");
}

/* A sum is above each threshold, and is NaN if one of them is. */
static void add_bound(Text *text, const Match *match)
{
    for (size_t i = 0; i < match->threshold_count; i++) {
        char *code = node_text(match->threshold[i].node);
        if (match->threshold[i].is_for_root)
            text_add(text, "%s(double)(%s) * (double)(%s)", i ? " + " : "", code, code);
        else
            text_add(text, "%s__builtin_fabs((double)(%s))", i ? " + " : "", code);
        free(code);
    }
    text_add(text, "%s", match->threshold_count ? "" : "0");
}

void call_arguments(const Call *call, Text *arguments)
{
    const Match *match = call->match;
    const int sources = kernel_result(match->kernel);
    const Frame none = {0}, *const frames[] = {&match->result, match_start(match),
                                               sources > 0 ? &match->operand[0] : &none,
                                               sources > 1 ? &match->operand[1] : &none,
                                               match->diagonal.array ? &match->diagonal
                                                                     : &match->centres};
    add_function(arguments, call, match->n, ", ");
    add_function(arguments, call, match->m, ", ");
    add_form(arguments, match);
    text_add(arguments, ", ");
    add_coefficient(arguments, match->alpha);
    text_add(arguments, ", ");
    add_coefficient(arguments, match->beta);
    text_add(arguments, ", ");
    add_bound(arguments, match);
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        text_add(arguments, frames[i]->array ? ",\n" : ", ");
        add_array(arguments, call, frames[i]);
    }
}

static void guard_grid(const Call *call, const Array *array, isl_pw_aff *span, Text *guard)
{
    Text stride = {0};
    add_grid_stride(&stride, array);
    char *length = function_code(call->scop->sizes, span);
    condition_add(guard, "%s >= (%s)", text_string(&stride), length);
    if (array->extent)
        condition_add(guard, "%s == %" PRId64, text_string(&stride), array->extent);
    free(length);
    text_free(&stride);
}

static void guard_outside(const Call *call, const char *written, Text *guard)
{
    const Match *match = call->match;
    const Sizes *sizes = call->scop->sizes;
    for (const NestSize *it = sizes->at; it < sizes->at + sizes->count; it++)
        if (size_is_read(it))
            guard_outside_result(it->node, written, guard);
    for (size_t i = 0; i < call->scop->array_count; i++)
        if (is_used(match, call->scop->array[i]))
            guard_outside_result(call->scop->array[i]->base, written, guard);
    for (size_t i = 0; i < match->threshold_count; i++)
        guard_outside_result(match->threshold[i].node, written, guard);
    guard_outside_result(match->alpha.scale.node, written, guard);
    guard_outside_result(match->beta.scale.node, written, guard);
}

static void guard_outside_frame(const Call *call, const Frame *frame, isl_pw_aff *columns,
                                const char *shape, Text *guard)
{
    Text written = {0};
    add_array(&written, call, frame);
    text_add(&written, ", ");
    add_function(&written, call, call->match->n, ", ");
    if (columns)
        add_function(&written, call, columns, "");
    text_add(&written, "%s, " PREFIX_MARK "NEST_%s", columns ? "" : "1", shape);
    guard_outside(call, text_string(&written), guard);
    text_free(&written);
}

void call_guard(const Call *call, Text *guard)
{
    const Match *match = call->match;
    const bool is_symmetric = match_is_symmetric(match);
    for (size_t i = 0; i < call->scop->array_count; i++)
        if (call->span[i] && call->scop->array[i]->kind == ARRAY_GRID)
            guard_grid(call, call->scop->array[i], call->span[i], guard);
    guard_outside_frame(call, &match->result, is_symmetric ? match->n : match->m,
                        !is_symmetric || match->above != ABOVE_NOTHING ? "RECTANGLE"
                        : match->diagonal.array                        ? "STRICT"
                                                                       : "TRIANGLE",
                        guard);
    if (match->diagonal.array)
        guard_outside_frame(call, &match->diagonal, NULL, "RECTANGLE", guard);
}

static void add_name(Text *text, const Frame *frame, const char *before, bool transposed)
{
    if (!frame->array)
        return;
    char *name = node_text(frame->array->base);
    text_add(text, "%s%s%s", before, name, transposed ? "ᵀ" : "");
    free(name);
}

static void describe_sources(const Match *match, Text *text)
{
    const Frame *first = &match->operand[0], *second = &match->operand[1];
    const bool is_weighted = kernel_weights(match->kernel) >= 0;
    if (match->kernel->depth == SIZE_M) {
        add_name(text, first, " of ", first->by_columns);
        if (is_weighted)
            add_name(text, second, "·diag ", false);
        second = is_weighted || kernel_result(match->kernel) == 1 ? first : second;
        add_name(text, second, "·", !second->by_columns);
        add_name(text, &match->centres, " centred on ", false);
        return;
    }
    add_name(text, first, " of ", false);
    if (kernel_has_m(match->kernel))
        add_name(text, second, match->is_unit ? ", with a unit diagonal, and " : " and ", false);
}

void call_describe(const Match *match, Text *text)
{
    static const char *const above[] = {[ABOVE_NOTHING] = "",
                                        [ABOVE_ZEROS] = ", with zeros in the other",
                                        [ABOVE_MIRROR] = " and its mirror image",
                                        [ABOVE_OWN] = " and the other"};
    text_add(text, "%s", match->kernel->name);
    describe_sources(match, text);
    add_name(text, &match->result,
             !match_is_symmetric(match) ? " into "
             : match->result.by_columns ? " into the upper triangle of "
                                        : " into the lower triangle of ",
             false);
    text_add(text, "%s", above[match->above]);
    add_name(text, &match->diagonal, ", with its diagonal in ", false);
    text_add(text, "%s", match->has_tests ? ", if each pivot passes its test" : "");
    if (!match->kernel->scales)
        return;
    text_add(text, ", alpha = ");
    add_coefficient(text, match->alpha);
    text_add(text, ", beta = ");
    add_coefficient(text, match->beta);
}
