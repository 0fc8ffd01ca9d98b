"""Builds a generated kernel into property/harness.c, which holds it to reference LAPACK's results
and to its plan."""
import concurrent.futures
import functools
import os
import pathlib
import tempfile

from cases import write_cases
from emulation import emulate_if_needed
from harness import ROOT, execute, trigen, trigen_json
from problems import SEED
from reference import require_reference
from signatures import arguments_header, parse_problem

PROPERTY = ROOT / "tests" / "property"
WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"]
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
INCLUDES = [f"-I{ROOT}/{folder}" for folder in ["runtime/core", "runtime/hosted", "tests/support"]]
SCRATCH = tempfile.TemporaryDirectory(prefix="trigen-kernels-")


@functools.cache
def common_objects(compiler, flags):
    folder = pathlib.Path(tempfile.mkdtemp(dir=SCRATCH.name))
    sources = [*ROOT.glob("runtime/core/*.c"), *ROOT.glob("runtime/hosted/*.c"),
               PROPERTY / "harness.c", PROPERTY / "matrix.c"]
    execute(compiler, "-c", *flags, "-O2", *INCLUDES, *sources, cwd=folder)
    return list(folder.glob("*.o"))


def run_harness(problem, shape, folder, compiler, flags, emulator):
    """Gives the loads, stores and peak that the harness saw."""
    trigen(f"emit {problem} --name kernel -o", folder)
    (folder / "arguments.h").write_text(arguments_header(problem))
    write_cases(folder / "cases", shape, SEED)
    execute(compiler, "-std=c11", *flags, *emulate_if_needed(folder / "kernel.c", shape.target),
            *WARNINGS, *INCLUDES, "-I.", "kernel.c", PROPERTY / "subject.c",
            *common_objects(compiler, flags), "-pthread", "-lm", cwd=folder)
    return list(map(int, execute(*emulator, "./a.out", cwd=folder, timeout=300).stdout.split()))


def check_kernel(problem, compiler="gcc", flags=("-Og", *SANITIZE), emulator=(), m=None):
    """Returns the plan, once the harness has counted the very same words. `m` is for -m any."""
    plan, shape = trigen_json(f"plan {problem}"), parse_problem(problem)
    if m is not None:
        shape.m = m
        result_loads = plan["stores"] if shape.beta else 0
        plan.update(loads=result_loads + m * plan["streamed_per_column"], lower_bound=0)
    with tempfile.TemporaryDirectory(dir=SCRATCH.name) as folder:
        try:
            counted = run_harness(problem, shape, pathlib.Path(folder), compiler, flags, emulator)
        except AssertionError as failure:
            raise AssertionError(f"{problem}\n{failure}") from None
    assert counted == [plan["loads"], plan["stores"], plan["peak_words"]], (problem, counted)
    assert plan["peak_words"] <= plan["S"] and plan["loads"] >= plan["lower_bound"], problem
    return plan


def check_kernels(problems, **how):
    """Checks them all, and then fails with every one that is wrong."""
    require_reference()
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(check_kernel, problem, **how) for problem in problems]
    failures = [str(check.exception()) for check in checks if check.exception()]
    assert not failures, "\n\n".join(failures)
    return [check.result() for check in checks]
