#include "emit/micro_kernels.h"

#include "emit/micro.h"

#include <stdio.h>

typedef struct {
    Text *text;
    Micro micro;
    bool exact;
    const char *function, *scale; /* of a multiplication: multiply_add(alpha * a[0], ...) */
    int indent;                   /* of a loop's body */
    bool divides;                 /* by a diagonal element, and does not multiply by its inverse */
} KernelWriter;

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
    const KernelWriter *writer = argument;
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
static void write_loop(KernelWriter *writer, int indent, int terms, const char *condition)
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

/* Fetched all at once, the lines of a tile would fill the queue of misses and stall the sums. */
static void write_fetching_loop(KernelWriter *writer)
{
    const Micro *micro = &writer->micro;
    text_line(writer->text, 1, "for (int y = 0; y < LINES; y++) {");
    text_line(writer->text, 2, "fetch_line(next[y], %d);", micro->vectors * micro->lanes);
    text_line(writer->text, 2, "const int64_t least = tg_max(depth_after_line(y, depth), %d);",
              micro->unroll);
    write_loop(writer, 2, micro->unroll, "depth >= least");
    text_line(writer->text, 1, "}");
}

/* With `whole_turns`, the depth is known to be a multiple of the unrolling. */
static void write_sums(KernelWriter *writer, bool whole_turns, bool fetches)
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

static void write_multiply_kernel(KernelWriter *writer, int64_t slivers, bool fetches)
{
    Text *text = writer->text;
    const Micro *micro = &writer->micro;
    text_add(
        text,
        "VECTOR_CODE static void multiply_%" PRId64
        "(int64_t depth, const real *a, const real *b, real alpha,\n"
        "                                   real *const c[LINES], real *const next[LINES])\n{\n%s",
        slivers, fetches ? "" : "    (void)next;\n");
    for (int y = 0; y < micro->lines; y++) {
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "%s c%d_%d = ", x ? "," : "    vector", y, x);
            text_add(text, writer->exact ? "load(c[%d] + %d)" : "{0}", y, x * micro->lanes);
        }
        text_add(text, ";\n");
    }
    write_sums(writer, false, fetches);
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

/* What a kernel on LINES columns does after it has subtracted the others. */
typedef enum { SUBTRACT_ONLY, SOLVE_FORWARD, SOLVE_BACKWARD } ColumnWork;

static void write_substitution(const KernelWriter *writer, int y, bool backward)
{
    const Micro *micro = &writer->micro;
    for (int x = 0; x < micro->vectors; x++) {
        for (int q = backward ? micro->lines - 1 : 0; q != y; q += backward ? -1 : 1)
            text_line(writer->text, 1, "c%d_%d = multiply_subtract(a[%d], c%d_%d, c%d_%d);", y, x,
                      q * micro->sliver + y, q, x, y, x);
        text_line(writer->text, 1,
                  writer->exact     ? "c%d_%d /= DIVISOR(scale[%d] - (vector){0});"
                  : writer->divides ? "c%d_%d /= scale[%d];"
                                    : "c%d_%d *= scale[%d];",
                  y, x, y);
    }
}

/* The sums start as the kernel's own columns of b, and are stored back there. */
static void write_column_kernel(KernelWriter *writer, ColumnWork work)
{
    Text *text = writer->text;
    const Micro *micro = &writer->micro;
    const bool backward = work == SOLVE_BACKWARD;
    for (int y = 0; y < micro->lines; y++) {
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "    vector c%d_%d = load(%s", y, x,
                     backward ? "" : "depth * SLIVER + ");
            write_address(text, micro_load(micro, x, y));
            text_add(text, ");\n");
        }
    }
    if (backward)
        text_add(text, "    const int64_t passed = (LINES + depth) * SLIVER;\n"
                       "    a += LINES * SLIVER, b += LINES * SLIVER;\n");
    write_sums(writer, micro->lines % micro->unroll == 0, false);
    if (backward)
        text_line(text, 1, "a -= passed, b -= passed;");
    for (int step = 0; step < micro->lines; step++) {
        const int y = backward ? micro->lines - 1 - step : step;
        if (work != SUBTRACT_ONLY)
            write_substitution(writer, y, backward);
        for (int x = 0; x < micro->vectors; x++) {
            text_add(text, "    *(vector *)(");
            write_address(text, micro_load(micro, x, y));
            text_add(text, ") = c%d_%d;\n", y, x);
        }
    }
    text_add(text, "}\n\n");
}

static void write_list(Text *text, const char *type, const char *name, int64_t count)
{
    text_add(text, "static %s *const %s_kernels[ACROSS] = {", type, name);
    for (int64_t slivers = 1; slivers <= count; slivers++)
        text_add(text, "%s_%" PRId64 "%s", name, slivers, slivers < count ? ", " : "};\n\n");
}

static void write_solve_kernels(KernelWriter *writer, const Problem *problem,
                                const Blocking *blocking, ColumnWork work)
{
    const char *name = work == SOLVE_FORWARD ? "forward" : "backward";
    for (int64_t slivers = 1; slivers <= blocking->across; slivers++) {
        writer->micro = micro_describe(problem, blocking, slivers);
        writer->micro.prefetch = 0;
        text_add(writer->text,
                 "VECTOR_CODE static void %s_%" PRId64
                 "(int64_t depth, const real *a, real *b, const real *scale)\n{\n",
                 name, slivers);
        write_column_kernel(writer, work);
    }
    write_list(writer->text, "solve_kernel", name, blocking->across);
}

static void bind_solve_kernels(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    Text text = {0};
    KernelWriter writer = {
        &text, micro_describe(problem, blocking, 1),  problem->exact_order, "multiply_subtract",
        "",    .divides = is_set(bindings, "divides")};
    if (is_set(bindings, "factors")) {
        text_add(&text,
                 "VECTOR_CODE static inline void subtract_columns(int64_t depth, const real *a, "
                 "real *b)\n{\n");
        write_column_kernel(&writer, SUBTRACT_ONLY);
    }
    if (is_set(bindings, "forward"))
        write_solve_kernels(&writer, problem, blocking, SOLVE_FORWARD);
    if (is_set(bindings, "backward"))
        write_solve_kernels(&writer, problem, blocking, SOLVE_BACKWARD);
    bind_text(bindings, "solve_kernels", &text);
}

void bind_micro_kernels(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    Text text = {0};
    KernelWriter writer = {&text,
                           {0},
                           problem->exact_order,
                           "multiply_add",
                           problem->exact_order ? "alpha * " : "",
                           .divides = false};
    for (int64_t slivers = 1; slivers <= blocking->across; slivers++) {
        writer.micro = micro_describe(problem, blocking, slivers);
        write_multiply_kernel(&writer, slivers,
                              !problem->exact_order && !is_set(bindings, "along_lines"));
    }
    write_list(&text, "multiply_kernel", "multiply", blocking->across);
    bind_text(bindings, "multiply_kernels", &text);
    bind_solve_kernels(bindings, problem, blocking);
}
