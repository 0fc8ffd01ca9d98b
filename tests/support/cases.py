"""Seeded operands for any kernel, with reference LAPACK's answers, in the file that
property/harness.c reads."""
import collections

import numpy as np

from reference import reference_result
from signatures import SIGNATURES

# The tolerance is absolute. One of UNSPECIFIED leaves the result unchecked.
Case = collections.namedtuple("Case", "alpha beta operands expected status tolerance")
UNSPECIFIED = -1
PART_ALL, PART_TO_DIAGONAL, PART_FROM_DIAGONAL = range(3)
DIVIDING = ["trsm", "solve", "inverse"]


def stored_size(shape, kind):
    turned = shape.transpose and shape.operands[-1] == "triangle"
    return {"triangle": (shape.n, shape.n), "weights": (1, shape.m),
            "general": (shape.m, shape.n) if turned else (shape.n, shape.m)}[kind]


def stored_triangle(shape, matrix):
    return np.triu(matrix) if shape.uplo == "upper" else np.tril(matrix)


def integer_operands(shape, random):
    """Every sum and quotient on these is exact, since what is solved for is made of integers."""
    operands = [random.choice([-2.0, -1, 1, 2], stored_size(shape, kind))
                for kind in shape.operands]
    if shape.kernel not in ["cholesky", "trsm", "solve"]:
        return operands
    np.fill_diagonal(operands[0], random.choice([1, 2, 4], shape.n))
    stored = stored_triangle(shape, operands[0])
    lower = stored.T if shape.uplo == "upper" else stored
    if shape.kernel == "cholesky":
        return [lower @ lower.T]
    if shape.kernel == "solve":
        return [stored, lower @ (lower.T @ operands[1])]
    return [stored, (stored.T if shape.transpose else stored) @ operands[1]]


def real_operands(shape, random):
    """These use every bit. Triangles are well conditioned, and no result is far above 1."""
    scale = 0.5 / np.sqrt(max(shape.n, shape.m, 1))
    return [random.uniform(-1, 1, stored_size(shape, kind)) * (1 if kind == "weights" else scale) +
            (np.diag(random.uniform(1, 2, shape.n)) if kind == "triangle" else 0)
            for kind in shape.operands]


def solved_case(shape, operands, alpha, beta, roundings=0):
    """An operand that a zero scalar multiplies is NaN for the kernel, so reading it would show."""
    dtype = np.dtype("f4" if shape.type == "f32" else "f8")
    operands = [operand.astype(dtype) for operand in operands]
    expected, status = reference_result(shape, operands, float(alpha), float(beta))
    scalars = [alpha] * (len(operands) - 1) + [beta]
    given = [operand if scalar else operand * np.nan for operand, scalar in zip(operands, scalars)]
    tolerance = roundings * np.finfo(dtype).eps * np.abs(expected).max(initial=0)
    if status and shape.kernel == "cholesky":
        tolerance = UNSPECIFIED
    return Case(alpha, beta, given, expected, status, tolerance)


def failing_cases(shape, operands, random):
    """A pivot that is zero, negative or NaN; or zeros on a divisor's diagonal."""
    places = [0, random.integers(shape.n), random.integers(shape.n), shape.n - 1]
    factor = solved_case(shape, operands, 1, 1).expected
    for p, lowering in zip(places, [1, 2, np.nan, 1]):
        spoilt = operands[0].copy()
        if shape.kernel == "cholesky":
            spoilt[p, p] -= lowering * factor[p, p]**2
        else:
            spoilt[p, p] = spoilt[-1, -1] = -0.0 if lowering == 2 else 0.0
        case = solved_case(shape, [spoilt, *operands[1:]], 1, 1)
        assert case.status == p + 1
        yield case


def cases_for(shape, seed):
    """The first has the scalars that the kernel was planned for."""
    random = np.random.default_rng([seed, shape.n, shape.m])
    scales = "alpha" in SIGNATURES[shape.kernel]
    roundings = 8 + 2 * np.sqrt(max(shape.n, shape.m))
    reals = real_operands(shape, random)
    exact = shape.kernel != "inverse"
    first = integer_operands(shape, random) if exact else reals
    yield solved_case(shape, first, shape.alpha, shape.beta, 0 if exact else roundings)
    if exact:
        yield solved_case(shape, reals, *((0.3, -1.7) if scales else (1, 1)), roundings)
    for alpha, beta in [(1, 0), (0, 2), (1, 1)] if scales else []:
        yield solved_case(shape, first, alpha, beta)
    if shape.n * shape.m > 0 and shape.kernel in ["cholesky", *DIVIDING]:
        yield from failing_cases(shape, first, random)


def write_cases(path, shape, seed):
    """Every number is a double. After M come each operand's lines, length and part; and then for
    each case its scalars, status and tolerance, and the lines of its operands and its result."""
    def lines(matrix, kind):
        return matrix.T if shape.layout == "col" and kind != "weights" else matrix
    from_diagonal = (shape.uplo == "upper") != (shape.layout == "col")
    part = PART_FROM_DIAGONAL if from_diagonal else PART_TO_DIAGONAL
    pieces = [[shape.m]]
    for kind in shape.operands:
        size = lines(np.empty(stored_size(shape, kind)), kind).shape
        pieces.append([*size, part if kind == "triangle" else PART_ALL])
    for case in cases_for(shape, seed):
        pieces.append([case.alpha, case.beta, case.status, case.tolerance])
        pieces += map(lines, [*case.operands, case.expected], [*shape.operands, shape.operands[-1]])
    np.concatenate([np.ravel(piece) for piece in pieces], dtype="f8").tofile(path)
