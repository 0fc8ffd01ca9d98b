"""Builds a kernel and its peers for one shape, and races them with contest.c."""
import collections
import concurrent.futures
import glob
import hashlib
import math
import os
import pathlib
import statistics
import tempfile

from harness import ROOT, execute, trigen
from peers import FETCHED, environment, kernel_choices
from signatures import arguments_header, command_of

BENCH = ROOT / "tests" / "bench"
BUILT = pathlib.Path(os.environ.get("XDG_CACHE_HOME", tempfile.gettempdir())) / "trigen-peers"
# Without an M, `m` is 0.
Shape = collections.namedtuple("Shape", "kernel n m kind target threads")
Outcome = collections.namedtuple("Outcome", "seconds ratios")
# It does not start from the user's arrays, so it is shown but not raced.
REFERENCE = "BLASFEO packed"
# Beyond these, Eigen's fixed sizes and the loops are far behind the libraries.
MOST_FIXED_WORDS, MOST_FIXED_ROWS = 16384, 64


def problem_of(shape):
    return (f"{command_of(shape.kernel)} -n {shape.n} {f'-m {shape.m}' if shape.m else ''} "
            f"--threads {shape.threads} --type {shape.kind} --target {shape.target}")


def compile_once(shape, source, *flags):
    """Gives a library of that source for the shape. It is kept, since Eigen is slow to compile."""
    march = "-march=native" if shape.target == "avx512" else "-march=haswell -mtune=native"
    command = ["c++" if source.endswith(".cpp") else "cc", "-O3", *march.split(), "-DNDEBUG",
               "-fno-math-errno", "-fPIC", "-shared", f"-DFOR_{shape.kernel.upper()}", "-I.",
               str(BENCH / "fixed" / source), *flags]
    texts = [(BENCH / name).read_text() for name in [f"fixed/{source}", "routines.h"]]
    key = repr([shape[:4], command[:-len(flags) - 1], flags, texts])
    library = BUILT / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.so"
    if not library.exists():
        BUILT.mkdir(parents=True, exist_ok=True)
        execute(*command, "-o", library)
    return str(library)


def libraries(shape):
    found = {"OpenBLAS": "libopenblas.so.0=*_", "BLIS": "libblis.so.4=*_"}
    for path in FETCHED.glob("scipy_openblas32/lib/libscipy_openblas.so"):
        found["new OpenBLAS"] = f"{path}=scipy_*_"
    blasfeo = FETCHED / "blasfeo" / "lib" / "libblasfeo.so"
    if blasfeo.exists() and shape.target == "avx2" and shape.threads == 1:
        part = "lapack" if shape.kernel in ["cholesky", "solve", "inverse"] else "blas"
        found["BLASFEO"] = f"{blasfeo}=blasfeo_{part}_*"
    return found


def fixed_sources(shape):
    """The peers that are compiled for the shape, each with its source and its flags."""
    if shape.kernel not in ["syrk", "cholesky", "solve"]:
        return {}
    sources = {}
    if shape.n <= MOST_FIXED_ROWS and shape.n * shape.m <= MOST_FIXED_WORDS:
        sources["Eigen"] = "eigen.cpp", "-I/usr/include/eigen3"
        sources["loops"] = "loops.c", "-funroll-loops"
    if "BLASFEO" in libraries(shape) and shape.kind == "f64" and shape.n <= 512:
        prefix = FETCHED / "blasfeo"
        sources[REFERENCE] = ("packed.c", f"-I{prefix}/include", f"-L{prefix}/lib",
                              f"-Wl,-rpath,{prefix}/lib", "-lblasfeo")
    return sources


def build_contest():
    compiler = [os.environ.get("CC", "cc"), "-I.", f"-I{ROOT}/tests/support", f"-I{ROOT}/generator"]
    # What is done on a library's behalf gets every help from the compiler.
    execute(*compiler, "-O3", "-march=native", "-fno-math-errno", "-c", BENCH / "routines.c")
    execute(*compiler, "-O2", *glob.glob("*.c"), BENCH / "contest.c", "routines.o", "-lm")


def build(shape):
    """Leaves the contest in a.out, and gives its peers."""
    for path in glob.glob("*.[ch]"):
        os.remove(path)
    trigen(f"emit {problem_of(shape)} --name kernel -o . --standalone")
    pathlib.Path("arguments.h").write_text(arguments_header(problem_of(shape)))
    with concurrent.futures.ThreadPoolExecutor() as pool:
        contest = pool.submit(build_contest)
        fixed = {peer: pool.submit(compile_once, shape, *source)
                 for peer, source in fixed_sources(shape).items()}
    contest.result()
    return {**libraries(shape), **{peer: job.result() for peer, job in fixed.items()}}


def race(shape, peers, rounds, settings):
    env = environment(settings)
    env.update(OPENBLAS_NUM_THREADS=str(shape.threads), BLIS_NUM_THREADS=str(shape.threads),
               OMP_NUM_THREADS=str(shape.threads))
    output = execute("./a.out", rounds, shape.threads, *peers.values(), env=env).stdout
    seconds = [[float(word) for word in line.split()] for line in output.splitlines()]
    ratios = {peer: statistics.median(line[1 + i] / line[0] for line in seconds)
              for i, peer in enumerate(peers)}
    assert math.isfinite(ratios.get("OpenBLAS", 1)), "our result differs from OpenBLAS's"
    return Outcome(statistics.median(line[0] for line in seconds),
                   {peer: ratio for peer, ratio in ratios.items() if math.isfinite(ratio)})


def best_settings(kind, target):
    """Each library's fastest kernels, by a SYRK that fits the caches."""
    shape = Shape("syrk", 384, 384, kind, target, 1)
    peers = build(shape)
    return {peer: min(kernel_choices(peer, target),
                      key=lambda value: race(shape, {peer: peers[peer]}, 15,
                                             {peer: value}).ratios[peer])
            for peer in ["OpenBLAS", "BLIS"]}


def compare(shape, settings):
    """Our speed over each peer's. A peer that is far behind on large work leaves early."""
    peers = build(shape)
    if shape.n ** 2 * (shape.m or shape.n) < 1e9:
        return race(shape, peers, 25, settings)
    first = race(shape, peers, 1, settings).ratios
    near = {peer: peers[peer] for peer in first if first[peer] < 1.3 * min(first.values())}
    outcome = race(shape, near, 9, settings)
    return Outcome(outcome.seconds, {**first, **outcome.ratios})


def best_peer(outcome):
    return min((peer for peer in outcome.ratios if peer != REFERENCE), key=outcome.ratios.get)
