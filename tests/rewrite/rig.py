"""Puts nests into a file of C, and runs each before and after a rewrite."""
import collections
import ctypes
import pathlib
import re

import numpy as np

from harness import execute, require_helper, trigen

require_helper("rewrite")
N, M, LD = 43, 37, 48
ARRAYS = {
    "fixed": "const real A[LD][LD], const real B[LD][LD], real C[LD][LD]",
    "vla": "real A[n][ld], real B[n][ld], real C[restrict n][ld]",
    "rows": "line *A, line *B, line *C",
    "flat": "const real *A, const real *B, real *C",
    "pointers": "real **A, const real *const *B, real **C",
}
PRELUDE = f"""#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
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
#define help {name}_help
#define aid {name}_aid
typedef real line[LD];
{helpers}
static int {name}_kernel(int n, int m, int ld, real alpha, real beta, {arrays},
                         const real *w, real *d, long *seen)
{{
    int i = -7, j = -8, k = -9, info = 0;
    bool ok = true;
    real s = 0.25, t = 0.5, *const origin = (real *)C;
    {before}
#pragma scop{body}
#pragma endscop
    seen[0] = i, seen[1] = j, seen[2] = k, seen[3] = __LINE__, seen[4] = info + 100 * ok;
    seen[5] = (char *)C - (char *)origin;
    return 0;
}}
void {name}(int n, int m, int ld, double alpha, double beta, void **array, long *seen)
{{
    seen[6] = {name}_kernel(n, m, ld, alpha, beta, array[0], array[1], array[2], array[3],
                            array[4], seen);
    seen[7] = effects, effects = 0;
}}
#undef real
#undef line
#undef help
#undef aid
"""
COUNTER = """#include <stddef.h>
void *__real_malloc(size_t bytes);
int kernel_runs, starved;
void *__wrap_malloc(size_t bytes) { return starved ? NULL : __real_malloc(bytes); }
"""
Outcome = collections.namedtuple("Outcome", "arrays seen by_kernel")
A, B, C, W, D = range(5)


def write_nests(nests, path):
    """Gives the name of the nest that starts at each line."""
    text, first_lines = PRELUDE, {}
    for it in nests:
        first_lines[text.count("\n")] = it.name
        text += FUNCTION.format(arrays=ARRAYS[it.style], **it._asdict())
    pathlib.Path(path).write_text(text)
    return first_lines


def rewrite(nests, options=""):
    """Writes before.c and after.c. Returns what was reported of each nest, by its name."""
    first_lines = write_nests(nests, "before.c")
    done = trigen(f"rewrite before.c -o after.c {options}", status=None)
    assert done.returncode in (0, 1), done.stderr
    reports = collections.defaultdict(list)
    for line, report in re.findall(r"^before\.c:(\d+): (.*)", done.stdout, re.MULTILINE):
        reports[first_lines[max(at for at in first_lines if at < int(line))]].append(report)
    return reports


def count_kernel_runs(source):
    """Makes each kernel of a rewritten file add to `kernel_runs` when it has done the work."""
    path = pathlib.Path(source)
    path.write_text(re.sub(r"(?m)^    return done;$",
                           '    extern int runs __asm__("kernel_runs"); runs += done; return done;',
                           path.read_text()))
    pathlib.Path("counter.c").write_text(COUNTER)


def load(source, compiler="gcc", flags=("-O0",)):
    count_kernel_runs(source)
    library = pathlib.Path(f"{source}.{compiler}.{len(list(pathlib.Path().iterdir()))}.so")
    execute(compiler, *flags, "-w", "-shared", "-fPIC", "-Wl,--wrap=malloc,-Bsymbolic", source,
            "counter.c", "-lm", "-o", library)
    return ctypes.CDLL(str(library.resolve()))


def operands(it, seed=0):
    """A, B, C, w and d, each LD × LD amid a margin that a wayward nest may touch. Each is positive
    definite by either triangle, none is symmetric, and their triangles are well conditioned even
    with ones on the diagonal."""
    generator = np.random.default_rng(seed)
    arrays = generator.uniform(-0.25, 0.25, (5, 5 * LD, LD))
    for index in A, B, C:
        matrix(arrays[index])[np.diag_indices(LD)] += 4
    return arrays.astype(f"f{4 if it.real == 'float' else 8}")


def matrix(array):
    return array[2 * LD:3 * LD]


def call(library, it, arrays, alpha=1.5, beta=-0.75, sizes=(N, M, LD), places=range(5), rows=None):
    """`places` gives the array that each argument lies in. `rows` orders the pointers to C's."""
    arrays, seen = arrays.copy(), np.zeros(8, np.int64)
    runs = ctypes.c_int.in_dll(library, "kernel_runs")
    runs.value = 0
    addresses = np.array([matrix(arrays[place]).ctypes.data for place in places])
    tables = addresses[:3, None] + np.arange(-2 * LD, 3 * LD) * arrays.strides[1]
    if rows is not None:
        matrix(tables[C])[:] = matrix(tables[C])[rows]
    if it.style == "pointers":
        addresses[:3] = [matrix(table).ctypes.data for table in tables]
    getattr(library, it.name)(*sizes, ctypes.c_double(alpha), ctypes.c_double(beta),
                              *(ctypes.c_void_p(array.ctypes.data) for array in [addresses, seen]))
    return Outcome(arrays, seen, runs.value > 0)


def assert_same(it, after, before):
    """Up to the rounding of sums: NaN and each infinity must be in the same places. Where no kernel
    ran, the bits are the same."""
    note = f"in {it.name}:{it.helpers}{it.before}{it.body}"
    np.testing.assert_array_equal(after.seen, before.seen, note)
    tolerance = 64 * np.finfo(before.arrays.dtype).eps if after.by_kernel else 0
    for new, old in zip(after.arrays, before.arrays):
        if np.array_equal(new, old, equal_nan=True):
            continue
        finite = np.abs(matrix(old)[np.isfinite(matrix(old))])
        np.testing.assert_allclose(new, old, tolerance, tolerance * np.percentile(finite, 99.9),
                                   equal_nan=True, err_msg=note)
