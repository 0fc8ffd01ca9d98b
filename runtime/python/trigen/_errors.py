"""What is raised for bad numbers."""
from typing import Any

import numpy as np

from ._types import Array


class PivotError(np.linalg.LinAlgError):
    """A pivot is not positive, or a factor has a zero on its diagonal.

    `pivot` is its position, counted from 1 as in LAPACK."""

    def __init__(self, message: str, pivot: int) -> None:
        super().__init__(message)
        self.pivot = pivot

    def __reduce__(self) -> tuple[Any, ...]:
        return PivotError, (str(self), self.pivot)


def pivot_error(kernel: str, pivot: int, n: int) -> PivotError:
    if kernel == "cholesky":
        return PivotError(f"k is not positive definite: pivot {pivot} of {n} is not above 0. "
                          "If it is singular only by rounding, give a shift.", pivot)
    return PivotError(f"l is singular: l[{pivot - 1}, {pivot - 1}] is 0", pivot)


def require_finite(name: str, tile: Array, top: int, left: int) -> None:
    finite = np.isfinite(tile)
    if not finite.all():
        i, j = np.argwhere(~finite)[0]
        raise ValueError(f"{name}[{top + i}, {left + j}] is {tile[i, j]} in {tile.dtype}, "
                         "and must be finite")


def overflow(dtype: Any) -> OverflowError:
    return OverflowError(f"the result overflows {np.dtype(dtype)}")
