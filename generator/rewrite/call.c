#include "rewrite/call.h"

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

/* A condition on the type too, in case the file is built with other flags after all. */
static void add_operand(Replacement *replacement, const Array *array)
{
    char *base = node_text(array->base), *stride = array->is_flat ? node_text(array->stride) : NULL;
    text_line(&replacement->conditions, 0, "sizeof %s[0]%s == sizeof(%s)", base,
              stride ? "" : "[0]", array->type.name);
    if (stride)
        text_add(&replacement->arguments, "%s, (long long)(%s)", base, stride);
    else
        text_add(&replacement->arguments, "%s, (long long)(sizeof %s[0] / sizeof %s[0][0])", base,
                 base, base);
    free(stride);
    free(base);
}

static void add_arguments(const Match *match, Replacement *replacement)
{
    Text *arguments = &replacement->arguments;
    bool syrk = match->kernel == KERNEL_SYRK;
    if (syrk) {
        add_coefficient(arguments, match->alpha);
        text_add(arguments, ", ");
    }
    if (match->source != match->result) {
        add_operand(replacement, match->source);
        text_add(arguments, ",\n");
    }
    if (syrk) {
        add_coefficient(arguments, match->beta);
        text_add(arguments, ", ");
    }
    add_operand(replacement, match->result);
}

static void describe(const Match *match, Text *text)
{
    char *source = node_text(match->source->base), *result = node_text(match->result->base);
    const char *half = match->upper ? "upper" : "lower";
    if (match->kernel == KERNEL_CHOLESKY) {
        text_add(text, "cholesky of %s, into the %s triangle of %s", source, half, result);
    } else {
        text_add(text, "syrk of %s%s·%s%s into the %s triangle of %s, alpha = ", source,
                 match->inlay.transposed ? "ᵀ" : "", source, match->inlay.transposed ? "" : "ᵀ",
                 half, result);
        add_coefficient(text, match->alpha);
        text_add(text, ", beta = ");
        add_coefficient(text, match->beta);
    }
    free(source);
    free(result);
}

void call_describe(const File *file, const Match *match, Replacement *replacement)
{
    const Settings *sizes = &replacement->sizes;
    for (const Setting *size = sizes->at; size < sizes->at + sizes->count; size++)
        text_line(&replacement->conditions, 0, "%s == %" PRId64, size->name, size->value);
    macros_add_numbers(&file->macros, &file->tokens, replacement->site, &replacement->conditions);
    add_arguments(match, replacement);
    describe(match, &replacement->recognised);
    replacement->inlay = match->inlay;
}
