"""Builds a generated kernel into property/harness.c, and holds it to its plan."""
import concurrent.futures
import functools
import os
import pathlib
import tempfile

from harness import ROOT, execute, trigen, trigen_json

PROPERTY = ROOT / "tests" / "property"
WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"]
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
INCLUDES = [f"-I{ROOT}/runtime/core", f"-I{ROOT}/runtime/hosted"]
NEEDS = {"avx512": "avx512f", "avx2": "avx2", "sse2": "sse2"}
SCRATCH = tempfile.TemporaryDirectory(prefix="trigen-kernels-")


def runs_here(target):
    return NEEDS.get(target, "") in ["", *pathlib.Path("/proc/cpuinfo").read_text().split()]


@functools.cache
def common_objects(compiler, flags):
    folder = pathlib.Path(tempfile.mkdtemp(dir=SCRATCH.name))
    sources = [*ROOT.glob("runtime/core/*.c"), *ROOT.glob("runtime/hosted/*.c")]
    execute(compiler, "-O2", "-c", *flags, *INCLUDES, *sources, PROPERTY / "matrix.c", cwd=folder)
    return list(folder.glob("*.o"))


def definitions(problem):
    switches = {"CHOLESKY": "cholesky", "COLUMN_MAJOR": "--layout col", "UPPER": "--uplo upper",
                "TRANSPOSE": "--transpose"}
    flags = [f"-D{name}={int(phrase in problem)}" for name, phrase in switches.items()]
    if not all(runs_here(word) for word in problem.split()):
        flags += [f"-I{PROPERTY}/emulated", "-include", "immintrin.h", "-Wno-psabi"]
    return [*flags, "-DREAL=" + ("float" if "f32" in problem else "double")]


def check_kernel(problem, compiler="gcc", flags=("-Og", *SANITIZE), emulator=(), m=None):
    """Returns the plan, once the harness has counted the very same words. `m` is for -m any."""
    plan = trigen_json(f"plan {problem}")
    own_flags = definitions(problem)
    if m is not None:
        own_flags.append(f"-DRUN_TIME_M={m}")
        result_loads = 0 if "--beta 0" in problem else plan["stores"]
        plan.update(loads=result_loads + m * plan["loads_a_per_column"], lower_bound=0)
    with tempfile.TemporaryDirectory(dir=SCRATCH.name) as folder:
        trigen(f"emit {problem} --name kernel -o", folder)
        try:
            execute(compiler, "-std=c11", *flags, *WARNINGS, *INCLUDES, *own_flags,
                    "-I.", "kernel.c", PROPERTY / "harness.c", *common_objects(compiler, flags),
                    "-pthread", "-lm", cwd=folder)
            counted = list(map(int, execute(*emulator, "./a.out", cwd=folder).stdout.split()))
        except AssertionError as failure:
            raise AssertionError(f"{problem}\n{failure}") from None
    assert counted == [plan["loads"], plan["stores"], plan["peak_words"]], (problem, counted)
    assert plan["peak_words"] <= plan["S"] and plan["loads"] >= plan["lower_bound"], problem
    return plan


def check_kernels(problems, **how):
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(functools.partial(check_kernel, **how), problems))
