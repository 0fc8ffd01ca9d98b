"""What `rewrite` does with a whole file: its text, its flags, its sizes and its reports."""
import os
import pathlib
import re
import subprocess
import unittest

import numpy as np

from harness import InFolder, execute, require_helper, trigen
from suite import write_program

require_helper("rewrite")
LOOPS = """for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int k = 0; k < 6; k++)
                C[i][j] += A[i][k] * A[j][k];"""
SUMMED = """for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) {
            s = 0;
            for (int k = 0; k < 6; k++)
                s += A[i][k] * A[j][k];
            C[i][j] = s;
        }"""
STRICT = "-Wall -Wextra -Wconversion -Wshadow -Wcast-qual -pedantic -Werror -Wno-unknown-pragmas"


def function(body, before="", arrays="double A[9][6], double C[9][9]"):
    return f"{before}\nvoid f(int n, {arrays})\n{{\n    {body}\n}}\n"


def output_of(source, *flags, compiler="gcc"):
    execute(compiler, *flags, "-Iinclude", source, "-lm", "-o", "program")
    return subprocess.run(["./program"], capture_output=True, check=True).stdout


class Files(InFolder):
    def report(self, text, options="--function f", status=0):
        pathlib.Path("in.c").write_bytes(text.encode())
        done = trigen(f"rewrite in.c -o out.c -S 50 {options}", status=status)
        if status == 0:
            execute("gcc", "-fsyntax-only", "-fopenmp", "-w", "out.c")
        return done.stdout + done.stderr

    def left_alone(self, text, reason, options="--function f"):
        pathlib.Path("out.c").unlink(missing_ok=True)
        self.assertRegex(self.report(text, options, 1), rf"in\.c:\d+: left alone: .*{reason}")
        self.assertFalse(os.path.exists("out.c"))

    def test_benchmark_programs_build_with_their_own_command(self):
        for kernel, compiler, flags, dtype in [
                ("syrk", "gcc", f"-O2 -std=c99 {STRICT}", "f8"),
                ("cholesky", "clang", f"-O1 -DSINGLE -fsanitize=address,undefined {STRICT}", "f4"),
                ("cholesky", "gcc", f"-O2 -DROWS=200 -Dlines=3 -Dreal=5 -Dcount=+ {STRICT}", "f8")]:
            write_program(kernel)
            report = trigen(f"rewrite {kernel}.c -o out.c -- -Iinclude {flags} -lm -o x -c -MD",
                            "-fno-tree-pre", "other.c").stdout
            self.assertRegex(report, rf"{kernel}\.c:\d+: rewritten: {kernel}.*\n.* -n any")
            results = [np.frombuffer(output_of(source, *flags.split(), compiler=compiler), dtype)
                       for source in ["out.c", f"{kernel}.c"]]
            self.assertFalse(np.array_equal(*results), "the kernel sums in another order")
            np.testing.assert_allclose(*results, 0, 32 * np.finfo(dtype).eps * results[1].max())
        self.assertEqual(sorted(os.listdir()),
                         ["cholesky.c", "include", "out.c", "program", "syrk.c"])

    def test_other_flags_at_build_time_fall_back(self):
        source = pathlib.Path("syrk.c")
        write_program("syrk")
        source.write_text(source.read_text().replace("BOUND_M", "DEPTH"))
        trigen("rewrite syrk.c -o out.c -S 50 -- -Iinclude")
        for flag in ["-DDEPTH=50", "-DSINGLE"]:
            self.assertEqual(output_of("out.c", flag), output_of("syrk.c", flag))

    def test_a_number_that_the_compiler_sees_otherwise_falls_back(self):
        before = "#ifdef __clang__\n#define W ((double)3)\n#else\n#define W ((double)2)\n#endif"
        self.report(function(LOOPS.replace("+=", "+= W *"), before) +
                    "double A[9][6] = {{1}}, C[9][9];"
                    "int main(void) { f(9, A, C); return (int)**C; }")
        execute("gcc", "-Werror=float-equal", "out.c", "-lm")
        execute("./a.out", status=2)

    def test_text_is_kept_to_the_byte(self):
        text = "\ufeff" + function(f"n++;\n#pragma scop\n  n--; {LOOPS} /* é */ n++;\n"
                                   "#pragma endscop", "// \t \\\n").replace("\n", "\r\n").rstrip()
        self.report(text, "")
        before, after = text.encode()[3:].split(LOOPS.replace("\n", "\r\n").encode())
        self.assertRegex(pathlib.Path("out.c").read_bytes(), re.compile(
            b'^\xef\xbb\xbf.*\n#line 1 "in.c"\n' + re.escape(before) + b"{ .* } }" +
            re.escape(after) + rb"\Z", re.DOTALL))

    def test_two_rewritten_files_link_and_keep_their_names(self):
        own = ("static int load, real, size_t, tg1_real, div;\n#define vector 1\n"
               "int NAME(void) { return load + real + size_t + tg1_real + div; }")
        odd = 'a "b"\n??).c'
        pathlib.Path(odd).write_text(function(LOOPS, own.replace("NAME", "one")) +
                                     "int puts(const char *); int main(void) { puts(__FILE__); }")
        pathlib.Path("b.c").write_text(function(LOOPS, own).replace("void f", "void g"))
        trigen("rewrite -o 1.c --function f -S 50", odd)
        trigen("rewrite b.c -o 2.c --function g -S 50")
        self.assertEqual(output_of("1.c", "2.c", "-std=c11").decode(), odd + "\n")

    def test_rewritten_files_share_a_translation_unit(self):
        def piece(name, m):
            return function(LOOPS.replace("< 6", f"< {m}")).replace("void f", f"static void {name}")
        pathlib.Path("f.h").write_text(f"#ifndef F_H\n#define F_H\n{piece('f', 6)}#endif\n")
        pathlib.Path("g.h").write_text(f"#pragma once\n{piece('g', 5)}")
        pathlib.Path("h.h").write_text(f"#pragma once\n{piece('h', 6)}")
        pathlib.Path("main.c").write_text(piece("own", 4) + """
            #define stride 3
            #define job +
            int printf(const char *, ...), line;
            """ + "".join(f"#include <{name}.h>\n" for name in "fghfgh") + """
            int main(void)
            {
                static double A[9][6], C[9][9];
                for (int i = 0; i < 54; i++)
                    A[i / 6][i % 6] = i % 7;
                f(9, A, C), g(9, A, C), h(9, A, C), own(9, A, C);
                for (int i = 0; i < 81; i++)
                    printf("%g\\n", C[i / 9][i % 9] job stride);
            }\n""")
        os.mkdir("new")
        for name, file in [("f", "f.h"), ("g", "g.h"), ("h", "h.h"), ("own", "main.c")]:
            trigen(f"rewrite {file} -o new/{file} --function {name} -S 50 -- -I.")
        for compiler in ["gcc", "clang"]:
            self.assertEqual(output_of("main.c", "-I."),
                             output_of("new/main.c", "-Inew", *STRICT.split(), compiler=compiler))
            self.assertEqual(execute("nm", "program").stdout.count("_instead"), 1)
        execute("g++", "-fsyntax-only", "-xc++", "new/f.h")

    def test_nests_of_one_kind_share_a_kernel(self):
        other = LOOPS.replace("C[i][j] +=", "C[i][j] -= 2 *").replace("< 6", "< n - 1")
        pathlib.Path("in.c").write_text(
            function(LOOPS, arrays="double **A, double **C") +
            function(other, arrays="double A[n][n], double C[n][n]").replace("void f", "void g"))
        trigen("rewrite in.c -o one.c --function f")
        trigen("rewrite in.c -o two.c --function f --function g")
        self.assertLess(os.path.getsize("two.c") - os.path.getsize("one.c"), 3000)

    def test_kernels_in_files_of_their_own(self):
        write_program("syrk")
        report = trigen("rewrite syrk.c -o out.c --kernels kernels -- -Iinclude").stdout
        kernel, = re.findall(r"needs +(.*)", report)
        self.assertLess(os.path.getsize("out.c"), os.path.getsize(kernel) / 3)
        after, before = (np.frombuffer(output_of(*words, *STRICT.split()))
                         for words in [("out.c", kernel), ("syrk.c",)])
        self.assertFalse(np.array_equal(after, before), "the kernel sums in another order")
        np.testing.assert_allclose(after, before, 1e-13)
        os.utime(kernel, (1, 1))
        trigen("rewrite syrk.c -o again.c --kernels kernels -- -Iinclude")
        self.assertEqual((len(os.listdir("kernels")), os.path.getmtime(kernel)), (1, 1))

    def test_a_nest_too_small_to_gain_is_kept(self):
        text = function(LOOPS.replace("< n", "< 9"))
        pathlib.Path("in.c").write_text(text)
        self.assertIn("kept: syrk", trigen("rewrite in.c -o out.c --function f").stdout)
        self.assertIn(text, pathlib.Path("out.c").read_text())

    def test_repeated_options(self):
        text = "".join(function(LOOPS).replace("void f", f"void {name}") for name in "fgh")
        text += "void empty(void) {}"
        report = self.report(text, "--function f --function h --function f --function empty "
                                   "--param n=8 --param n=8")
        self.assertEqual(re.findall(r"(\d+): rewritten", report), ["4", "20"])
        self.assertEqual(re.findall(r"--function (\w+) has no loop", report), ["empty"])
        self.refuses("rewrite in.c -o o.c --function z --function f", "no function 'z'")
        self.refuses("rewrite in.c -o o.c --function f --param n=8 --param n=9", "--param")

    def test_where_sizes_come_from(self):
        for text, options, size in [
                (function(LOOPS), "", "any"), (function(LOOPS), "--param n=4", "4"),
                (function(LOOPS.replace("< n", "< E"), "enum { E = 5 };"), "", "5"),
                (function("const int z = 2 * 4;" + LOOPS.replace("< n", "< z")), "", "8"),
                (function(LOOPS.replace("< n", "< p->n").replace("C[", "p->c["),
                          "struct s { long n; double c[9][9]; } *p;"), "--param p->n=7", "7")]:
            report = self.report(text, f"--function f {options}")
            self.assertIn(f"as     syrk -n {size} ", report)
            self.assertEqual(bool(re.search(r"moves .* \d+ loads", report)), size != "any")
        self.assertIn("--param z is no size",
                      self.report(function(LOOPS), "--function f --param z=1"))

    def test_a_size_that_the_proof_needs_is_guessed(self):
        tiled = function(LOOPS.replace("< n", "< 9").replace(
            "k = 0; k < 6", "b = 0; b < 6; b += n) for (int k = b; k < b + n"))
        self.left_alone(tiled, "--param")
        self.assertIn("n = 3", self.report(tiled + "void g(void) { int z = 3; f(z, 0, 0); }"))

    def test_nests_within_other_statements(self):
        batched = LOOPS.replace("C[", "C[b][")
        for text in [function(f"if (n) {LOOPS} else n++;"), function(f"while (n--) {{ {LOOPS} }}"),
                     function(f"for (int b = 0; b < 3; b++) {batched}",
                              arrays="double A[9][6], double C[3][9][9]"),
                     function(f"\n#pragma GCC unroll 2\n{LOOPS}"),
                     function(f"\n#pragma GCC ivdep\n{LOOPS}"),
                     function(LOOPS.replace("C[", "(*C)["),
                              arrays="double A[9][6], double (*C)[9][9]"),
                     function(f"undeclared(); {LOOPS}"),
                     function(f"double s; {SUMMED} s = 1; C[0][0] = s;")]:
            self.assertEqual(re.findall(r"\d: (\w+)", self.report(text)), ["rewritten"])

    def test_near_misses_say_why(self):
        for body, before, reason in [
                (LOOPS.replace("j <= i", "j <= i + 1"), "", ""),
                (LOOPS.replace("j <= i", "j < i"), "", "once for each k"),
                (LOOPS.replace("k++", "k += 2"), "", "once for each k"),
                (LOOPS.replace("C[i][j] +=", "if (A[i][k] != 0) C[i][j] +="), "", "on the data"),
                (LOOPS.replace("A[i][k]", "g(A[i][k])"), "double g(double);",
                 r"line 7: it calls g\(\)"),
                (LOOPS.replace("A[i][k]", "fabs(A[i][k])"), "double fabs(double);", ""),
                (LOOPS.replace("A[", "V["), "volatile double V[9][6];", "volatile"),
                (LOOPS.replace("int k = 0; k < 6", "char k = 0; k < 300"), "", "range of its type"),
                (f"double s; {SUMMED} C[0][0] = s;", "", "leaves in s"),
                (f"double s = 0; while (n--) {{ C[0][0] = s; {SUMMED} }}", "", "leaves in s"),
                (f"do {{ {LOOPS.replace('j <= i', 'j < 1')} }} while (n--);", "", "three clauses"),
                (f"double s, *p = &s; {SUMMED} C[0][0] = *p;", "", "leaves in s"),
                (f"double s; {SUMMED} goto on; s = 0; on: C[0][0] = s;", "", "leaves in s"),
                (SUMMED, "double s;", "leaves in s"),
                ("double s = 1;" + SUMMED.replace("s = 0;", "").replace(
                    "s += ", "s = !k ? A[i][0] * A[j][0] : s + "),
                 "", "leaves in s"),
                (LOOPS.replace("int j", "j").replace("< 6", "< *m"), "int j, *m;", "its counter j"),
                (LOOPS, "static int free;", "hides a function"),
                (LOOPS.replace("A[i][k]", "F[i * (char)W + k]").replace("A[j][k]", "F[j * W + k]"),
                 "double *F; int W;", "range of its type"),
                (LOOPS.replace("for (int j", "{ int r = i * W; for (int j").replace(
                    "C[i][j]", "F[r - r + i + j]") + "}", "double *F; int W;", "once for each k"),
                (f'if (n) _Pragma("GCC ivdep") {LOOPS}', "", "macro joins"),
                (f"\n#pragma acc parallel loop collapse(2)\nfor (int b = 0; b < 2; b++) {LOOPS}",
                 "", ""),
                (f"float s; {SUMMED}", "", "rounds a double to a float"),
                (f"\n#ifdef _OPENMP\n#pragma omp parallel for\n#endif\n{LOOPS}", "", "OpenMP"),
                (f"EVERY {LOOPS}", '#define EVERY _Pragma("omp for")', "macro joins"),
                (LOOPS.replace("for (int k", "\n#if 1\nfor (int k") + "\n#endif", "", "directive"),
                (LOOPS.replace("for", "FIRST", 1), "#define FIRST n++; for", "macro joins"),
                (LOOPS.replace("[k];", "LAST;"), "#define LAST [k]; n++", "macro joins"),
                ("if (n) " + LOOPS.replace("[k];", "LAST;"), "#define LAST [k]; n++",
                 "macro joins"),
                (f"TIMED({LOOPS})", "#define TIMED(x) { n++; x }", "macro")]:
            with self.subTest(body):
                self.left_alone(function(body, before), reason)
        self.left_alone(function(f"double s; {SUMMED}", arrays="float A[9][6], float C[9][9]"),
                        "double")
        self.left_alone(function(f"\n#pragma omp parallel for\n{LOOPS}"), "OpenMP",
                        "--function f -- -fopenmp")
        self.left_alone(function("int i, j, k;" + LOOPS.replace("int ", "")), "C99",
                        "--function f -- -std=c89")

    def test_what_only_looks_like_a_test_of_the_pivot(self):
        nest = """for (int j = 0; j < n; j++) for (int i = j; i < n; i++) {
            double s = C[i][j];
            for (int k = 0; k < j; k++) s -= C[i][k] * C[j][k];
            if (i == j && TEST) return;
            C[i][j] = i == j ? sqrt(s) : s / C[j][j]; }"""
        before = "#include <math.h>\nint expect(int, int);"
        self.report(function(nest.replace("TEST", "__builtin_expect(s <= 0, 0)"), before),
                    "--function f --max-n 9")
        for test, reason in [("(float)s <= 0", "rounds"), ("isinf((float)s)", "rounds"),
                             ("sqrtf(s) <= 0", "rounds"), ("expect(s <= 0, 0)", "calls expect")]:
            self.left_alone(function(nest.replace("TEST", test), before), reason)

    def test_only_real_scops_count(self):
        hidden = f"/*\n#pragma scop\n*/\n#if 0\n#pragma scop\n#endif\n{LOOPS}"
        self.assertIn("no #pragma scop", self.report(function(hidden), "", 1))
        scop = f"{LOOPS}\n  # pragma /**/ \\\n scop\n{LOOPS}\n#pragma endscop\n{LOOPS}"
        self.assertEqual(re.findall(r"(\d+): rewritten", self.report(function(scop), "")), ["10"])

    def test_bad_input(self):
        pathlib.Path("a.c").write_text(function(LOOPS))
        pathlib.Path("broken.c").write_text("int f(void) {\n  return x;\n}\n")
        pathlib.Path("open.c").write_text(function(f"\n#pragma scop\n{LOOPS}"))
        self.refuses("rewrite broken.c -o o.c", "broken.c:2:10: error: use of undeclared")
        self.refuses("rewrite open.c -o o.c", "open.c:5", "no #pragma endscop")
        self.refuses("rewrite a.c -o o.c --function g", "no function 'g'")
        self.refuses("rewrite a.c -o ./a.c --function f", "is the input")
        self.refuses("rewrite a.c -o o.c --function f -S 2", "budget is too small")
        self.refuses("rewrite a.c -o o.c --param n", "n=1200")
        self.refuses("rewrite none.c -o o.c", "cannot read none.c")
        self.refuses("rewrite a.c", "-o FILE")


if __name__ == "__main__":
    unittest.main()
