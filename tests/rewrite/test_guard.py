"""The guard takes the kernel only where that is right. Each program is rewritten once, and then
compiled with flags that Clang never saw. The original, compiled alike, is the oracle."""
import collections
import pathlib
import subprocess
import unittest

from harness import InFolder, execute, require_helper, trigen
from rig import count_kernel_runs

require_helper("rewrite")
START = """#include <assert.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include "own.h"
extern int kernel_runs;
static double A[8][8], C[8][8], kept;
static void *volatile nowhere;
"""
# Every sum is exact, so the two programs must print the same.
MAIN = """
static void run(void (*function)(void), const char *name)
{
    for (int i = 0; i < 64; i++)
        A[i / 8][i % 8] = i * 5 % 7 + 1, C[i / 8][i % 8] = 0;
    kernel_runs = 0, kept = 0;
    function();
    printf("%s %d %g", name, kernel_runs > 0, kept);
    for (int i = 0; i < 64; i++)
        printf(" %a", C[i / 8][i % 8]);
    printf("\\n");
}
int main(void) { CALLS }
"""
Case = collections.namedtuple("Case", "name body before", defaults=[""])


def loops(statement="C[i][j] += A[i][k] * A[j][k];", i="int i = 0; i < 8; i++", m="4"):
    return (f"for ({i}) for (int j = 0; j <= i; j++) for (int k = 0; k < {m}; k++) {statement}")


def scaled(alpha):
    return loops(f"C[i][j] += {alpha} * A[i][k] * A[j][k];")


def summed(declaration="s"):
    return (f"for (int i = 0; i < 8; i++) for (int j = 0; j <= i; j++) {{ {declaration} = 0; "
            "for (int k = 0; k < 4; k++) s += A[i][k] * A[j][k]; C[i][j] = s; }")


def either(usual, other):
    return f"\n#ifndef OTHER\n{usual}\n#else\n{other}\n#endif\n"


def with_type(name, usual, other, body):
    return Case(name, body.replace("TYPE", f"{name}_t"),
                either(f"typedef {usual} {name}_t;", f"typedef {other} {name}_t;"))


def with_macro(head, usual, other, body):
    return Case("macro_" + head.split("(")[0], body,
                either(f"#define {head} {usual}", f"#define {head} {other}"))


class Guard(InFolder):
    def rewrite(self, cases, options="", header=""):
        self.names = [it.name for it in cases]
        pathlib.Path("own.h").write_text(header)
        pathlib.Path("in.c").write_text(
            START + "".join(f"{it.before}\nstatic void {it.name}(void)\n{{\n{it.body}\n}}\n"
                            for it in cases) +
            MAIN.replace("CALLS", "".join(f'run({name}, "{name}");' for name in self.names)))
        trigen("rewrite in.c -o out.c -S 30 --max-n 9 --target scalar",
               *(f"--function={name}" for name in self.names), *options.split())
        count_kernel_runs("out.c")

    def by_kernel(self, *flags, compiler="gcc"):
        """Checks that both programs agree. Gives the cases in which a kernel ran."""
        outputs = []
        for source in ["in.c", "out.c"]:
            execute(compiler, *flags, "-w", "-fno-strict-aliasing", "-Wl,--wrap=malloc", source,
                    "counter.c", "-lm", "-o", "program")
            done = subprocess.run(["./program"], capture_output=True, check=True, text=True)
            outputs.append([line.split() for line in done.stdout.splitlines()])
        for before, after in zip(*outputs, strict=True):
            self.assertEqual(after[2:], before[2:], before[0])
        return [name for name, ran, *_ in outputs[1] if ran == "1"]

    def only_with_the_same_flags(self, *others):
        for compiler in ["gcc", "clang"]:
            self.assertEqual(self.by_kernel(compiler=compiler), self.names)
        self.assertEqual(self.by_kernel("-DOTHER", *others), [])

    def test_types(self):
        from_b = loops("C[i][j] += B[i][k] * B[j][k];")
        fill = "for (int x = 0; x < 32; x++) B[x / 4][x % 4] = x;"
        self.rewrite([
            with_type("element", "double", "long", f"TYPE B[8][4]; {fill} {from_b}"),
            with_type("shaky", "double", "volatile double", f"TYPE B[8][4]; {fill} {from_b}"),
            with_type("inner_sum", "double", "char", summed("TYPE s")),
            with_type("outer_sum", "double", "char", "TYPE s;" + summed()),
            with_type("by_typeof", "double", "char",
                      "struct { TYPE x; } p;" + summed("__typeof__(p.x) s")),
            with_type("cast", "double", "int", "double w = 2.5;" + scaled("(TYPE)w")),
            with_type("scalar", "double", "int", "TYPE w = 2;" + scaled("(1 / w)")),
            with_type("counter", "int", "unsigned", loops(i="TYPE i = 0; i - 8 < 0; i++")),
            with_type("bound", "int", "unsigned",
                      "TYPE n = 8;" + loops(i="int i = 0; i - n < 0; i++")),
            with_type("field", "int", "unsigned",
                      "struct { TYPE n; } p = {8};" + loops(i="int i = 0; i - p.n < 0; i++")),
            with_type("alias", "int", "_Bool",
                      loops("{ TYPE r = i; C[r][j] += A[r][k] * A[j][k]; }")),
            Case("rows", either("double (*B)[8] = A;", "double *B[8]; for (int x = 0; x < 8; x++) "
                                "B[x] = A[7 - x];") + from_b),
            Case("plain_char", "char w = 100;" + scaled("w")),
            Case("renamed", summed("NARROW s"),
                 either("typedef double wide;\n#define NARROW wide", "#define NARROW char")),
        ], "--param p.n=8")
        unsigned = "__CHAR_UNSIGNED__" in execute("gcc", "-dM", "-E", "counter.c").stdout
        self.only_with_the_same_flags("-fsigned-char" if unsigned else "-funsigned-char")

    def test_macros_in_the_nest(self):
        self.rewrite([
            with_macro("TWO", "2.0", "2", scaled("(1 / TWO)")),
            with_macro("FOUR", "4", "2 + 2", loops(m="FOUR * 2")),
            with_macro("AT(i, k)", "A[i][k]", "A[k][i]", loops("C[i][j] += AT(i, k) * AT(j, k);")),
            with_macro("TRACE()", "", "kept++",
                       loops("{ TRACE(); C[i][j] += A[i][k] * A[j][k]; }")),
            with_macro("HALF_D", "0.5", "0.25",
                       "\n#define JOIN(a, b) a##b\n" + scaled("JOIN(HALF, _D)")),
            Case("becomes_macro", "double w = 2;" + either("", "#define w (w + 1)") + scaled("w")),
        ])
        self.only_with_the_same_flags()

    def test_helpers(self):
        def helped(name, result, before=""):
            return Case(name, loops(f"C[i][j] += {name}_term(A[i], A[j], k);"),
                        f"{before}static double {name}_term(double *x, double *y, int k)"
                        f"{{ return {result}; }}")
        self.rewrite([
            helped("by_macro", "x[k] * y[AT(k)]", either("#define AT(k) k", "#define AT(k) 0")),
            helped("by_type", "(word)x[k] * y[k]",
                   either("typedef double word;", "typedef _Bool word;"))])
        self.only_with_the_same_flags()

    def test_scales_and_sizes_keep_their_conversions(self):
        def after_sum(factor):
            return summed("double s").replace("C[i][j] = s", f"C[i][j] = s * {factor}").replace(
                "for (int k", "unsigned k; for (k")
        self.rewrite([
            Case("widened", "int m = 5;" + scaled("(m / less_one(m))"),
                 "static double less_one(int m) { return m - 1; }"),
            Case("truncated", scaled("whole()"),
                 "double weight = 2.5; static int whole(void) { return weight; }"),
            Case("chosen", "int m = 5;" + scaled("((1 ? m : 0.5) / (m - 1))")),
            Case("wrapped", "int m = 40;" + loops(
                "{ unsigned char w = m; w *= 7; C[i][j] += w * A[i][k] * A[j][k]; }")),
            Case("unsigned_counter", after_sum("(k - 5)")),
            Case("squared", loops("C[i][j] += i == j ? pow(A[i][k], 2) : A[i][k] * A[j][k];"))])
        self.assertEqual(self.by_kernel(), self.names)

    def test_hints_may_differ(self):
        self.rewrite([with_macro("HINT", "", '_Pragma("GCC unroll 2")',
                                 loops().replace("for (int k", "HINT for (int k"))])
        for compiler in ["gcc", "clang"]:
            self.assertEqual(self.by_kernel("-DOTHER", compiler=compiler), self.names)

    def test_lines_that_clang_did_not_see(self):
        nest = "double s = -1, *p = &kept;" + summed()
        self.rewrite([
            Case("read_after", nest + either("", "kept = s;")),
            Case("nested", nest + "\n#if 1" + either("", "#if 1\nkept = s;\n#endif") + "#endif"),
            Case("write_gone", nest + "\n#ifndef OTHER\ns = 0;\n#endif\nkept = s;"),
            Case("write_governed", nest + either("", "if (nowhere)") + "s = 0; kept = s;"),
            Case("jump",
                 nest + either("", "goto on;") + "s = 0;" + either("", "on:") + "kept = s;"),
            Case("address",
                 nest.replace("&kept;", "&kept;" + either("", "p = &s;")) + "kept = *p;"),
            Case("storage", either("double s;", "") + summed() + "peek();",
                 "static double s; static void peek(void) { kept = s; }"),
            Case("counter", "int j, four = 4, *m = &four;" + either("", "m = &j; j = 4;") +
                 loops(m="*m").replace("int j", "j")),
            with_macro("KEEP(x)", "(void)1", "kept = x", nest + "KEEP(s);"),
            with_macro("RESET(x)", "x = 0", "", nest + "RESET(s); kept = s;"),
            Case("in_header", nest + "OUTER;"),
            Case("by_flag", nest + "REPORT();", "#ifndef REPORT\n#define REPORT()\n#endif"),
        ], "--param m[0]=4",
            either("#define INNER 1", "#define INNER (kept = s)") + "#define OUTER (void)INNER\n")
        self.only_with_the_same_flags("-DREPORT()=kept = s")

    def test_a_skipped_line_that_governs_one_loop_of_two(self):
        halve = "for (int i = 0; i < 8; i++) for (int j = 0; j <= i; j++) C[i][j] *= 0.5;"
        self.rewrite([Case("parted", either("", "if (nowhere)") + halve + loops())])
        self.assertEqual(self.by_kernel("-DOTHER"), self.names)

    def test_other_uses_of_macros_keep_the_kernel(self):
        self.rewrite([
            Case("asserted", f"double s; {summed()} s = 1; assert(s > 0);"),
            Case("unrelated", f"double s; {summed()} LINE;", "#define LINE kept = __LINE__"),
            Case("defined_first",
                 f"#define ONE 1\ndouble s; {summed()}"
                 "\n#if ONE > 1\nkept = s;\n#endif\n#undef ONE"),
            Case("inner_sum", summed("double s") + either("", "kept = 1;"))])
        self.assertEqual(self.by_kernel("-DOTHER"), self.names)

    def test_it_reads_only_what_the_loops_read(self):
        start = "struct { int x; struct { int y; } *q; } *p = nowhere; int no = p != 0, n = 8 * no;"
        untaken = [
            Case("choice", start + loops(m="(no ? p->x : 4)")),
            Case("either_of", start + loops(i="int i = 0; i < 8 && (!no || i < p->x); i++")),
            Case("in_alpha", start + scaled("(no ? p->q->y : 2)"))]
        self.rewrite(untaken + [
            Case("step", start + loops(i="int i = 0; i < n; i += p->q->y")),
            Case("second_test", start + loops(i="int i = 0; i < n && i < 2 * p->x; i++")),
            Case("later_iteration", start + loops(
                i="int i = 0; (i < 6 || i < 2 * p->x) && (i < 3 || i < n); i++")),
            Case("step_after_body", start + "int *z = nowhere;" + loops(
                "C[i][j] += A[i][k] * A[j][k];", "int i = 0; i < n; i += *z", "p->x")),
        ], "--param n=8 --param no=0 --param p->x=4 --param p->q->y=1 --param z[0]=1")
        self.assertEqual(self.by_kernel(), [it.name for it in untaken])

    def test_values_inside_the_result(self):
        flat = summed("double s").replace("A[i][k] * A[j][k]",
                                          "SOURCE[i * LD + k] * SOURCE[j * LD + k]")
        kinds = {
            "size": "int *p = PLACE; *p = 8;" + loops(i="int i = 0; i < *p && i < 8; i++"),
            "member": "struct { int m; } *p = PLACE; p->m = 4;" + loops(m="(p->m < 4 ? 1 : 4)"),
            "bits": "struct { int m : 5; } *p = PLACE; p->m = 4;" + loops(m="(p->m < 4 ? 1 : 4)"),
            "stride": "char *p = PLACE; *p = 8; double *B = *A;" +
                      flat.replace("SOURCE", "B").replace("LD", "*p"),
            "alpha": "char *p = PLACE; *p = 3;" + scaled("*p"),
            "row": "char *p = PLACE; *p = 1; double B[2][64] = {{0}}; memcpy(B[1], A, sizeof A);" +
                   flat.replace("SOURCE", "B[*p]").replace("LD", "8"),
            "pointer": "double **p = PLACE; *p = *A;" + loops(
                "C[i][j] += (*p)[i * 8 + k] * (*p)[j * 8 + k];") + "*p = 0;"}
        # The loops' stores reach the first place. The second is in the other triangle.
        places = {"inside": "(void *)&C[1][0]", "beside": "(void *)&C[1][2]"}
        cases = [Case(f"{kind}_{where}", body.replace("PLACE", place))
                 for kind, body in kinds.items() for where, place in places.items()]
        # A pointer survives only the very last store.
        cases[-2] = Case("pointer_inside", "double **p = (void *)&C[7][7]; *p = *A;" +
                         flat.replace("SOURCE", "(*p)").replace("LD", "8"))
        self.rewrite(cases, "--param p[0]=8 --param p->m=4")
        self.assertEqual(self.by_kernel(), [name for name in self.names if "beside" in name])

    def test_what_cannot_be_checked_is_refused(self):
        pathlib.Path("more.h").write_text("")
        for body, reason in [
                ('#include "more.h"', "this directive hides"),
                ("#undef OTHER" + either("", "kept = s;"), "this directive hides"),
                (either("}", "kept = s; }") + "void g(void) {", "only the start or the end")]:
            pathlib.Path("in.c").write_text(
                f"double A[8][8], C[8][8], kept; void f(void) {{ double s; {summed()}\n{body}\n}}")
            self.assertIn(reason, trigen("rewrite in.c -o o.c --function f -S 30", status=1).stdout)


if __name__ == "__main__":
    unittest.main()
