"""`verify --emitted` refuses kernels that are corrupted on their way to the compiler."""
import os
import pathlib
import sys
import unittest

from harness import InFolder, trigen

# As $CC, it changes the file that $FILE names, and then compiles without optimisation.
COMPILER = """
import os, pathlib, re, sys
for path in map(pathlib.Path, sys.argv[1:]):
    if path.name == os.environ["FILE"]:
        text, count = re.subn(os.environ["PATTERN"], os.environ["REPLACEMENT"], path.read_text())
        assert count > 0, "the pattern is no longer there"
        path.write_text(text)
os.execvp("cc", ["cc", *sys.argv[1:], "-O0"])
"""
SMALL = "-S 40 --target scalar"
WAIT = r"return store->wait &&"


class Corrupted(InFolder):
    def is_refused(self, problem, file, pattern, replacement, *phrases):
        pathlib.Path("compiler.py").write_text(COMPILER)
        environment = {**os.environ, "CC": f"{sys.executable} compiler.py", "FILE": file,
                       "PATTERN": pattern, "REPLACEMENT": replacement,
                       "XDG_CACHE_HOME": os.path.abspath("cache")}
        message = trigen(f"verify {problem} --emitted", status=1, env=environment).stderr
        for phrase in ["the emitted C is wrong", "it was run", *phrases]:
            self.assertIn(phrase, message)

    def test_a_wrong_sign(self):
        self.is_refused(f"syr2k -n 20 -m 5 {SMALL}", "kernel.c", r"\.alpha = ", ".alpha = -",
                        "does not satisfy")

    def test_a_lost_digit(self):
        self.is_refused(f"syrk -n 20 -m 5 {SMALL}", "kernel.c", r"\.alpha = ", ".alpha = (float)",
                        "does not satisfy", "real numbers")

    def test_a_transfer_that_is_not_waited_for(self):
        self.is_refused(f"trsm -n 20 -m 5 {SMALL}", "tg_store.c", WAIT, r"\g<0> 0 &&",
                        "stores that lag")

    def test_a_word_that_is_read_twice(self):
        self.is_refused(f"inverse -n 20 {SMALL}", "tg_store.c", r"store->read\(store->user, tile\)",
                        r"\g<0> + \g<0>", "by the end of block 1 ")

    def test_a_wrong_counter(self):
        self.is_refused(f"symm -n 20 -m 5 {SMALL}", "tg_store.c", r"counters->stores \+= ",
                        r"\g<0>1 + ", "stores, but its stores saw")

    def test_a_write_to_the_other_triangle_in_memory(self):
        self.is_refused(f"cholesky -n 20 {SMALL}", "tg_store.c", r"counters->stores \+= ",
                        r"if (store->memory) ((double *)store->memory)[1] *= 1.5; \g<0>",
                        "word 1 of line 0", "stores in memory")

    def test_a_crash(self):
        self.is_refused(f"trmm -n 20 -m 5 {SMALL}", "tg_store.c", WAIT, r"__builtin_trap(); \g<0>",
                        "crashed")

    def test_a_hang(self):
        self.is_refused(f"solve -n 20 -m 5 {SMALL}", "tg_store.c", WAIT,
                        r"extern int pause(void); pause(); \g<0>", "did not return")

    def test_a_message_that_is_not_counted(self):
        self.is_refused("syrk -n 40 -m 9 --ranks 3 --target scalar", "kernel.c", r"->sent \+= ",
                        r"->sent += 0 * ", "words sent, but its link saw")


if __name__ == "__main__":
    unittest.main()
