#include "emit/registers.h"

static void write_accumulators(Text *text, int lines, int vectors)
{
    for (int y = 0; y < lines; y++) {
        text_add(text, "    vector");
        for (int x = 0; x < vectors; x++)
            text_add(text, "%s c%d_%d = {0}", x ? "," : "", y, x);
        text_add(text, ";\n");
    }
}

static void write_micro_kernel(Text *text, int lines, int vectors)
{
    write_accumulators(text, lines, vectors);
    text_line(text, 1, "for (int64_t p = 0; p < depth; p++, a += SLIVER, b += SLIVER) {");
    for (int x = 0; x < vectors; x++)
        text_line(text, 2, "const vector b%d = ((const vector *)b)[%d];", x, x);
    for (int y = 0; y < lines; y++)
        for (int x = 0; x < vectors; x++)
            text_line(text, 2, "c%d_%d = multiply_add(a[%d], b%d, c%d_%d);", y, x, y, x, y, x);
    text_line(text, 1, "}");
    for (int y = 0; y < lines; y++) {
        text_line(text, 1, "%sline = (vector *)c[%d];", y ? "" : "vector *", y);
        for (int x = 0; x < vectors; x++)
            text_line(text, 1, "line[%d] = multiply_add(alpha, c%d_%d, line[%d]);", x, y, x, x);
    }
}

/* Interleaves one half of two vectors. Compilers turn this into a shuffle. */
static void write_zip(Text *text, int lanes, int half)
{
    text_add(text, "(vector){");
    for (int lane = half * lanes / 2; lane < (half + 1) * lanes / 2; lane++)
        text_add(text, "%sx[%d], y[%d]",
                 lane % (lanes / 2) == 0 ? ""
                 : lane % 4              ? ", "
                                         : ",\n                                ",
                 lane, lane);
    text_add(text, "};\n");
}

static void write_zips(Text *text, int lanes)
{
    for (int half = 0; half < 2; half++) {
        text_add(text, "            next[%s] = ", half ? "2 * i + 1" : "2 * i");
        write_zip(text, lanes, half);
    }
}

void bind_micro_kernel(Bindings *bindings, const Layout *layout)
{
    Text text = {0};
    write_micro_kernel(&text, (int)layout->lines, (int)(layout->sliver / layout->lanes));
    bind_text(bindings, "micro_kernel", &text);
    if (layout->lanes > 1)
        write_zips(&text, (int)layout->lanes);
    bind_text(bindings, "zips", &text);
}

/* Where element (u, v) of a block of k single rows is resident. */
static int resident_index(int k, int u, int v, bool by_columns)
{
    return by_columns ? v * (k - 1) - v * (v - 1) / 2 + u - v - 1 : u * (u - 1) / 2 + v;
}

static void write_block_loop(Text *text, int k)
{
    text_line(text, 1, "for (int64_t p = job->first; p < job->last && !job->status;) {");
    text_line(text, 2, "const int64_t columns = view_columns(job, p), ld = group[0].ld;");
    text_line(text, 2, "for (int64_t i = 0; i < columns; i++) {");
    for (int u = 0; u < k; u++)
        text_line(text, 3, "const real a%d = group[%d].panel[i * ld];", u, u);
    for (int u = 1; u < k; u++)
        for (int v = 0; v < u; v++)
            text_line(text, 3, "c%d_%d += alpha * a%d * a%d;", u, v, u, v);
    text_line(text, 2, "}");
    text_line(text, 2, "p += columns;");
    text_line(text, 1, "}");
}

static void write_block(Text *text, int k, bool by_columns)
{
    text_add(text, "%sVECTOR_CODE static void stream_%d_rows(struct job *job)\n{\n",
             text->length ? "\n" : "", k);
    text_line(text, 1, "const struct group *group = job->block.group;");
    text_line(text, 1, "real *c = job->block.resident, alpha = job->alpha;");
    for (int u = 1; u < k; u++) {
        text_add(text, "    real");
        for (int v = 0; v < u; v++)
            text_add(text, "%s c%d_%d = c[%d]", v ? "," : "", u, v,
                     resident_index(k, u, v, by_columns));
        text_add(text, ";\n");
    }
    write_block_loop(text, k);
    for (int u = 1; u < k; u++)
        for (int v = 0; v < u; v++)
            text_line(text, 1, "c[%d] = c%d_%d;", resident_index(k, u, v, by_columns), u, v);
    text_line(text, 0, "}");
}

static bool has_blocks_of_single_rows(const Plan *plan, int k)
{
    for (size_t i = 0; i < plan->update_count; i++) {
        const Update *update = &plan->updates[i];
        if (update->design.zones == k && update->head <= update->design.groups)
            return true;
    }
    return false;
}

void bind_unrolled_blocks(Bindings *bindings, const Plan *plan)
{
    Text blocks = {0}, cases = {0};
    for (int k = 2; plan->layout.panel == 1 && triangle(k) <= plan->problem.target->registers;
         k++) {
        if (!has_blocks_of_single_rows(plan, k))
            continue;
        write_block(&blocks, k, problem_result_by_columns(&plan->problem));
        text_line(&cases, 1, "case %d:", k);
        text_line(&cases, 2, "stream_%d_rows(job);", k);
        text_line(&cases, 2, "return true;");
    }
    bind_flag(bindings, "unrolled", blocks.length > 0);
    bind_text(bindings, "unrolled_blocks", &blocks);
    bind_text(bindings, "unrolled_cases", &cases);
}
