"""Seeded kernels from `emit --ranks`, under the sanitizers, against exact results, their plans, and
Open MPI's own count of the bytes.

usage: test_kernels.py [FIRST_SEED COUNT]"""
import glob
import random
import shutil
import sys
import unittest

import numpy as np

from harness import ROOT, InFolder, execute, trigen, trigen_json
from ranks import COUNTS, messages, monitored, mpiexec, use_mpi

FIRST, COUNT = (int(word) for word in sys.argv[1:3]) if sys.argv[1:] else (1, 14)
FLAGS = ("-std=c11 -O0 -Wall -Wextra -Wconversion -Wshadow -Werror -fsanitize=address,undefined "
         "-fno-sanitize-recover=all -Igen").split()


def draw_case(seed):
    draw = random.Random(seed)
    cholesky = seed % 2 == 0
    ranks = draw.choice([1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13])
    n = draw.choice([draw.randint(1, 20), draw.randint(60, 150), draw.randint(200, 500)])
    m = n if cholesky else draw.choice([0, 1, draw.randint(2, 60), 3 * n + 1])
    budget = max(n * n // ranks // draw.choice([3, 12, 30]), 300)
    options = [draw.choice(["", f"-S {budget}", f"-S {budget} --panel {draw.choice([3, 8])}"]),
               f"--type {draw.choice(['f64', 'f32'])} --target {draw.choice(['native', 'scalar'])}",
               *draw.sample(["--layout col", "--uplo upper", "--threads 2", "--exact-order"],
                            draw.randint(0, 2))]
    if cholesky:
        options.append(draw.choice(["", "", f"--schedule lbc --block {n // 3 + 1}"]))
    else:
        options += [f"--alpha {draw.choice([1, -2])} --beta {draw.choice([0, 1, 3])}",
                    draw.choice(["", "--transpose"]), draw.choice(["", "", "--schedule plane"])]
    shape = f"cholesky -n {n}" if cholesky else f"syrk -n {n} -m {m}"
    return " ".join([shape, f"--ranks {ranks}", *options]).split()


class Case:
    def __init__(self, words, m=None):
        self.words, self.plan = words, trigen_json("plan", *words)
        self.n, self.m, self.cholesky = self.plan["n"], m or self.plan["m"], words[0] == "cholesky"
        self.dtype = np.dtype(np.float32 if "f32" in words else np.float64)
        self.order = "F" if "col" in words else "C"
        self.half = np.tri(self.n, dtype=bool).T if "upper" in words else np.tri(self.n, dtype=bool)
        trigen("emit", *words, *"--name kernel -o gen".split())
        lda = self.n if ("--transpose" in words) != ("col" in words) else self.m
        execute("mpicc", *FLAGS, f"-DCHOLESKY={int(self.cholesky)}", f"-DLDA={lda}", f"-DM={m}",
                ROOT / "tests/ranks/harness.c", *glob.glob("gen/*.c"), "-lm", "-o", "harness")

    def scalar(self, option):
        return int(self.words[self.words.index(option) + 1]) if option in self.words else 1

    def matrices(self):
        """A, C before, and C after. A factor whose diagonal is powers of 2 is found exactly."""
        rng = np.random.default_rng(self.n)
        before = rng.integers(-9, 9, (self.n, self.n)).astype(float)
        if self.cholesky:
            low = np.tril(rng.integers(-2, 3, (self.n, self.n)), -1)
            low += np.diag(2 ** rng.integers(0, 3, self.n))
            a = np.where(self.half, low @ low.T, np.nan)
            return a, before, np.where(self.half, low.T if "upper" in self.words else low, before)
        a = rng.integers(-3, 4, (self.n, self.m))
        after = self.scalar("--alpha") * a @ a.T + self.scalar("--beta") * before
        return a.T if "--transpose" in self.words else a, before, np.where(self.half, after, before)

    def run(self, a, c, *arguments, ranks=None):
        """Each rank's status and counts, and C."""
        for name, matrix in [("a.bin", a), ("c.bin", c)]:
            matrix.astype(self.dtype).ravel(self.order).tofile(name)
        env = {**monitored(), "ASAN_OPTIONS": "detect_leaks=0"}
        output = execute(*mpiexec(ranks or self.plan["ranks"]), "./harness", *arguments, env=env,
                         timeout=300).stdout
        rows = sorted([int(word) for word in line.split()] for line in output.splitlines())
        return ([row[1] for row in rows], [row[2:] for row in rows],
                np.fromfile("c.bin", self.dtype).reshape(c.shape, order=self.order))


class Kernels(InFolder):
    def check(self, case):
        a, before, after = case.matrices()
        statuses, counts, found = case.run(a, before)
        self.assertEqual(statuses, [0] * case.plan["ranks"])
        np.testing.assert_array_equal(found, after)
        seen = np.zeros((len(counts), len(counts)), int)
        for source, to, count in messages("E"):
            seen[source, to] = count // case.dtype.itemsize
        self.assertEqual([row[2:4] for row in counts], np.c_[seen.sum(1), seen.sum(0)].tolist())
        return counts

    def test_seeded(self):
        for seed in range(FIRST, FIRST + COUNT):
            words = draw_case(seed)
            with self.subTest(" ".join(words)):
                shutil.rmtree("gen", ignore_errors=True)
                case = Case(words)
                self.assertEqual(self.check(case),
                                 [[it[key] for key in COUNTS] for it in case.plan["by_rank"]])

    def test_names_that_the_runtime_uses(self):
        for name, n in [("agree", 60), ("stream", 0)]:
            trigen(f"emit cholesky -n {n} --ranks 7 --name {name} -o gen")
        execute("mpicc", *FLAGS, "-fPIC", "-shared", *glob.glob("gen/*.c"))

    def test_any_m(self):
        case = Case("syrk -n 70 -m any -S 700 --ranks 3".split(), 19)
        self.assertEqual(sum(row[2] for row in self.check(case)), 19 * case.plan["sent_per_column"])

    def test_every_rank_learns_of_a_failure(self):
        case = Case("cholesky -n 90 -S 600 --ranks 3 --schedule lbc --block 40".split())
        a, before, _ = case.matrices()
        for rank, transfers in [(0, 1), (1, 40), (2, 150), (1, 400)]:
            self.assertEqual(case.run(a, before, rank, transfers)[0], [-3] * 3)
        self.assertEqual(case.run(a, before, ranks=2)[0], [-1] * 2)
        for pivot in [1, 41, 90]:
            bad = a.copy()
            bad[pivot - 1, pivot - 1] = 0
            self.assertEqual(case.run(bad, before)[0], [pivot] * 3)


if __name__ == "__main__":
    use_mpi()
    unittest.main(argv=sys.argv[:1])
