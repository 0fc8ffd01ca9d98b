#include "emit/template.h"

#include "unit.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static char *render(const char *source)
{
    Bindings bindings = {0};
    bind_integer(&bindings, "n", 7);
    bind_flag(&bindings, "threads", true);
    bind_flag(&bindings, "ranks", false);
    bind_format(&bindings, "routines", "a $n$\nb\n");
    char *text = template_render(source, &bindings);
    bindings_free(&bindings);
    return text;
}

static void assert_renders(const char *source, const char *expected)
{
    char *text = render(source);
    assert_string_equal(text, expected);
    free(text);
}

static void bind_misspelt(const char *name)
{
    bind_flag(&(Bindings){0}, name, false);
}

static void render_only(const char *source)
{
    free(render(source));
}

/* A mistake ends the program, so a child makes it. */
static void assert_fatal(void (*mistake)(const char *), const char *text, const char *phrase)
{
    int channel[2], status = 0;
    char message[512] = {0};
    assert_int_equal(pipe(channel), 0);
    const pid_t child = fork();
    if (child == 0) {
        dup2(channel[1], STDERR_FILENO);
        mistake(text);
        _exit(0);
    }
    close(channel[1]);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_not_equal(status, 0);
    assert_true(read(channel[0], message, sizeof message - 1) > 0);
    close(channel[0]);
    assert_contains(message, phrase);
}

TEST(values_are_inserted_once)
{
    assert_renders("x[$n$] = $n$;\n//@insert routines\n", "x[7] = 7;\na $n$\nb\n");
    assert_renders("$threads$ $ranks$\n", "true false\n");
}

TEST(conditions_nest)
{
    assert_renders("//@if threads\n1\n//@if ranks\n2\n//@else\n3\n//@end\n//@else\n4\n//@end\n",
                   "1\n3\n");
    assert_renders("//@if ranks\n1\n//@elif threads\n2\n//@elif n\n3\n//@else\n$m$\n//@end\n",
                   "2\n");
}

TEST(and_binds_tighter_than_or)
{
    assert_renders("//@if threads || ranks && !threads\n1\n//@end\n", "1\n");
    assert_renders("//@if ranks && threads || !threads\n1\n//@end\n2\n", "2\n");
}

TEST(a_misspelt_name_is_fatal_wherever_it_stands)
{
    assert_fatal(bind_misspelt, "thread", "thread");
    assert_fatal(render_only, "//@if thread\n//@end\n", "thread");
    assert_fatal(render_only, "//@if threads || rank\n//@end\n", "rank");
    assert_fatal(render_only, "//@if ranks\n//@if thread\n//@end\n//@end\n", "thread");
    assert_fatal(render_only, "//@if ranks\n$pannel$\n//@end\n", "pannel");
    assert_fatal(render_only, "//@if ranks\n//@insert routine\n//@end\n", "routine");
}

TEST(other_mistakes_are_fatal)
{
    assert_fatal(render_only, "$panel$\n", "panel");
    assert_fatal(render_only, "//@include block/none.c.in\n", "block/none.c.in");
    assert_fatal(render_only, "//@fi threads\n", "internal error");
    assert_fatal(render_only, "//@if threads\n", "internal error");
    assert_fatal(render_only, "//@end\n", "internal error");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_inserted_once),
        cmocka_unit_test(conditions_nest),
        cmocka_unit_test(and_binds_tighter_than_or),
        cmocka_unit_test(a_misspelt_name_is_fatal_wherever_it_stands),
        cmocka_unit_test(other_mistakes_are_fatal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
