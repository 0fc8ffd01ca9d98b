"""Puts nests into a C file, and runs each before and after a rewrite."""
import collections
import ctypes
import pathlib
import re

import numpy as np

from harness import execute, require_helper, trigen

require_helper("rewrite")
N, M, LD = 19, 13, 24
ARRAYS = {
    "fixed": "const real A[LD][LD], real C[LD][LD]",
    "vla": "real A[n][ld], real C[restrict n][ld]",
    "rows": "line *A, line *C",
    "flat": "const real *A, real *C",
}
PRELUDE = f"""#include <math.h>
#include <stddef.h>
#define LD {LD}
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define EACH(counter, count) for (counter = 0; counter < (count); counter++)
#define AT(matrix, i, j) matrix[(i) * ld + (j)]
#define SQUARE(x) ((x) * (x))
#define ROOT(x) sqrt(x)
long effects;
static double noisy(double x) {{ effects++; return x; }}
"""
FUNCTION = """
#define real {real}
#define line {name}_line
typedef real line[LD];
static void {name}_kernel(int n, int m, int ld, real alpha, real beta, {arrays}, long *seen)
{{
    int i = -7, j = -8, k = -9;
    real s = 0.25, t = 0.5;
#pragma scop{body}
#pragma endscop
    seen[0] = i, seen[1] = j, seen[2] = k, seen[3] = __LINE__, seen[4] = effects, effects = 0;
}}
void {name}(int n, int m, int ld, double alpha, double beta, void *a, void *c, long *seen)
{{
    {name}_kernel(n, m, ld, alpha, beta, a, c, seen);
}}
#undef real
#undef line
"""
# Only a kernel allocates, so this tells whether one ran.
COUNTER = """#include <stddef.h>
void *__real_malloc(size_t bytes);
int allocations, starved;
void *__wrap_malloc(size_t bytes) { allocations++; return starved ? NULL : __real_malloc(bytes); }
"""
Outcome = collections.namedtuple("Outcome", "source result seen by_kernel")


def rewrite(nests, options=""):
    """Writes before.c and after.c. Returns what was reported of each nest, by its name."""
    text, first_lines = PRELUDE, {}
    for it in nests:
        first_lines[text.count("\n")] = it.name
        text += FUNCTION.format(arrays=ARRAYS[it.style], **it._asdict())
    pathlib.Path("before.c").write_text(text)
    done = trigen(f"rewrite before.c -o after.c --param n={N} --param m={M} {options}", status=None)
    assert done.returncode in (0, 1), done.stderr
    reports = collections.defaultdict(list)
    for line, report in re.findall(r"^before\.c:(\d+): (.*)", done.stdout, re.MULTILINE):
        reports[first_lines[max(at for at in first_lines if at < int(line))]].append(report)
    return reports


def load(source, compiler="gcc", flags=("-O0",)):
    """A kernel shows that it has run by allocating. A direct one need not, so it tells."""
    pathlib.Path("counter.c").write_text(COUNTER)
    text = pathlib.Path(source).read_text()
    pathlib.Path(source).write_text(re.sub(r"(static int \w*compute\([^)]*\)\n\{)\n",
                                           r"\1 extern int allocations; allocations++;\n", text))
    library = pathlib.Path(f"{source}.{compiler}.{len(list(pathlib.Path().iterdir()))}.so")
    execute(compiler, *flags, "-w", "-shared", "-fPIC", "-Wl,--wrap=malloc,-Bsymbolic", source,
            "counter.c", "-lm", "-o", library)
    return ctypes.CDLL(str(library.resolve()))


def operands(it, seed=0):
    """A source and a result, each LD × LD amid a margin that a wayward nest may touch. Both are
    positive definite by either triangle, and neither is symmetric."""
    generator = np.random.default_rng(seed)
    arrays = generator.uniform(-1, 1, (2, 5 * LD, LD)).astype(f"f{4 if it.real == 'float' else 8}")
    for array in arrays:
        matrix(array)[np.diag_indices(LD)] += 8
    return arrays[0], arrays[1]


def matrix(array):
    return array[2 * LD:3 * LD]


def call(library, it, source, result, alpha=1.5, beta=-0.75, sizes=(N, M, LD), aliased=False):
    source, result, seen = source.copy(), result.copy(), np.zeros(5, np.int64)
    allocations = ctypes.c_int.in_dll(library, "allocations")
    allocations.value = 0
    pointers = [matrix(result if aliased else source), matrix(result), seen]
    getattr(library, it.name)(*sizes, ctypes.c_double(alpha), ctypes.c_double(beta),
                              *(ctypes.c_void_p(array.ctypes.data) for array in pointers))
    return Outcome(source, result, seen, allocations.value > 0)


def assert_same(it, after, before):
    """Up to the rounding of sums: NaN and each infinity must be in the same places."""
    note = f"in {it.name}:{it.body}"
    np.testing.assert_array_equal(after.seen, before.seen, note)
    np.testing.assert_array_equal(after.source, before.source, note)
    tolerance = 32 * np.finfo(before.result.dtype).eps
    finite = np.abs(before.result[np.isfinite(before.result)])
    np.testing.assert_allclose(after.result, before.result, tolerance,
                               tolerance * np.percentile(finite, 99), equal_nan=True, err_msg=note)
