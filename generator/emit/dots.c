/* The triangle is cut into strips of rows. Each is a triangle block on the diagonal, which loads a
 * vector of each row for all of their pairs, and tiles to its left. */
#include "emit/dots.h"

#include "base/integer.h"

/* A triangle has no columns of its own. */
typedef struct {
    int rows, columns;
} DotShape;

enum { LARGEST_SIDE = 8 };

typedef struct {
    Text functions, calls;
    bool written[LARGEST_SIDE + 1][LARGEST_SIDE + 1];
} Dots;

static int columns_in_row(DotShape shape, int y)
{
    return shape.columns ? shape.columns : y + 1;
}

static void write_name(Text *text, DotShape shape)
{
    text_add(text, shape.columns ? "dot_tile_%dx%d" : "dot_triangle_%d", shape.rows, shape.columns);
}

static void write_loop(Text *text, DotShape shape)
{
    char other = shape.columns ? 'b' : 'a';
    text_line(text, 1, "for (int64_t p = 0; p < depth; p += LANES) {");
    for (int x = 0; x < shape.columns; x++)
        text_line(text, 2, "const vector b%d = load(b + %d * ld + p);", x, x);
    for (int y = 0; y < shape.rows; y++) {
        text_line(text, 2, "const vector a%d = load(a + %d * ld + p);", y, y);
        for (int x = 0; x < columns_in_row(shape, y); x++)
            text_line(text, 2, "c%d_%d = add_product(a%d, %c%d, c%d_%d);", y, x, y, other, x, y, x);
    }
    text_line(text, 1, "}");
}

static void write_function(Text *text, DotShape shape)
{
    /* Its short loop is several percent slower at some addresses. */
    text_add(text, "VECTOR_CODE __attribute__((aligned(64))) static void\n");
    write_name(text, shape);
    text_add(text, "(const struct dots *dots, int i%s)\n{\n", shape.columns ? ", int j" : "");
    text_line(text, 1, "const int64_t depth = dots->depth, ld = dots->ld;");
    text_line(text, 1, "const real *a = dots->panel + i * ld%s;",
              shape.columns ? ", *b = dots->panel + j * ld" : "");
    for (int y = 0; y < shape.rows; y++) {
        for (int x = 0; x < columns_in_row(shape, y); x++)
            text_add(text, "%s c%d_%d = {0}", x ? "," : "    vector", y, x);
        text_add(text, ";\n");
    }
    write_loop(text, shape);
    for (int y = 0; y < shape.rows; y++)
        for (int x = 0; x < columns_in_row(shape, y); x++)
            text_line(text, 1, "add_dot(dots, i + %d, %c + %d, c%d_%d);", y,
                      shape.columns ? 'j' : 'i', x, y, x);
    text_add(text, "}\n\n");
}

static void add_call(Dots *dots, DotShape shape, int row, int column)
{
    if (!dots->written[shape.rows][shape.columns])
        write_function(&dots->functions, shape);
    dots->written[shape.rows][shape.columns] = true;
    text_add(&dots->calls, "    ");
    write_name(&dots->calls, shape);
    text_add(&dots->calls, shape.columns ? "(&dots, %d, %d);\n" : "(&dots, %d);\n", row, column);
}

/* Where the part that begins at `done` ends, if `total` is cut evenly into parts of at most `most`.
 */
static int even_cut(int done, int total, int most)
{
    return done + (int)ceil_div(total - done, ceil_div(total - done, most));
}

void bind_dots(Bindings *bindings, const Problem *problem)
{
    int registers = problem->target->registers, n = (int)problem->n, side = 1;
    while (side < LARGEST_SIDE && triangle(side + 1) + side + 1 <= registers)
        side++;
    Dots dots = {0};
    for (int top = 0, bottom = 0; top < n; top = bottom) {
        bottom = top + (top || n % side == 0 ? side : n % side);
        add_call(&dots, (DotShape){bottom - top, 0}, top, top);
        for (int left = 0, right = 0; left < top; left = right) {
            right = even_cut(left, top, (registers - 1) / (side + 1));
            add_call(&dots, (DotShape){side, right - left}, top, left);
        }
    }
    bind_flag(bindings, "dots", true);
    bind_text(bindings, "dot_functions", &dots.functions);
    bind_text(bindings, "dot_calls", &dots.calls);
}
