"""Work within a budget. A kernel is emitted and compiled for the shape. It reads the operands
through Python, and keeps its result in a file."""
import ctypes
import functools
import os
import pathlib
import re
import shlex
import subprocess
import tempfile
from typing import Any

import numpy as np

from . import _command, _kernels
from ._errors import overflow, pivot_error
from ._files import FileMatrix
from ._progress import Progress
from ._tiles import SIDE, all_tiles, read, tiles
from ._types import Array, Job

# The arguments of each kernel's function on stores, from its sources and then its result.
ARGUMENTS = {"syrk": "1, store, 0, store + 1", "syr2k": "1, store, store + 1, 0, store + 2",
             "symm": "1, store, store + 1, 0, store + 2", "cholesky": "store, store + 1",
             "solve": "store, store + 1", "trsm": "store, store + 1", "trmm": "store, store + 1",
             "inverse": "store"}
ENTRY = """#include "kernel.h"
int entry(const tg_store store[], tg_call *call)
{{
    return kernel_io({}, call);
}}
"""


@functools.cache
def compiled(kernel: str, **options: Any) -> tuple[int, int]:
    """The address of its entry, which stays loaded, and the bytes of its workspace."""
    compiler = shlex.split(os.environ.get("CC") or "cc")
    with tempfile.TemporaryDirectory() as path:
        folder = pathlib.Path(path)
        _command.run("emit", kernel, name="kernel", o=path, standalone=True, threads=2, **options)
        (folder / "entry.c").write_text(ENTRY.format(ARGUMENTS[kernel]))
        try:
            subprocess.run([*compiler, "-O2", "-fPIC", "-shared", "-pthread", *folder.glob("*.c"),
                            "-lm", "-o", folder / "kernel.so"], check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise OSError(f"memory= needs a C compiler, and {compiler[0]} failed: install gcc or "
                          f"clang, or set CC\n{getattr(error, 'stderr', b'').decode()}") from error
        entry = ctypes.cast(ctypes.CDLL(str(folder / "kernel.so")).entry, ctypes.c_void_p)
        [size] = re.findall(r"_WORKSPACE_BYTES (\d+)", (folder / "kernel.h").read_text("utf-8"))
    return entry.value or 0, int(size)


class Reader:
    """A store on an operand. A triangle is asked for line by line, so single lines are held back,
    and read together."""

    def __init__(self, job: Job, name: str, workspace: Array) -> None:
        self.job, self.name, self.workspace = job, name, workspace
        self.top = 0
        # The first column of each line that is held back, and its place in the workspace.
        self.lines: list[tuple[int, Array]] = []

    def read(self, top: int, left: int, height: int, width: int, start: int, stride: int) -> None:
        if height == 1:
            if top != self.top + len(self.lines) or len(self.lines) == SIDE:
                self.wait()
                self.top = top
            self.lines.append((left, self.workspace[start:start + width]))
            return
        word = self.workspace.itemsize
        place: Array = np.ndarray((height, width), self.job.dtype, self.workspace.data,
                                  start * word, (stride * word, word))
        for rows, columns in tiles(range(top, top + height), range(left, left + width)):
            place[rows.start - top:rows.stop - top, columns.start - left:columns.stop - left] = (
                read(self.job, self.name, rows, columns))

    def wait(self) -> None:
        lines, self.lines = self.lines, []
        if not lines:
            return
        span = range(min(left for left, _ in lines), max(left + len(to) for left, to in lines))
        for rows, columns in tiles(range(self.top, self.top + len(lines)), span):
            for words, (left, to) in zip(read(self.job, self.name, rows, columns), lines):
                first, last = max(left, columns.start), min(left + len(to), columns.stop)
                if first < last:
                    to[first - left:last - left] = words[first - columns.start:last - columns.start]


def aligned_workspace(size: int, dtype: Any) -> Array:
    cache_line = 64
    room = np.empty(size + cache_line, np.uint8)
    start = -room.ctypes.data % cache_line
    return room[start:start + size].view(dtype)


def call_kernel(job: Job, memory: int | str, sources: list[str], result: FileMatrix) -> None:
    has_m = job.kernel.first == "general" or "b" in job.operands
    scales = not job.kernel.in_place and job.name != "cholesky"
    entry, size = compiled(job.name, n=job.n, m=job.m if has_m else None, memory=memory,
                           type=f"f{8 * result.dtype.itemsize}", transpose=job.transpose,
                           beta=0 if scales else None)
    workspace = aligned_workspace(size, job.dtype)
    readers = tuple(Reader(job, name, workspace) for name in sources)
    with Progress(job.name, job.multiply_adds) as progress:
        status = _kernels.run_on_stores(entry, readers, result.file, workspace, progress)
    if status:
        raise pivot_error(job.name, status, job.n)


def complete(job: Job, result: FileMatrix) -> None:
    """Looks for overflow, and mirrors a symmetric result. A factor is bounded by its diagonal."""
    for rows, columns in all_tiles(job.shape, lower=job.kernel.result != "general"):
        if job.kernel.result == "triangular" and rows != columns:
            continue
        tile = result[rows, columns]
        if not np.isfinite(tile).all():
            raise overflow(job.dtype)
        if job.kernel.result == "symmetric":
            result[columns, rows] = tile + np.tril(tile, -1).T if rows == columns else tile.T


def run(job: Job, memory: int | str, result: FileMatrix) -> None:
    """The result must start as zeros."""
    sources = list(job.operands)
    if job.n == 0 or job.m == 0:
        return
    if job.kernel.in_place:
        last = sources.pop()
        for index in all_tiles(job.shape, job.is_triangle(last)):
            result[index] = read(job, last, *index)
    call_kernel(job, memory, sources, result)
    complete(job, result)
