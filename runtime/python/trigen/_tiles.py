"""Any operand, a small tile at a time."""
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._errors import require_finite
from ._types import Array, Job

SIDE = 512


def tiles(rows: range, columns: range, lower: bool = False) -> Iterator[tuple[slice, slice]]:
    """Covers that rectangle, or what it has of the lower triangle, with about SIDE² words each."""
    height = SIDE * SIDE // max(min(len(columns), SIDE), 1)
    width = SIDE * SIDE // max(min(len(rows), SIDE), 1)
    for top in rows[::height]:
        bottom = min(top + height, rows.stop)
        end = min(columns.stop, bottom) if lower else columns.stop
        for left in range(columns.start, end, width):
            yield slice(top, bottom), slice(left, min(left + width, end))


def all_tiles(shape: tuple[int, ...], lower: bool = False) -> Iterator[tuple[slice, slice]]:
    return tiles(range(shape[0]), range(shape[1]), lower)


def plain_array(name: str, values: Any) -> Array:
    """To drop a mask would let in whatever lies under it."""
    parts = values if isinstance(values, (list, tuple)) else [values]
    if any(isinstance(part, np.ma.MaskedArray) and np.any(part.mask) for part in parts):
        raise ValueError(f"{name} has masked values, which must be filled first")
    return np.asarray(values)


def fetch(name: str, operand: Any, rows: slice, columns: slice) -> Array:
    tile = plain_array(name, operand[rows, columns])
    wanted = rows.stop - rows.start, columns.stop - columns.start
    if tile.shape != wanted or tile.dtype.kind not in "biuf":
        raise ValueError(f"{name}[{rows.start}:{rows.stop}, {columns.start}:{columns.stop}] gave "
                         f"{tile.dtype} of shape {tile.shape}, and not real numbers of {wanted}")
    return tile


def add_shift(matrix: Array, diagonal: tuple[Array, ...], shift: float) -> None:
    with np.errstate(over="ignore"):
        matrix[diagonal] += shift
    if not np.isfinite(matrix[diagonal]).all():
        raise OverflowError(f"the shifted diagonal overflows {matrix.dtype}")


def read(job: Job, name: str, rows: slice, columns: slice) -> Array:
    """The tile in the job's type, with any shift, and with zeros above a triangle's diagonal."""
    with np.errstate(over="ignore"):
        tile = fetch(name, job.operands[name], rows, columns).astype(job.dtype, copy=False)
    if job.is_triangle(name) and columns.stop > rows.start:
        tile = np.tril(tile, rows.start - columns.start)
    require_finite(name, tile, rows.start, columns.start)
    diagonal = np.arange(max(rows.start, columns.start), min(rows.stop, columns.stop))
    if job.shift and diagonal.size:
        add_shift(tile, (diagonal - rows.start, diagonal - columns.start), job.shift)
    return tile


def require_finite_operands(job: Job) -> None:
    for name, operand in job.operands.items():
        for index in all_tiles(operand.shape, job.is_triangle(name)):
            read(job, name, *index)


def refuse_upper_triangle(name: str, operand: Any) -> None:
    """SciPy's factors are upper by default. Taken as lower, one would look diagonal."""
    n = operand.shape[0]
    if n < 2 or fetch(name, operand, slice(1, 2), slice(0, 1)).any():
        return
    has_upper = False
    for rows, columns in all_tiles(operand.shape, lower=True):
        below = rows.start - columns.start - 1
        if np.tril(fetch(name, operand, rows, columns), below).any():
            return
        above = np.tril(fetch(name, operand, columns, rows).T, below)
        has_upper = has_upper or bool((np.isfinite(above) & (above != 0)).any())
    if has_upper:
        raise ValueError(f"only the upper triangle of {name} is filled, and trigen reads the "
                         "lower: give its transpose")
