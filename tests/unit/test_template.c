#include "emit/template.h"

#include "unit.h"

#include <stdlib.h>

static void assert_renders(const char *source, const char *expected)
{
    Bindings bindings = {0};
    bind_integer(&bindings, "n", 7);
    bind_flag(&bindings, "on", true);
    bind_flag(&bindings, "off", false);
    bind_format(&bindings, "body", "a $n$\nb\n");
    char *text = template_render(source, &bindings);
    assert_string_equal(text, expected);
    free(text);
    bindings_free(&bindings);
}

TEST(values_are_inserted_once)
{
    assert_renders("x[$n$] = $n$;\n//@insert body\n", "x[7] = 7;\na $n$\nb\n");
}

TEST(conditions_nest)
{
    assert_renders("//@if on\n1\n//@if off\n2\n//@else\n3\n//@end\n//@else\n4\n//@end\n", "1\n3\n");
    assert_renders("//@if !on\n//@if off\n1\n//@else\n$unbound$\n//@end\n//@end\n2\n", "2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_inserted_once),
        cmocka_unit_test(conditions_nest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
