"""From a call's arguments to a job."""
import math
import os
from typing import Any

import numpy as np

from ._tiles import plain_array, refuse_upper_triangle
from ._types import KERNELS, Job


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_npy(value: Any) -> bool:
    return is_path(value) and os.fspath(value).endswith(".npy")


def opened(name: str, operand: Any) -> Any:
    """An array, or else something to slice. A .npy file is mapped."""
    if is_path(operand):
        operand = np.load(operand, mmap_mode="r")
    if hasattr(operand, "toarray"):
        raise TypeError(f"{name} is sparse, and must be dense: give {name}.toarray()")
    if not hasattr(operand, "dtype") or not hasattr(operand, "shape"):
        operand = plain_array(name, operand)
    elif len(operand.shape) != 2:
        operand = plain_array(name, operand[:] if len(operand.shape) == 1 else operand)
    if np.dtype(operand.dtype).kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {operand.dtype}")
    if len(operand.shape) != 2 and (len(operand.shape) != 1 or name != "b"):
        raise ValueError(f"{name} must be a matrix, but its shape is {operand.shape}")
    return operand


def sizes_of(kernel: str, operands: dict[str, Any], transpose: bool) -> tuple[int, int]:
    name, first = next(iter(operands.items()))
    rows, columns = (int(size) for size in first.shape)
    shape = tuple(operands.get("b", first).shape)
    if KERNELS[kernel].first == "general":
        if shape != (rows, columns):
            raise ValueError(f"b must have a's shape, {(rows, columns)}, but it has {shape}")
        return (columns, rows) if transpose else (rows, columns)
    if rows != columns:
        raise ValueError(f"{name} must be square, but it is {rows} × {columns}")
    if shape[0] != rows:
        raise ValueError(f"b must have {rows} rows, as {name} does, but it has {shape[0]}")
    return rows, int(shape[1]) if len(shape) == 2 else 1


def job_of(kernel: str, operands: dict[str, Any], transpose: bool, shift: float) -> Job:
    """The operands must have been opened."""
    if not math.isfinite(shift):
        raise ValueError(f"shift must be finite, not {shift}")
    n, m = sizes_of(kernel, operands, transpose)
    name, first = next(iter(operands.items()))
    if KERNELS[kernel].first != "general":
        refuse_upper_triangle(name, first)
    given = np.dtype(first.dtype)
    dtype = np.float32 if given.kind == "f" and given.itemsize <= 4 else np.float64
    matrices = {name: x if len(x.shape) == 2 else x[:, None] for name, x in operands.items()}
    return Job(kernel, matrices, n, m, dtype, bool(transpose), shift)
