#include "emit/kernels.h"

#include "emit/micro.h"

#include <stdio.h>

typedef struct {
    Text *text;
    Micro micro;
    bool exact;
    const char *function, *scale; /* of a multiplication: multiply_add(alpha * a[0], ...) */
    int indent;                   /* of a loop's body */
} Writer;

static void write_address(Text *text, MicroOperation load)
{
    text_add(text, "b");
    if (load.sliver > 1)
        text_add(text, " + %d * SLIVER_WORDS", load.sliver);
    else if (load.sliver)
        text_add(text, " + SLIVER_WORDS");
    if (load.offset)
        text_add(text, " + %d", load.offset);
}

static void write_operation(void *argument, MicroOperation it)
{
    const Writer *writer = argument;
    if (it.kind == MICRO_PREFETCH) {
        text_line(writer->text, writer->indent, "__builtin_prefetch(a + %d);", it.offset);
    } else if (it.kind == MICRO_MULTIPLY) {
        text_line(writer->text, writer->indent, "c%d_%d = %s(%sa[%d], b%d, c%d_%d);", it.y, it.x,
                  writer->function, writer->scale, it.offset, it.x, it.y, it.x);
    } else {
        text_add(writer->text, "%*sb%d = load(", 4 * writer->indent, "", it.x);
        write_address(writer->text, it);
        text_add(writer->text, ");\n");
    }
}

/* Turns of `terms` terms, for as long as the condition holds. */
static void write_loop(Writer *writer, int indent, int terms, const char *condition)
{
    if (terms == 1)
        text_line(writer->text, indent, "for (; %s; depth--, a += SLIVER, b += SLIVER) {",
                  condition);
    else
        text_line(writer->text, indent,
                  "for (; %s; depth -= %d, a += %d * SLIVER, b += %d * SLIVER) {", condition, terms,
                  terms, terms);
    writer->indent = indent + 1;
    for (int term = 0; term < terms; term++)
        micro_write_term(&writer->micro, term, write_operation, writer);
    text_line(writer->text, indent, "}");
}

/* Fetched all at once, the lines of c would fill the queue of misses and stall the sums. */
static void write_fetching_loop(Writer *writer)
{
    const Micro *micro = &writer->micro;
    text_line(writer->text, 1, "for (int y = 0; y < LINES; y++) {");
    text_line(writer->text, 2, "fetch_line(c[y], %d);", micro->vectors * micro->lanes);
    text_line(writer->text, 2, "const int64_t least = tg_max(depth_after_line(y, depth), %d);",
              micro->unroll);
    write_loop(writer, 2, micro->unroll, "depth >= least");
    text_line(writer->text, 1, "}");
}

/* With `whole_turns`, the depth is known to be a multiple of the unrolling. */
static void write_sums(Writer *writer, bool whole_turns, bool fetches)
{
    char condition[24];
    (void)snprintf(condition, sizeof condition, "depth >= %d", writer->micro.unroll);
    text_add(writer->text, "    vector b0");
    for (int x = 1; x < writer->micro.vectors; x++)
        text_add(writer->text, ", b%d", x);
    text_add(writer->text, ";\n");
    if (fetches)
        write_fetching_loop(writer);
    else
        write_loop(writer, 1, writer->micro.unroll, condition);
    if (writer->micro.unroll > 1 && !whole_turns)
        write_loop(writer, 1, 1, "depth > 0");
}

static void write_multiply_kernel(Writer *writer, int64_t slivers)
{
    Text *text = writer->text;
    const Micro *micro = &writer->micro;
    text_add(text,
             "VECTOR_CODE static void multiply_%" PRId64
             "(int64_t depth, const real *a, const real *b, real alpha,\n"
             "                                   real *const c[LINES])\n{\n",
             slivers);
    for (int y = 0; y < micro->lines; y++) {
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "%s c%d_%d = ", x ? "," : "    vector", y, x);
            text_add(text, writer->exact ? "load(c[%d] + %d)" : "{0}", y, x * micro->lanes);
        }
        text_add(text, ";\n");
    }
    write_sums(writer, false, !writer->exact);
    for (int y = 0; y < micro->lines; y++) {
        text_line(text, 1, "%sline = (vector *)c[%d];", y ? "" : "vector *", y);
        for (int x = 0; x < micro->vectors; x++)
            text_line(text, 1,
                      writer->exact ? "line[%d] = c%d_%d;"
                                    : "line[%d] = multiply_add(alpha, c%d_%d, line[%d]);",
                      x, y, x, x);
    }
    text_add(text, "}\n\n");
}

static void write_substitution(const Writer *writer, int y)
{
    const Micro *micro = &writer->micro;
    for (int x = 0; x < micro->vectors; x++) {
        for (int q = 0; q < y; q++)
            text_line(writer->text, 1, "c%d_%d = multiply_subtract(a[%d], c%d_%d, c%d_%d);", y, x,
                      q * micro->sliver + y, q, x, y, x);
        text_line(writer->text, 1,
                  writer->exact ? "c%d_%d /= DIVISOR(scale[%d] - (vector){0});"
                                : "c%d_%d *= scale[%d];",
                  y, x, y);
    }
}

/* The sums start as the LINES columns of b after `depth`, and are stored back there. */
static void write_column_kernel(Writer *writer, bool solves)
{
    Text *text = writer->text;
    const Micro *micro = &writer->micro;
    for (int y = 0; y < micro->lines; y++) {
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "    vector c%d_%d = load(depth * SLIVER + ", y, x);
            write_address(text, micro_load(micro, x, y));
            text_add(text, ");\n");
        }
    }
    write_sums(writer, micro->lines % micro->unroll == 0, false);
    for (int y = 0; y < micro->lines; y++) {
        if (solves)
            write_substitution(writer, y);
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "    *(vector *)(");
            write_address(text, micro_load(micro, x, y));
            text_add(text, ") = c%d_%d;\n", y, x);
        }
    }
    text_add(text, "}\n\n");
}

/* Takes the kernels, and adds their list. */
static void bind_family(Bindings *bindings, const char *key, Text *kernels, const char *name,
                        int64_t count)
{
    text_add(kernels, "static %s_kernel *const %s_kernels[ACROSS] = {", name, name);
    for (int64_t slivers = 1; slivers <= count; slivers++)
        text_add(kernels, "%s_%" PRId64 "%s", name, slivers, slivers < count ? ", " : "};\n");
    bind_text(bindings, key, kernels);
}

static void bind_solve_kernels(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    Text text = {0};
    Writer writer = {
        &text, micro_describe(problem, blocking, 1), problem->exact_order, "multiply_subtract", "",
        0};
    text_add(&text, "VECTOR_CODE static inline void subtract_columns(int64_t depth, const real *a, "
                    "real *b)\n{\n");
    write_column_kernel(&writer, false);
    for (int64_t slivers = 1; slivers <= blocking->across; slivers++) {
        writer.micro = micro_describe(problem, blocking, slivers);
        writer.micro.prefetch = 0;
        text_add(&text,
                 "VECTOR_CODE static void solve_%" PRId64
                 "(int64_t depth, const real *a, real *b, const real *scale)\n{\n",
                 slivers);
        write_column_kernel(&writer, true);
    }
    bind_family(bindings, "solve_kernels", &text, "solve", blocking->across);
}

void bind_micro_kernels(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    Text text = {0};
    Writer writer = {
        &text, {0}, problem->exact_order, "multiply_add", problem->exact_order ? "alpha * " : "",
        0};
    for (int64_t slivers = 1; slivers <= blocking->across; slivers++) {
        writer.micro = micro_describe(problem, blocking, slivers);
        write_multiply_kernel(&writer, slivers);
    }
    bind_family(bindings, "multiply_kernels", &text, "multiply", blocking->across);
    if (problem->kernel == KERNEL_CHOLESKY)
        bind_solve_kernels(bindings, problem, blocking);
}
