"""Exported plans, read back; and kernels emitted from an order."""
import ctypes
import itertools
import json
import pathlib
import random
import re
import unittest

import numpy as np

from harness import ROOT, TRIGEN, InFolder, execute, trigen, trigen_json
from kernels import WARNINGS
from matrices import assert_same, minimum_matrix, small_integers

EXAMPLES = ROOT / "examples" / "schedules"
TG_ERROR_ARGUMENT = -1


def write(path, text):
    pathlib.Path(path).write_text(text)


def traffic(problem, order="p.order"):
    report = trigen(f"verify {problem} --order {order}").stdout
    counts = re.search(r"this order +([\d,]+) +([\d,]+)", report)
    return counts and [int(count.replace(",", "")) for count in counts.groups()]


class ExportedOrders(InFolder):
    def test_an_order_costs_what_its_plan_does(self):
        for problem, schedule in [
                ("syrk -n 70 -m 5 -S 385 --beta 0", f"--blocks '{EXAMPLES}/fano.blocks'"),
                ("syrk -n 31 -m 3 -S 15 --beta 2", "--schedule tbs"),
                ("syrk -n 40 -m 4 -S 99 --alpha 0", "--schedule square"),
                ("syrk -n 900 -m 9000 -S 40000 --exact-order", "--panel 16"),
                ("syrk -n 0 -m 3", ""),
                ("cholesky -n 45 -S 55 --exact-order", "--schedule lbc"),
                ("cholesky -n 900 -S 20000", "--schedule staged --panel 8"),
                ("cholesky -n 30", "")]:
            plan = trigen_json(f"plan {problem} {schedule} --export p.order")
            self.assertEqual(traffic(problem), [plan["loads"], plan["stores"]], problem)

    def test_a_damaged_order_is_illegal(self):
        problem = "cholesky -n 24 -S 30"
        trigen(f"plan {problem} --export p.order")
        lines = pathlib.Path("p.order").read_text().splitlines()
        clauses = [at for at, line in enumerate(lines) if line.endswith(";")]
        for at in random.Random(1).sample(clauses[3:-3], 5):
            early, late = (re.sub(r"block\[\d+", f"block[{time}", lines[at]) for time in (-1, 999))
            for instead, phrase in [([], "never runs"), ([lines[at], late], "runs twice"),
                                    ([early], "must come before"), ([late], "must come before")]:
                write("o", "\n".join(lines[:at] + instead + lines[at + 1:]))
                self.refuses(f"verify {problem} --order o", phrase, status=1)

    def test_terms_in_two_clauses_may_not_share_a_time(self):
        write("o", "{ update[i, j, 0] -> [0]; update[i, j, 1] -> [1]; update[i, j, 2] -> [0] }")
        self.refuses("verify syrk -n 3 -m 3 --order o", "at the same time", status=1)

    def test_memory_is_emptied_only_between_named_blocks(self):
        """Each of the 5 blocks takes one column of A, and all 21 words of C."""
        for time, counts in [("[p, i, j]", [21 + 30, 21]), ("other[p, i, j]", [21 + 30, 21]),
                             ("block[p, i, j]", [5 * 21 + 30, 5 * 21])]:
            write("o", f"{{ update[i, j, p] -> {time} }}")
            self.assertEqual(traffic("syrk -n 6 -m 5 -S 99", "o"), counts)

    def test_a_block_that_cannot_be_held_is_not_counted_by_its_words(self):
        for time, budget, counts in [("p, i, j", 5050 + 100, [5050 + 100_000, 5050]),
                                     ("p, i, j", 5050, None), ("i, j, p", 9999, None)]:
            write("o", f"{{ update[i, j, p] -> block[0, {time}] }}")
            self.assertEqual(traffic(f"syrk -n 100 -m 1000 -S {budget}", "o"), counts)

    def test_refusals(self):
        self.refuses("plan syrk -n 9 -m 9 --export p.txt", ".json", ".order")
        for problem, phrase in [("trsm -n 9 -m 9", ".json"), ("syrk -n 9 -m any", "-m any"),
                                ("cholesky -n 99 --ranks 3", "--ranks"),
                                ("cholesky -n 99999 -S 99", "more memory")]:
            self.refuses(f"plan {problem} --export p.order", phrase)
        for text, phrase in [("# trigen order, version 2\n{ }", "o:1: "),
                             ("{ root[p] -> [p];\ndivide[i, p] -> block[p] }", "o:2: ")]:
            write("o", text)
            self.refuses("verify cholesky -n 9 --order o", phrase)


class TreeReader:
    """Follows docs/exporting.md, and gives the words that each block stores."""

    def __init__(self, tree):
        self.tree = tree
        self.updates = {update["rows"]: update for update in tree["updates"]}

    @staticmethod
    def span(extent, scope):
        edges = (edge.split(".") for edge in extent)
        return [scope[name][side == "end"] for name, side in edges]

    def size(self, extent, scope):
        first, last = self.span(extent, scope)
        return last - first

    def walk(self, step, scope):
        guard = step.get("guard")
        if guard and not guard["least"] <= self.size(guard["extent"], scope) <= guard["most"]:
            return 0
        return getattr(self, step["kind"])(step, scope)

    def sequence(self, step, scope):
        return sum(self.walk(child, scope) for child in step["children"])

    def call(self, step, scope):
        routine = self.tree["routines"][step["routine"]]
        spans = [self.span(argument, scope) for argument in step["arguments"]]
        return self.walk(routine["body"], scope | dict(zip(routine["parameters"], spans)))

    def nest(self, step, scope):
        (first, last), tiling = self.span(step["extent"], scope), step["tiling"]
        if tiling["kind"] == "strips":
            return self.strips(step, scope)
        if tiling["kind"] == "stages":
            cuts = tiling["ends"]
        elif tiling["kind"] == "rectangles":
            cuts = range(first, last, scope["height"])
        elif tiling["short_first"]:
            cuts = range(last, first, -tiling["size"])
        else:
            cuts = range(first, last, tiling["size"])
        return sum(self.sequence(step, scope | {step["range"]: tile})
                   for tile in itertools.pairwise(sorted({first, *cuts, last})))

    def strips(self, step, scope):
        (first, last), strips = self.span(step["extent"], scope), step["tiling"]["strips"]
        starts = [0, *(strip["end"] for strip in strips)]
        return sum(self.sequence(step, scope | {step["range"]: [start, strip["end"]],
                                                "trapezoid": [start, strip["trapezoid_end"]],
                                                "height": strip["height"]})
                   for start, strip in zip(starts, strips) if first <= start < last)

    def block(self, step, scope):
        rows, columns = self.size(step["rows"], scope), self.size(step["columns"], scope)
        shape = self.tree["blocks"][step["block"]]["shape"]
        lower = rows * columns - columns * (columns - 1) // 2
        return {"tile": rows * columns, "diagonal": 0}.get(shape, lower)

    def design(self, step, scope):
        first, last = scope["triangle"]
        if first == last:
            return 0
        update = self.updates[last - first]
        words = self.sequence(step, scope | {"head": [first, first + update["head"]]})
        if not update["design"]:
            return words
        for block in update["design"]["members"]:
            rows = {start: end - start for start, end in block["groups"]}
            words += sum(u * v for u, v in itertools.combinations(rows.values(), 2))
            words += sum(rows[u] * (rows[u] + 1) // 2 for u in block["diagonals"])
            words -= sum(rows[u] * rows[v] for u, v in block["holes"])
        for start, end in update["design"]["zones"]:
            words += self.design(step, scope | {"triangle": [first + start, first + end]})
        return words


class ExportedTrees(InFolder):
    def test_a_walk_of_the_tree_stores_the_words_of_the_plan(self):
        for problem in ["syrk -n 137 -m 5 -S 15 --schedule tbs", "syr2k -n 70 -m 5 -S 420",
                        "syrk --weighted -n 300 -m 9 -S 900", "cholesky -n 300 -S 200",
                        "symm -n 50 -m 60 -S 200 --schedule square", "trsm -n 50 -m 30 -S 200",
                        "trmm -n 50 -m 30 -S 200", "solve -n 50 -m 30 -S 200",
                        "inverse -n 300 -S 200", "cholesky -n 300 -S 30",
                        "syrk -n 700 -m 4 -S 1500 --schedule heavy"]:
            plan = trigen_json(f"plan {problem} --export p.json")
            tree = json.loads(pathlib.Path("p.json").read_text())
            self.assertEqual([tree["version"], tree["summary"]], [1, plan])
            self.assertEqual(TreeReader(tree).walk(tree["root"], tree["ranges"]), plan["stores"])
            self.assertEqual(sum(step["cost"]["loads"] for step in tree["root"]["children"]),
                             plan["loads"])


def load_kernel(problem, order, compiler):
    """Each library has a folder of its own, since a path is loaded only once."""
    folder = pathlib.Path(f"k{len(list(pathlib.Path().iterdir()))}").resolve()
    trigen(f"emit {problem} --name kernel --standalone -o", folder, "--order", order)
    execute(compiler, "-std=c11", "-O1", *WARNINGS, "-fPIC", "-shared", "kernel.c", "-lm",
            cwd=folder)
    return ctypes.CDLL(str(folder / "a.out")).kernel


def stored(matrix, problem):
    """A copy in the problem's layout, whose lines are padded with NaN."""
    layout = "F" if "col" in problem else "C"
    padded = np.full(np.add(matrix.shape, 2), np.nan, matrix.dtype, layout)
    view = padded[:-2, :-2]
    view[:] = matrix
    return view


def one_triangle(lower, problem):
    """The other is NaN."""
    matrix = np.where(np.tri(len(lower), dtype=bool), lower, np.nan).astype(lower.dtype)
    return stored(matrix.T if "upper" in problem else matrix, problem)


def array(matrix):
    leading = max(matrix.strides) // matrix.itemsize
    return ctypes.c_void_p(matrix.ctypes.data), ctypes.c_size_t(leading)


def scalar(value, dtype):
    return np.ctypeslib.as_ctypes_type(dtype)(value)


class EmittedOrders(InFolder):
    def check_syrk(self, problem, order, compiler):
        kernel, dtype = load_kernel(problem, order, compiler), "f4" if "f32" in problem else "f8"
        a, c = small_integers(23, 7, dtype), small_integers(23, 23, dtype)
        source = stored(a.T if "transpose" in problem else a, problem)
        for alpha, beta in [(1, 1), (-2, 3), (2, 0), (0, 2)]:
            result = one_triangle(c if beta else c * np.nan, problem)
            given = array(source) if alpha else (None, ctypes.c_size_t(0))
            self.assertEqual(kernel(scalar(alpha, dtype), *given, scalar(beta, dtype),
                                    *array(result), None), 0)
            np.testing.assert_array_equal(result.base,
                                          one_triangle(alpha * a @ a.T + beta * c, problem).base)
        one, short = scalar(1, dtype), ctypes.c_size_t(6)
        for arguments in [(None, array(source)[1], one, *array(result), None),
                          (array(source)[0], short, one, *array(result), None),
                          (*array(source), one, array(result)[0], short, None),
                          (*array(source), one, *array(result), ctypes.c_void_p(1))]:
            self.assertEqual(kernel(one, *arguments), TG_ERROR_ARGUMENT)

    def test_syrk(self):
        trigen("plan syrk -n 23 -m 7 -S 60 --beta 2 --export p.order")
        write("skewed", "[m] -> { update[i, j, p] -> [floor((j - i)/3), 2 * (m - p) + i % 2] }")
        for options, order, compiler in [
                ("", "p.order", "gcc"), ("--layout col --type f32 --alpha 0", "skewed", "clang"),
                ("--transpose --uplo upper --freestanding", "skewed", "gcc"),
                ("--transpose --layout col --uplo upper", "p.order", "clang")]:
            self.check_syrk(f"syrk -n 23 -m 7 {options}", order, compiler)

    def test_cholesky_and_its_failing_pivot(self):
        trigen("plan cholesky -n 20 -S 30 --schedule lbc --export p.order")
        for options, order, compiler in [
                ("--uplo upper", "p.order", "gcc"),
                ("--layout col --type f32", EXAMPLES / "tiles.order", "clang")]:
            kernel = load_kernel(f"cholesky -n 20 {options}", order, compiler)
            whole = minimum_matrix(20, "f4" if "f32" in options else "f8")
            matrix = one_triangle(whole, options)
            self.assertEqual(kernel(*array(matrix), None), 0)
            np.testing.assert_array_equal(matrix.base, one_triangle(whole ** 0, options).base)
            for pivot, change in [(1, -1), (9, np.nan), (20, -5)]:
                matrix = one_triangle(whole, options)
                matrix[pivot - 1, pivot - 1] += change
                self.assertEqual(kernel(*array(matrix), None), pivot)

    def test_exact_order_gives_the_bits_of_the_naive_loops(self):
        write("o", "{ update[i, j, p] -> [p, j, i] }")
        a = np.random.default_rng(1).standard_normal((9, 30))
        expected = np.ones((9, 9)) * 0.3
        for column in a.T:
            expected += np.outer(0.7 * column, column)
        for uplo, part in [("lower", np.tril), ("upper", np.triu)]:
            kernel = load_kernel(f"syrk -n 9 -m 30 --exact-order --uplo {uplo}", "o", "gcc")
            c = np.ones((9, 9))
            kernel(scalar(0.7, "f8"), *array(a), scalar(0.3, "f8"), *array(c), None)
            assert_same(part(c), part(expected))

    def test_empty_sizes_compile(self):
        write("o", "{ update[i, j, p] -> [p] }")
        one, none = scalar(1, "f8"), (None, ctypes.c_size_t(0))
        kernel = load_kernel("syrk -n 0 -m 3", "o", "clang")
        self.assertEqual(kernel(one, *none, one, *none, None), 0)
        c = np.ones((2, 2))
        load_kernel("syrk -n 2 -m 0", "o", "gcc")(one, *none, scalar(3, "f8"), *array(c), None)
        assert_same(c, np.array([[3.0, 1], [3, 3]]))

    def test_cmake_takes_an_order(self):
        write("o", "{ update[i, j, p] -> [p] }")
        write("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.21)
            project(ordered C)
            set(TRIGEN_EXECUTABLE "{TRIGEN}")
            add_subdirectory("{ROOT}" trigen)
            trigen_add_kernel(gram KERNEL syrk N 4 M 3 ORDER o)""")
        execute("cmake", "-B", "build")
        execute("cmake", "--build", "build", "--target", "gram")
        self.assertIn("--order o", pathlib.Path("build/trigen_kernels/gram/gram.c").read_text())

    def test_refusals(self):
        line = "emit syrk -n 4 -m 3 --order o --name f -o out"
        write("o", "{ update[i, j, p] -> [i, j] }")
        self.refuses(f"{line} --alpha 0", "at the same time", status=1)
        write("o", f"{{ update[i, j, p] -> [{2 ** 62} * p + i, j] }}")
        self.refuses(line, "64-bit")
        write("o", "{ update[i, j, p] -> [p] }")
        for option in ["--threads 2", "--panel 1", "--schedule square", "--k 3", "--ranks 2",
                       "--target avx2,sse2", "-m any", "--weighted"]:
            self.refuses(f"{line} {option}", option.split()[0])


if __name__ == "__main__":
    unittest.main()
