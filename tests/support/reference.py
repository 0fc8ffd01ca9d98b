"""What reference BLAS and LAPACK make of each kernel's operands."""
import ctypes
import functools
import glob

import numpy as np

from harness import skip_all

# Debian keeps them here, whichever library the system has chosen.
PATHS = [glob.glob(f"/usr/lib/*/{name}/lib{name}.so.3") for name in ["blas", "lapack"]]


def require_reference():
    if not all(PATHS):
        skip_all("reference LAPACK is not installed (Debian: liblapack3 and libblas3)")


@functools.cache
def routine(name):
    libraries = [ctypes.CDLL(paths[0]) for paths in PATHS]
    return next(getattr(library, name) for library in libraries if hasattr(library, name))


def fortran(name, *arguments):
    """Calls the routine for the arrays' type. An array is followed by its leading dimension."""
    dtype = next(each.dtype for each in arguments if isinstance(each, np.ndarray))
    real, letter = (ctypes.c_double, "d") if dtype == "f8" else (ctypes.c_float, "s")
    words, lengths = [], []
    for each in arguments:
        if isinstance(each, str):
            words.append(each.encode())
            lengths.append(ctypes.c_size_t(1))
        elif isinstance(each, np.ndarray):
            assert each.flags.f_contiguous and each.dtype == dtype
            words += [each.ctypes, ctypes.byref(ctypes.c_int(max(len(each), 1)))]
        else:
            kind = {int: ctypes.c_int, float: real}.get(type(each))
            words.append(ctypes.byref(kind(each) if kind else each))
    routine(f"{letter}{name}_")(*words, *lengths)


def lapack(name, *arguments):
    """Gives INFO."""
    info = ctypes.c_int()
    fortran(name, *arguments, info)
    return info.value


def reference_factor(matrix, uplo):
    """Gives the matrix as LAPACK leaves it, and its INFO."""
    copy = np.array(matrix, order="F")
    return copy, lapack("potrf", uplo[0].upper(), len(copy), copy)


def first_zero(triangle):
    """As LAPACK's trtrs reports it, which looks before it solves for any right-hand side."""
    nothing = np.zeros((len(triangle), 0), triangle.dtype, order="F")
    return lapack("trtrs", "L", "N", "N", len(triangle), 0, triangle, nothing)


def reference_result(shape, operands, alpha, beta):
    """Gives what replaces the last operand, and the status. All are as they are stored."""
    *inputs, last = [np.array(operand, order="F") for operand in operands]
    uplo, trans = shape.uplo[0].upper(), "T" if shape.transpose else "N"
    n, m, kernel = shape.n, shape.m, shape.kernel
    status = first_zero(inputs[0]) if kernel in ["trsm", "solve"] else 0
    if status:
        return last, status
    if kernel in ["syrk", "syr2k"]:
        fortran(kernel, uplo, trans, n, m, alpha, *inputs, beta, last)
    elif kernel == "weighted":
        a, weights = inputs
        scaled = np.asfortranarray(a * (weights.T if shape.transpose else weights))
        fortran("gemm", trans, "N" if shape.transpose else "T", n, n, m, alpha, scaled, a, beta,
                last)
    elif kernel == "symm":
        fortran(kernel, "L", uplo, n, m, alpha, *inputs, beta, last)
    elif kernel in ["trsm", "trmm"]:
        fortran(kernel, "L", uplo, trans, "N", n, m, 1.0, *inputs, last)
    elif kernel == "solve":
        status = lapack("potrs", uplo, n, m, *inputs, last)
    else:
        status = lapack({"cholesky": "potrf", "inverse": "potri"}[kernel], uplo, n, last)
    return last, status
