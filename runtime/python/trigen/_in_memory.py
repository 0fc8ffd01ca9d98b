"""Arrays in memory, by the kernels for any N. Those are column-major, so an array in C's order is
passed as its transpose."""
from typing import Any

import numpy as np

from . import _kernels
from ._errors import overflow, pivot_error
from ._progress import Progress
from ._tiles import add_shift, require_finite_operands
from ._types import Array, Job

# Up to this order, a factorization is over before it could show any progress.
LARGEST_QUICK = 1024


def has_contiguous_columns(x: Array) -> bool:
    word, (rows, columns), (down, across) = x.itemsize, x.shape, x.strides
    return ((rows <= 1 or down == word) and
            (columns <= 1 or across >= rows * word and across % word == 0))


def by_columns(x: Array, dtype: Any) -> tuple[Array, bool]:
    """The array or its transpose, whichever the kernels can take, and whether it is the latter."""
    if x.dtype == dtype and x.flags.aligned:
        if has_contiguous_columns(x):
            return x, False
        if has_contiguous_columns(x.T):
            return x.T, True
    with np.errstate(over="ignore"):
        return by_columns(np.array(x, dtype), dtype)


def try_cholesky(k: Any) -> Array | None:
    """The usual small call, with the least overhead. None leaves it to `run`, which says what is
    wrong, if anything is."""
    if type(k) is not np.ndarray or k.ndim != 2 or k.dtype.char not in "fd" or not k.dtype.isnative:
        return None
    n, flags = len(k), k.flags
    if not (1 < n <= LARGEST_QUICK and k.shape[1] == n and flags.forc and flags.aligned and
            k[1, 0]):
        return None
    turned = flags.c_contiguous
    factor = np.zeros((n, n), k.dtype, "F")
    if (not _kernels.copy_triangle(k.T if turned else k, factor, turned) or
            _kernels.run_on_arrays("cholesky", turned, False, n, n, None, None, factor, None)):
        return None
    return factor.T if turned else factor


def call(job: Job, upper: bool, turned: bool, a: Array | None, b: Array | None,
         result: Array) -> None:
    with Progress(job.name, job.multiply_adds) as progress:
        status = _kernels.run_on_arrays(job.name, upper, turned, job.n, job.m, a, b, result,
                                        progress)
    if status:
        require_finite_operands(job)
        raise pivot_error(job.name, status, job.n)


def multiply_into_triangle(job: Job) -> Array:
    a, turned = by_columns(job.operands["a"], job.dtype)
    b = job.operands.get("b")
    if b is not None:
        b, is_other_order = by_columns(b.T if turned else b, job.dtype)
        b = np.asfortranarray(b.T) if is_other_order else b
    result = np.empty(job.shape, job.dtype, "F")
    call(job, False, turned != job.transpose, a, b, result)
    _kernels.mirror(result, False)
    return result.T


def multiply_symmetric(job: Job) -> Array:
    a, upper = by_columns(job.operands["a"], job.dtype)
    b, turned = by_columns(job.operands["b"], job.dtype)
    result = np.empty(b.shape, job.dtype, "F")
    call(job, upper, turned, a, b, result)
    return result.T if turned else result


def replace_triangle(job: Job) -> Array:
    [operand] = job.operands.values()
    source, upper = by_columns(operand, job.dtype)
    result = np.zeros(job.shape, job.dtype, "F")
    if not _kernels.copy_triangle(source, result, upper):
        require_finite_operands(job)
    if job.shift:
        add_shift(result, np.diag_indices(job.n), job.shift)
    call(job, upper, False, None, None, result)
    if job.kernel.result == "symmetric":
        _kernels.mirror(result, upper)
    return result.T if upper else result


def replace_sides(job: Job) -> Array:
    triangle, upper = by_columns(job.operands["l"], job.dtype)
    # To divide by infinity would leave no trace in the result.
    if not np.isfinite(triangle.diagonal()).all():
        require_finite_operands(job)
    with np.errstate(over="ignore"):
        result = np.array(job.operands["b"], job.dtype, order="F")
    call(job, upper, upper != job.transpose, triangle, None, result)
    return result


def is_finite(x: Array) -> bool:
    return x.size == 0 or bool(np.isfinite(x.min()) and np.isfinite(x.max()))


def run(job: Job) -> Array:
    """A number that is not finite spreads to the result, so the operands are searched only then."""
    if job.n == 0 or job.m == 0:
        return np.zeros(job.shape, job.dtype)
    if job.kernel.first == "general":
        result = multiply_into_triangle(job)
    elif "b" not in job.operands:
        result = replace_triangle(job)
    else:
        result = replace_sides(job) if job.kernel.in_place else multiply_symmetric(job)
    # A definite matrix, and its factor, are bounded by their diagonals.
    if not is_finite(result.diagonal() if len(job.operands) == 1 else result):
        require_finite_operands(job)
        raise overflow(job.dtype)
    return result
