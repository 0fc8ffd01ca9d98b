"""Dense matrices in files. They are read and written, and not mapped, since mapped pages would
count against the budget."""
import contextlib
import errno
import mmap
import os
import secrets
import tempfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _kernels
from ._types import Array


class FileMatrix:
    """Takes slices whose bounds are given, and lie within it."""

    def __init__(self, descriptor: int, offset: int, shape: tuple[int, ...], dtype: Any,
                 by_columns: bool = False) -> None:
        self.shape, self.dtype, self.by_columns = shape, np.dtype(dtype), by_columns
        self.file = descriptor, offset, shape[not by_columns]

    def __getitem__(self, index: tuple[slice, slice]) -> Array:
        lines, words = index[::-1] if self.by_columns else index
        tile = np.empty((lines.stop - lines.start, words.stop - words.start), self.dtype)
        _kernels.move_tile(self.file, lines.start, words.start, tile.T, False)
        return tile.T if self.by_columns else tile

    def __setitem__(self, index: tuple[slice, slice], tile: Array) -> None:
        """Only for a file by rows."""
        _kernels.move_tile(self.file, index[0].start, index[1].start,
                           np.ascontiguousarray(tile, self.dtype).T, True)


def mapped_inode(address: int) -> int:
    with open("/proc/self/maps", "rb") as maps:
        for line in maps:
            span, _, _, _, inode = line.split()[:5]
            first, last = (int(word, 16) for word in span.split(b"-"))
            if first <= address < last:
                return int(inode)
    return 0


def unmapped(operand: Any, stack: contextlib.ExitStack) -> Any:
    """The file of a whole memmap, if its name still leads to it; and otherwise the operand."""
    if not (isinstance(operand, np.memmap) and isinstance(operand.base, mmap.mmap) and
            operand.filename and operand.mode != "c" and os.path.exists(operand.filename)):
        return operand
    descriptor = stack.enter_context(open(operand.filename, "rb")).fileno()
    if os.fstat(descriptor).st_ino != mapped_inode(operand.ctypes.data):
        return operand
    return FileMatrix(descriptor, operand.offset, operand.shape, operand.dtype,
                      not operand.flags.c_contiguous)


def inherit_access(path: str, descriptor: int) -> None:
    """From the file that it will replace. Another group gets no more than everyone had."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    old = os.stat(path)
    for owner in [-1, old.st_uid]:
        with contextlib.suppress(OSError):
            os.fchown(descriptor, owner, old.st_gid)
    mode = old.st_mode & 0o777
    is_same_group = os.fstat(descriptor).st_gid == old.st_gid
    os.fchmod(descriptor, mode if is_same_group else mode & (0o707 | (mode & 7) << 3))


@contextlib.contextmanager
def new_npy(path: str | None, shape: tuple[int, ...], dtype: Any) -> Iterator[FileMatrix]:
    """A file of zeros. It gets that name only if all goes well, and with None it never has one.

    A vector is seen as one column."""
    path = path and os.path.realpath(path)
    partial = path and os.path.join(os.path.dirname(path), f".trigen-{secrets.token_hex(8)}.npy")
    try:
        with open(partial, "x+b") if partial else tempfile.TemporaryFile() as file:
            if path and os.path.exists(path):
                inherit_access(path, file.fileno())
            np.lib.format.write_array_header_1_0(  # type: ignore[no-untyped-call]
                file, {"descr": np.dtype(dtype).str, "fortran_order": False, "shape": shape})
            matrix = FileMatrix(file.fileno(), file.tell(), (*shape, 1)[:2], dtype)
            file.truncate(file.tell() + matrix.shape[0] * matrix.shape[1] * matrix.dtype.itemsize)
            yield matrix
            if path and partial:
                os.fsync(file.fileno())
                os.replace(partial, path)
    finally:
        if partial and os.path.exists(partial):
            os.remove(partial)
