"""Seeded problems of awkward sizes. TRIGEN_SEED and TRIGEN_CASES widen the search."""
import os
import random

from harness import trigen_json
from signatures import SIGNATURES, command_of

SEED = int(os.environ.get("TRIGEN_SEED", "1"))
CASES = int(os.environ.get("TRIGEN_CASES", "6"))
PRIMES = [2, 3, 5, 7, 13, 29, 53, 97, 131, 211]
TARGETS = ["avx512", "avx2", "sse2", "scalar"]
# Around the widths of vectors, slivers and register tiles.
EDGES = [1, 2, 3, 4, 5, 7, 8, 9, 11, 12, 13, 15, 16, 17, 23, 24, 25, 31, 32, 33, 47, 48, 49]
TRANSPOSING = ["syrk", "weighted", "syr2k", "trsm", "trmm"]


def options(draw, kernel):
    """All but the sizes and the budget. `kernel` is a key of SIGNATURES."""
    choices = [["", "--type f32"], ["", "--layout col"], ["", "--uplo upper"],
               ["", "", "", "--threads 2", "--threads 3", "--freestanding"],
               [f"--target {target}" for target in TARGETS]]
    if kernel in ["syrk", "cholesky"]:
        choices.append(["", "", "", "--exact-order"])
    if kernel in TRANSPOSING:
        choices.append(["", "--transpose"])
    if "alpha" in SIGNATURES[kernel]:
        choices += [["", "--alpha -0.5"], ["", "--beta 0", "--beta 2"]]
    return " ".join(map(draw.choice, choices))


def sizes(kernel, n, m):
    return f"{command_of(kernel)} -n {n}" + (f" -m {m}" if "general" in SIGNATURES[kernel] else "")


def awkward_size(draw, tile):
    """A prime, an edge, or within one of a multiple of the tile."""
    near_tile = max(tile * draw.randint(1, 5) + draw.choice([-1, 0, 1]), 1)
    size = draw.choice([draw.choice(PRIMES + EDGES), draw.choice(PRIMES[5:]), near_tile])
    return min(size, 30 * tile + 1)


def least_budget(kernel, panel):
    """Tiles of one word, with panels that are held twice unless they are single columns."""
    rows = {"symm": 3, "syr2k": 4, "weighted": 5}.get(kernel, 2)
    return 1 + rows * (1 if panel == 1 else 2 * panel)


def random_problem(draw, kernel, schedule):
    """Budgets start at about the least."""
    panel = draw.choice([1, 1, 2, 5, 8, 24])
    budget = least_budget(kernel, panel) + int(2 ** draw.uniform(0, 7 if panel == 1 else 14)) - 1
    rest = f"-S {budget} --panel {panel} --schedule {schedule} {options(draw, kernel)}"
    tile = trigen_json(f"plan {sizes(kernel, 1000, 100)} {rest}")["tile"]
    n = awkward_size(draw, tile)
    is_depth = SIGNATURES[kernel].endswith("triangle")
    m = draw.choice([1, 2, 7, 17, 33]) if is_depth else min(awkward_size(draw, tile), 100)
    return f"{sizes(kernel, n, m)} {rest}"


def random_problems(kernel, schedule, count=CASES):
    draw = random.Random(f"{SEED} {kernel} {schedule} {count}")
    return [random_problem(draw, kernel, schedule) for _ in range(count)]


def unforced_problems(kernel, count):
    """The planner picks the panel. Most have no budget, and so work on arrays where they lie."""
    draw = random.Random(f"{SEED} {kernel} {count}")

    def size():
        return draw.choice([draw.choice(EDGES), draw.randint(1, 70), draw.randint(1, 300)])
    return [f"{sizes(kernel, size(), size())} {options(draw, kernel)} " +
            draw.choice(["", "", f"-S {int(2 ** draw.uniform(4, 16))}"]) for _ in range(count)]
