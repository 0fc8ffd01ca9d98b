"""`rewrite --list`, on files and on a compilation database."""
import json
import os
import pathlib
import re
import unittest

from harness import InFolder, require_helper, trigen

require_helper("rewrite")
SOURCE = """#include "real.h"
void gram(int n, int m, REAL **a, REAL **c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += a[i][k] * a[j][k];
}
REAL weight(int k);
void weighted(int n, int m, REAL **a, REAL **c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += weight(k) * a[i][k] * a[j][k];
}
void clear(int n, REAL **c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            c[i][j] = 0;
}
"""


def verdicts(done):
    return re.findall(r"(\w+\.\w+):(\d+): in (\w+): ([\w ]+):", done.stdout)


def expected(name):
    return [(name, "4", "gram", "can be rewritten"), (name, "12", "weighted", "near miss")]


class Survey(InFolder):
    def setUp(self):
        super().setUp()
        os.makedirs("build/own headers")
        pathlib.Path("build/own headers/real.h").write_text("typedef TYPE REAL;\n")
        for name in "a.c", "b.cpp":
            pathlib.Path(name).write_text(SOURCE)

    def test_files(self):
        done = trigen("rewrite --list a.c b.cpp -- -DTYPE=float", "-Ibuild/own headers")
        self.assertEqual(verdicts(done), expected("a.c") + expected("b.cpp"))
        self.assertRegex(done.stdout, r"near miss: line 15: .*weight\(\)")
        self.assertIn("2 nests to rewrite and 2 near misses, in 2 files", done.stdout)
        self.assertEqual(sorted(os.listdir()), ["a.c", "b.cpp", "build"])

    def test_a_compilation_database(self):
        entries = [
            {"directory": os.path.abspath("build"), "file": "../a.c",
             "command": 'ccache cc -DTYPE=double -I"own headers" -o a.o -MD -MF a.d -c ../a.c'},
            {"directory": ".", "file": "../b.cpp",
             "arguments": ["c++", "-DTYPE=float", "-I", "own headers", "-c", "../b.cpp"]},
            {"directory": ".", "file": "start.S", "command": "cc -c start.S"}]
        for mark in "", "\ufeff":
            pathlib.Path("build/compile_commands.json").write_text(mark + json.dumps(entries * 2))
            done = trigen("rewrite --list build/compile_commands.json")
            self.assertEqual(verdicts(done), expected("a.c") + expected("b.cpp"))
        self.assertEqual(sorted(os.listdir("build")), ["compile_commands.json", "own headers"])

    def test_one_bad_file_does_not_hide_the_others(self):
        pathlib.Path("broken.c").write_text("int f(void) { return x; }\n")
        done = trigen("rewrite --list broken.c a.c -- -DTYPE=float", "-Ibuild/own headers",
                      status=2)
        self.assertEqual(verdicts(done), expected("a.c"))
        self.assertIn("broken.c:1", done.stderr)

    def test_nothing_found(self):
        pathlib.Path("plain.c").write_text("int f(void) { return 1; }\n")
        self.refuses("rewrite --list plain.c", "no nest", status=1)

    def test_bad_input(self):
        for text, phrase in [("[\n{", "bad.json:2"), ("{}", "no compilation database"),
                             ('[{"file": "a.c"}]', "entry 1"),
                             ('[{"directory": "gone", "file": "a.c", "command": "cc"}]', "gone")]:
            pathlib.Path("bad.json").write_text(text)
            self.assertIn(phrase, trigen("rewrite --list bad.json", status=2).stderr)
        self.refuses("rewrite --list a.c -o out.c", "takes no -o")
        self.refuses("rewrite a.c b.cpp -o out.c", "only --list")


if __name__ == "__main__":
    unittest.main()
