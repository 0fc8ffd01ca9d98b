"""The C extension. Each array must be a matrix whose columns are contiguous."""
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

# A descriptor, the bytes before the first word, and the words from one line to the next.
_File = tuple[int, int, int]
_Report = Callable[[float], None] | None


def copy_triangle(source: NDArray[Any], copy: NDArray[Any], upper: bool, /) -> bool:
    """Returns whether the triangle is finite."""


def mirror(matrix: NDArray[Any], upper: bool, /) -> None:
    """Copies that triangle to the other."""


def run_on_arrays(kernel: str, upper: bool, turned: bool, n: int, m: int, a: NDArray[Any] | None,
                  b: NDArray[Any] | None, result: NDArray[Any], report: _Report, /) -> int:
    """As runtime/library/routines.h describes, with alpha = 1 and beta = 0."""


def run_on_stores(entry: int, readers: tuple[Any, ...], result: _File, workspace: NDArray[Any],
                  report: _Report, /) -> int:
    """Calls a compiled kernel by its address."""


def move_tile(file: _File, line: int, position: int, lines: NDArray[Any], writing: bool, /) -> None:
    """Each column of the array is a part of one line of the file."""
