"""Files of C++ whose loops are plain C. The original, compiled alike, is the oracle."""
import pathlib
import re
import unittest

import numpy as np

from harness import InFolder, execute, require_helper, trigen

require_helper("rewrite")
STRICT = "-Wall -Wextra -Wconversion -Wshadow -Wold-style-cast -pedantic -Werror"
LOOPS = """for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * a[j][k];"""
PROGRAM = """#include <cmath>
#include <cstddef>
#include <cstdio>
#include <initializer_list>
#include <stdexcept>
constexpr int order = 50;
namespace stats {
struct Model {
    double a[order][order], c[order][order];
    int n = order;
    void add() { LOOPS }
};
static void factor(double (&c)[order][order], const std::size_t &n)
{
    for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t i = j; i < n; ++i) {
            auto rest = c[i][j];
            for (std::size_t k = 0; k < j; ++k)
                rest -= c[i][k] * c[j][k];
            if (i == j && (rest <= 0 || std::abs(rest) < 1e-9))
                throw std::domain_error("indefinite");
            c[i][j] = i == j ? std::sqrt(rest) : rest / c[j][j];
        }
    }
}
}
int main()
{
    static stats::Model model;
    for (int i = 0; i < order * order; i++)
        model.a[i / order][i % order] = std::sin(i * i) + 9 * (i / order == i % order);
    for (double shift : {0.0, -1e6}) {
        model.add();
        model.c[30][30] += shift;
        try {
            stats::factor(model.c, order);
        } catch (const std::domain_error &) {
            std::puts("-1");
        }
        for (const auto &row : model.c)
            for (double element : row)
                std::printf("%.17g\\n", element);
    }
}
""".replace("LOOPS", LOOPS)


def printed(compiler, *words):
    execute(compiler, *STRICT.split(), *words, "-o", "program")
    return np.array(execute("./program").stdout.split(), float)


class Cpp(InFolder):
    def test_methods_references_and_exceptions(self):
        pathlib.Path("in.cpp").write_text(PROGRAM)
        report = trigen("rewrite in.cpp -o out.cpp --function stats::Model::add --function factor")
        self.assertEqual(re.findall(r"rewritten: (\w+)", report.stdout), ["syrk", "cholesky"])
        before = printed("g++", "in.cpp")
        self.assertEqual(len(before), 2 * 50 * 50 + 1)
        for compiler, standard in [("g++", "-std=c++11"), ("clang++", "-std=c++20")]:
            after = printed(compiler, standard, "out.cpp")
            self.assertFalse(np.array_equal(after, before), "the kernels sum in another order")
            np.testing.assert_allclose(after, before, 1e-12, 1e-12, equal_nan=False)

    def test_casts_and_hidden_names(self):
        def nest(name, scale="1", m="n", more=""):
            body = LOOPS.replace("+=", f"+= {scale} *").replace("k < n", f"k < {m}")
            return f"void {name}(int n{more}) {{ {body} }}\n"
        pathlib.Path("in.cpp").write_text(
            "#include <cstdio>\ndouble a[8][8], c[8][8], alpha = 2.5; int m = 5;\n"
            "static double scale() { return alpha; }\n" +
            nest("widened", "(static_cast<double>(m) / (m - 1))") + nest("cut", "int(alpha)") +
            nest("bounded", m="int(int(alpha) * 2.2)") +
            nest("hidden", "::alpha", "::m", ", double alpha = 3, int m = 2") +
            f"struct S {{ double alpha = 9; {nest('method', 'scale()')} }};\n"
            "namespace lib { namespace dim { int m = 3; } namespace in { namespace lib {}\n"
            f"{nest('nested', m='dim::m')} }} }}\n" + """
            int main()
            {
                for (int i = 0; i < 64; i++)
                    a[i / 8][i % 8] = i % 7;
                widened(8), cut(8), bounded(8), hidden(8), S().method(8), lib::in::nested(8);
                for (int i = 0; i < 64; i++)
                    std::printf("%.17g\\n", c[i / 8][i % 8]);
            }""")
        names = ["widened", "cut", "bounded", "hidden", "method", "nested"]
        report = trigen("rewrite in.cpp -o out.cpp -S 30 --max-n 9 --param m=5",
                        *(f"--function={name}" for name in names))
        self.assertEqual((report.stdout.count("rewritten: "), report.stderr), (len(names), ""))
        np.testing.assert_array_equal(*(printed("g++", "-w", f"{x}.cpp") for x in ["out", "in"]))

    def test_the_name_or_the_flags_give_the_language(self):
        text = f"namespace x {{ void f(int n, double **a, double **c) {{ {LOOPS} }} }}"
        for name, flags in [("a.cc", ""), ("a.C", ""), ("a.hpp", ""), ("a.c", "-x c++"),
                            ("a.h", "-std=gnu++17")]:
            pathlib.Path(name).write_text(text)
            trigen(f"rewrite {name} --list -- {flags}")
        self.refuses("rewrite a.C -o out.c --function f -- -x c", "error")

    def test_what_is_not_plain_is_refused(self):
        for head, reason in [
                ("template <int n> void f(double **a, double **c)", ""),
                ("template <class T> void f(int n, double **a, double **c)", "template"),
                ("constexpr void f(int n, double **a, double **c)", "constexpr"),
                ("int n; namespace { int n; void f(double **a, double **c)", "outside"),
                ("struct M { double *operator[](int); }; void f(int n, M &a, M &c)", ""),
                ("struct R { void operator+=(double); }; void f(int n, double **a, R **c)", "")]:
            pathlib.Path("in.cpp").write_text(f"{head} {{ {LOOPS} }}" + "}" * ("namespace" in head))
            done = trigen("rewrite in.cpp -o out.cpp --function f", status=1)
            self.assertRegex(done.stdout, f"left alone: .*{reason}")


if __name__ == "__main__":
    unittest.main()
