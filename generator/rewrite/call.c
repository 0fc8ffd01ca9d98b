#include "rewrite/call.h"

#include "base/memory.h"
#include "rewrite/guard/condition.h"
#include "rewrite/guard/overlap.h"

#include <stdlib.h>

static void add_coefficient(Text *text, Coefficient coefficient)
{
    const Node *node = coefficient.scale.node;
    char *scale = node ? node_text(node) : string_format("%d", !coefficient.zero);
    bool converts =
        node && (node->type.class != CLASS_REAL || node->type.bits != 64 || node->implicit);
    bool enclosed =
        node && node->child[0] && (converts || coefficient.negative || coefficient.scale.divides);
    text_add(text, "%s%s%s%s%s%s", coefficient.negative ? "-" : "",
             coefficient.scale.divides ? "1 / " : "", converts ? "(double)" : "",
             enclosed ? "(" : "", scale, enclosed ? ")" : "");
    free(scale);
}

/* The array, and its stride. */
static void add_operand(Text *text, const Array *array)
{
    char *base = node_text(array->base), *stride = array->is_flat ? node_text(array->stride) : NULL;
    if (stride)
        text_add(text, "%s, (long long)(%s)", base, stride);
    else
        text_add(text, "%s, (long long)(sizeof %s[0] / sizeof %s[0][0])", base, base, base);
    free(stride);
    free(base);
}

static void add_arguments(const Match *match, Text *arguments)
{
    const bool scales = match->kernel->scales;
    if (scales) {
        add_coefficient(arguments, match->alpha);
        text_add(arguments, ", ");
    }
    if (match->source != match->result) {
        add_operand(arguments, match->source);
        text_add(arguments, ",\n");
    }
    if (scales) {
        add_coefficient(arguments, match->beta);
        text_add(arguments, ", ");
    }
    add_operand(arguments, match->result);
}

static void describe(const Match *match, Text *text)
{
    char *source = node_text(match->source->base), *result = node_text(match->result->base);
    const char *half = match->upper ? "upper" : "lower";
    if (!match->kernel->scales) {
        text_add(text, "%s of %s, into the %s triangle of %s", match->kernel->name, source, half,
                 result);
    } else {
        text_add(text, "%s of %s%s·%s%s into the %s triangle of %s, alpha = ", match->kernel->name,
                 source, match->arrays.transposed ? "ᵀ" : "", source,
                 match->arrays.transposed ? "" : "ᵀ", half, result);
        add_coefficient(text, match->alpha);
        text_add(text, ", beta = ");
        add_coefficient(text, match->beta);
    }
    free(source);
    free(result);
}

static void guard_sizes(const SizeReads *sizes, Replacement *replacement)
{
    for (const SizeRead *it = sizes->at; it < sizes->at + sizes->count; it++) {
        char *name = node_text(it->size);
        settings_add(&replacement->sizes, name, it->value);
        condition_add(&replacement->conditions, "%s == %" PRId64, name, it->value);
        free(name);
    }
}

/* These follow the sizes, since only at those sizes are the loops sure to evaluate the arguments.
 */
static void guard_overlaps(const SizeReads *sizes, const Match *match, Text *guard)
{
    const Node *arguments[] = {match->result->base,     match->result->stride,
                               match->source->base,     match->source->stride,
                               match->alpha.scale.node, match->beta.scale.node};
    Text result = {0};
    add_operand(&result, match->result);
    for (size_t i = 0; i < sizes->count; i++)
        guard_outside_result(sizes->at[i].size, text_string(&result), guard);
    for (size_t i = 0; i < COUNT_OF(arguments); i++)
        guard_outside_result(arguments[i], text_string(&result), guard);
    text_free(&result);
}

void call_describe(const SizeReads *sizes, const Match *match, Replacement *replacement)
{
    guard_sizes(sizes, replacement);
    guard_overlaps(sizes, match, &replacement->conditions);
    add_arguments(match, &replacement->arguments);
    describe(match, &replacement->recognised);
    replacement->arrays = match->arrays;
}
