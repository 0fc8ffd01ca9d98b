"""SYRK, Cholesky and the kernels around them, in memory or within a budget.

An operand is an array, a path, or anything with `shape`, `dtype` and `x[rows, columns]` on two
slices. Only the lower triangle of a symmetric or triangular one is read. The work is in float32 if
the first operand is float16 or float32, and otherwise in float64.

Every kernel takes these:

memory: A budget, in bytes or as text such as "64MiB". Operands are then read a tile at a time.
out: Where the result goes, once it is whole: a path, or anything that slices can be assigned to.
    That is returned, but for a .npy path, which gives a read-only memmap.
"""
import json
from typing import Any

from . import _command, _dispatch, _in_memory
from ._errors import PivotError
from ._types import Memory, Operand, Out

__all__ = ["PivotError", "cholesky", "inverse", "plan", "solve", "symm", "syr2k", "syrk", "trmm",
           "trsm"]


def syrk(a: Operand, transpose: bool = False, memory: Memory = None, out: Out = None) -> Any:
    """Returns A·Aᵀ, or with `transpose` Aᵀ·A."""
    return _dispatch.run("syrk", {"a": a}, memory, out, transpose)


def syr2k(a: Operand, b: Operand, transpose: bool = False, memory: Memory = None,
          out: Out = None) -> Any:
    """Returns A·Bᵀ + B·Aᵀ, or with `transpose` Aᵀ·B + Bᵀ·A."""
    return _dispatch.run("syr2k", {"a": a, "b": b}, memory, out, transpose)


def symm(a: Operand, b: Operand, memory: Memory = None, out: Out = None) -> Any:
    """Returns A·B for a symmetric A. B may be a vector."""
    return _dispatch.run("symm", {"a": a, "b": b}, memory, out)


def cholesky(k: Operand, shift: float = 0.0, memory: Memory = None, out: Out = None) -> Any:
    """Returns the lower triangular L with L·Lᵀ = K + shift·I, or raises PivotError."""
    if memory is None and out is None and not shift:
        factor = _in_memory.try_cholesky(k)
        if factor is not None:
            return factor
    return _dispatch.run("cholesky", {"k": k}, memory, out, shift=shift)


def solve(l: Operand, b: Operand, memory: Memory = None, out: Out = None) -> Any:  # noqa: E741
    """Returns (L·Lᵀ)⁻¹·B, from the factor that `cholesky` gives. B may be a vector."""
    return _dispatch.run("solve", {"l": l, "b": b}, memory, out)


def trsm(l: Operand, b: Operand, transpose: bool = False, memory: Memory = None,  # noqa: E741
         out: Out = None) -> Any:
    """Returns L⁻¹·B, or with `transpose` L⁻ᵀ·B. B may be a vector."""
    return _dispatch.run("trsm", {"l": l, "b": b}, memory, out, transpose)


def trmm(l: Operand, b: Operand, transpose: bool = False, memory: Memory = None,  # noqa: E741
         out: Out = None) -> Any:
    """Returns L·B, or with `transpose` Lᵀ·B. B may be a vector."""
    return _dispatch.run("trmm", {"l": l, "b": b}, memory, out, transpose)


def inverse(l: Operand, memory: Memory = None, out: Out = None) -> Any:  # noqa: E741
    """Returns (L·Lᵀ)⁻¹, from the factor that `cholesky` gives."""
    return _dispatch.run("inverse", {"l": l}, memory, out)


def plan(kernel: str, **options: int | float | str | bool | None) -> dict[str, Any]:
    """Returns what `trigen plan --json` prints. Each keyword is one of that command's options."""
    report: dict[str, Any] = json.loads(_command.run("plan", kernel, json=True, **options))
    return report
