"""Seeded problems of awkward sizes. TRIGEN_SEED and TRIGEN_CASES widen the search."""
import os
import random

from harness import trigen_json

SEED = int(os.environ.get("TRIGEN_SEED", "1"))
CASES = int(os.environ.get("TRIGEN_CASES", "8"))
PRIMES = [2, 3, 5, 7, 13, 29, 53, 97, 131, 211]
TARGETS = ["avx512", "avx2", "sse2", "scalar"]


def options(draw, kernel):
    words = [draw.choice(["", "--type f32"]), draw.choice(["", "--layout col"]),
             draw.choice(["", "--uplo upper"]), draw.choice(["", "", "--threads 3"]),
             draw.choice(["", "", "", "--exact-order"]), "--target " + draw.choice(TARGETS)]
    if kernel == "syrk":
        words += [f"-m {draw.choice([1, 2, 7, 17, 33])}", draw.choice(["", "--transpose"]),
                  draw.choice(["", "--alpha -0.5"]), draw.choice(["", "--beta 0", "--beta 2"])]
    return " ".join(words)


def random_problem(draw, kernel, schedule):
    """Sizes are primes, or within one of a multiple of the tile. Budgets start at the least."""
    panel = draw.choice([1, 1, 2, 5, 8, 24])
    least = 3 if panel == 1 else 4 * panel + 1
    budget = least + int(2 ** draw.uniform(0, 7 if panel == 1 else 14)) - 1
    rest = f"-S {budget} --panel {panel} --schedule {schedule} {options(draw, kernel)}"
    tile = trigen_json(f"plan {kernel} -n 1000 {rest}")["tile"]
    near_tile = tile * draw.randint(1, 5) + draw.choice([-1, 0, 1])
    n = draw.choice([draw.choice(PRIMES), draw.choice(PRIMES[5:]), max(near_tile, 1)])
    return f"{kernel} -n {min(n, 30 * tile + 1)} {rest}"


def random_problems(kernel, schedule, count=CASES):
    draw = random.Random(f"{SEED} {kernel} {schedule} {count}")
    return [random_problem(draw, kernel, schedule) for _ in range(count)]
