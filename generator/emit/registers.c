#include "emit/registers.h"

/* The lanes of x and y that the `half`-th of a pair takes, when they swap blocks of `size`. */
static void write_swap(Text *text, int lanes, int size, int half)
{
    for (int lane = 0; lane < lanes; lane++)
        text_add(text, ", %d", (lane & size ? lanes : 0) + (lane & ~size) + half * size);
}

void bind_transposition(Bindings *bindings, const Blocking *blocking)
{
    Text text = {0};
    int lanes = (int)blocking->lanes;
    for (int size = 1; size < lanes; size *= 2) {
        text_add(&text, "#pragma GCC unroll %d\n", lanes / 2);
        text_line(&text, 1, "for (int pair = 0; pair < LANES / 2; pair++) {");
        text_line(&text, 2, "const int i = pair / %d * %d + pair %% %d;", size, 2 * size, size);
        text_line(&text, 2, "const vector x = v[i], y = v[i + %d];", size);
        for (int half = 0; half < 2; half++) {
            text_add(&text,
                     half ? "        v[i + %d] = SHUFFLE(x, y" : "        v[i] = SHUFFLE(x, y",
                     size);
            write_swap(&text, lanes, size, half);
            text_add(&text, ");\n");
        }
        text_line(&text, 1, "}");
    }
    bind_text(bindings, "swaps", &text);
}

/* Where element (u, v) of a block of k single rows is resident. */
static int resident_index(int k, int u, int v, bool by_columns)
{
    return by_columns ? v * (k - 1) - v * (v - 1) / 2 + u - v - 1 : u * (u - 1) / 2 + v;
}

static void write_block_loop(Text *text, int k, bool by_columns, bool exact)
{
    text_line(text, 1, "for (int64_t p = terms.first; p < span_end(terms) && !job->status;) {");
    text_line(text, 2,
              "const int64_t columns = view_terms(job, p, span_end(terms)), ld = group[0].ld[0];");
    text_line(text, 2, "for (int64_t i = 0; i < columns; i++) {");
    for (int u = 0; u < k; u++)
        text_line(text, 3, "const real a%d = group[%d].panel[0][i * ld];", u, u);
    for (int u = 1; u < k; u++)
        for (int v = 0; v < u; v++)
            text_line(text, 3, "c%d_%d += %s(alpha * a%d * a%d);", u, v, exact ? "UNFUSED" : "",
                      by_columns ? v : u, by_columns ? u : v);
    text_line(text, 2, "}");
    text_line(text, 2, "p += columns;");
    text_line(text, 1, "}");
}

static void write_block(Text *text, int k, bool by_columns, bool exact)
{
    text_add(text,
             "%sVECTOR_CODE static void stream_%d_rows(struct job *job, struct span terms)\n{\n",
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
    write_block_loop(text, k, by_columns, exact);
    for (int u = 1; u < k; u++)
        for (int v = 0; v < u; v++)
            text_line(text, 1, "c[%d] = c%d_%d;", resident_index(k, u, v, by_columns), u, v);
    text_line(text, 1, "report(job, %d * terms.count);", k * (k - 1) / 2);
    text_line(text, 0, "}");
}

static bool has_blocks_of_single_rows(const Plan *plan, int k)
{
    for (size_t i = 0; i < plan->update_count; i++) {
        const Update *update = &plan->updates[i];
        if (update->head > 0 && design_zones(&update->design) == k &&
            update->head <= update->design.groups)
            return true;
    }
    return false;
}

void bind_unrolled_blocks(Bindings *bindings, const Plan *plan)
{
    Text blocks = {0}, cases = {0};
    for (int k = 2; plan->blocking.method == METHOD_COLUMNS && plan->blocking.form == PANEL_PLAIN &&
                    !plan->problem.compact && triangle(k) <= MOST_UNROLLED_WORDS;
         k++) {
        if (!has_blocks_of_single_rows(plan, k))
            continue;
        write_block(&blocks, k, is_set(bindings, "result_by_columns"), plan->problem.exact_order);
        text_line(&cases, 1, "case %d:", k);
        text_line(&cases, 2, "stream_%d_rows(job, terms);", k);
        text_line(&cases, 2, "return true;");
    }
    bind_flag(bindings, "unrolled", blocks.length > 0);
    bind_text(bindings, "unrolled_blocks", &blocks);
    bind_text(bindings, "unrolled_cases", &cases);
}
