"""Chooses how a call is run, and puts its result where it was asked for."""
import contextlib
import os
import tempfile
from typing import Any

import numpy as np

from . import _budget, _command, _in_memory
from ._errors import overflow
from ._files import new_npy, unmapped
from ._operands import is_npy, is_path, job_of, opened
from ._tiles import all_tiles, fetch, plain_array
from ._types import Job, Memory


def copy_matrix(source: Any, out: Any) -> None:
    """Where `out` is a vector, `source` is one column."""
    for rows, columns in all_tiles(source.shape):
        tile = fetch("an operand", source, rows, columns)
        if len(out.shape) == 1:
            out[rows] = tile[:, 0]
        else:
            out[rows, columns] = tile


def save(path: str, array: Any) -> None:
    with new_npy(path, tuple(array.shape), array.dtype) as file:
        copy_matrix(array if len(array.shape) == 2 else array[:, None], file)


def check_out(out: Any, shape: tuple[int, ...]) -> None:
    if out is None or is_path(out):
        return
    if not hasattr(out, "dtype") or np.dtype(out.dtype).kind != "f":
        raise TypeError("out must be a path, or an array of floats")
    if isinstance(out, np.ndarray) and not out.flags.writeable:
        raise ValueError("out is read-only")
    if tuple(out.shape) != shape:
        raise ValueError(f"out must have the shape {shape}, but it has {tuple(out.shape)}")


def deliver(result: Any, shape: tuple[int, ...], out: Any) -> Any:
    """`result` is a matrix, and `out` is no path."""
    out = np.empty(shape, result.dtype) if out is None else out
    if np.dtype(out.dtype).itemsize < result.dtype.itemsize:
        largest = float(np.finfo(out.dtype).max)
        if any(np.abs(result[index]).max() > largest for index in all_tiles(result.shape)):
            raise overflow(out.dtype)
    copy_matrix(result, out)
    return out


def run_on_files(kernel: str, operands: dict[str, Any], out: Any, **options: Any) -> Any:
    """By `trigen run`, which knows every format. Operands that are no files become files."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for name, operand in operands.items():
            paths.append(os.path.abspath(operand) if is_path(operand) else f"{folder}/{name}.npy")
            if is_path(operand):
                os.stat(operand)
            else:
                save(paths[-1], opened(name, operand))
        output = os.path.abspath(out) if is_path(out) else f"{folder}/result.npy"
        _command.run("run", kernel, *paths, o=output, json=True, **options)
        if is_path(out):
            return np.load(out, mmap_mode="r") if is_npy(out) else out
        if out is None:
            return np.load(output)
        result = np.load(output, mmap_mode="r")
        check_out(out, result.shape)
        with contextlib.ExitStack() as stack:
            return deliver(unmapped(result, stack) if result.ndim == 2 else result[:, None],
                           result.shape, out)


def run_within(job: Job, memory: int | str, shape: tuple[int, ...], out: Any) -> Any:
    with new_npy(os.fspath(out) if is_path(out) else None, shape, job.dtype) as result:
        _budget.run(job, memory, result)
        if not is_path(out):
            return deliver(result, shape, out)
    return np.load(out, mmap_mode="r")


def run_in_memory(job: Job, shape: tuple[int, ...], out: Any) -> Any:
    result = _in_memory.run(job)
    if out is None:
        return result.reshape(shape)
    if not is_path(out):
        return deliver(result, shape, out)
    save(os.fspath(out), result.reshape(shape))
    return np.load(out, mmap_mode="r")


def whole(name: str, operand: Any) -> Any:
    if isinstance(operand, np.ndarray):
        return plain_array(name, operand)
    return fetch(name, operand, slice(0, operand.shape[0]), slice(0, operand.shape[1]))


def run(kernel: str, given: dict[str, Any], memory: Memory, out: Any, transpose: bool = False,
        shift: float = 0.0) -> Any:
    if (all(is_path(x) for x in given.values()) or
            any(is_path(x) and not is_npy(x) for x in [*given.values(), out])):
        return run_on_files(kernel, given, out, memory=memory, transpose=bool(transpose),
                            shift=shift or None)
    with contextlib.ExitStack() as stack:
        operands = {name: opened(name, x) for name, x in given.items()}
        operands = {name: whole(name, x) if memory is None else unmapped(x, stack)
                    for name, x in operands.items()}
        job = job_of(kernel, operands, transpose, shift)
        is_vector = any(len(x.shape) == 1 for x in operands.values())
        shape = (job.n,) if is_vector else job.shape
        check_out(out, shape)
        if memory is None:
            return run_in_memory(job, shape, out)
        return run_within(job, memory, shape, out)
