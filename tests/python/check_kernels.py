"""Every kernel of the installed package, on every kind of operand, beside NumPy and SciPy."""
import itertools
import os
import pickle
import tracemalloc
import unittest.mock

import h5py
import numpy as np
import scipy.linalg
import zarr

import trigen
from harness import InFolder
from manual import code_blocks


def cases(n, m):
    """Each kernel with its operands, its options and its result. NaN marks what is not read."""
    random = np.random.default_rng(n)
    a, b = random.normal(size=(2, n, m))
    k = a @ a.T + m * np.eye(n)
    factor = np.linalg.cholesky(k)
    unread = np.triu(np.full((n, n), np.nan), 1)
    lower, half = factor + unread, k + unread
    return [(trigen.syrk, [a], {}, a @ a.T), (trigen.syrk, [a], {"transpose": True}, a.T @ a),
            (trigen.syr2k, [a, b], {}, a @ b.T + b @ a.T), (trigen.symm, [half, b], {}, k @ b),
            (trigen.cholesky, [half], {"shift": 2}, np.linalg.cholesky(k + 2 * np.eye(n))),
            (trigen.solve, [lower, b[:, 0]], {}, np.linalg.solve(k, b[:, 0])),
            (trigen.trsm, [lower, b], {"transpose": True}, np.linalg.solve(factor.T, b)),
            (trigen.trmm, [lower, b], {}, factor @ b),
            (trigen.inverse, [lower], {}, np.linalg.inv(k))]


def more_cases(n, m):
    """The options that those leave out."""
    _, _, (_, [a, b], _, _), _, _, _, (_, [lower, _], _, _), _, _ = cases(n, m)
    factor = np.tril(lower)
    return [(trigen.syr2k, [a, b], {"transpose": True}, a.T @ b + b.T @ a),
            (trigen.cholesky, [factor @ factor.T], {}, factor),
            (trigen.trsm, [lower, b], {}, np.linalg.solve(factor, b)),
            (trigen.trmm, [lower, b], {"transpose": True}, factor.T @ b)]


def assert_close(result, expected, tolerance=1e-12):
    assert result.shape == expected.shape, (result.shape, expected.shape)
    assert np.abs(result[:] - expected).max() <= tolerance * np.abs(expected).max()


def padded(x):
    return np.pad(x, 2)[(slice(2, -2),) * x.ndim]


def strided(x):
    return np.repeat(x[::-1], 2, -1)[::-1, ..., ::2] if x.ndim == 2 else np.repeat(x, 2)[::2]


class InMemory(InFolder):
    def test_every_order_stride_and_type(self):
        forms = [np.ascontiguousarray, np.asfortranarray, padded, strided,
                 lambda x: x.astype(">f8"), lambda x: x.tolist()]
        with unittest.mock.patch.dict(os.environ, CC="false"):
            for n, m in [(1, 1), (2, 9), (37, 1), (150, 70)]:
                for kernel, operands, options, expected in cases(n, m) + more_cases(n, m):
                    for chosen in itertools.product(forms, repeat=len(operands)):
                        given = [form(x) for form, x in zip(chosen, operands)]
                        assert_close(kernel(*given, **options), expected)
                    single = kernel(operands[0].astype("f4"), *operands[1:], **options)
                    self.assertEqual(single.dtype, "f4")
                    assert_close(single, expected, 1e-4)

    def test_an_operand_is_not_copied(self):
        for a in [np.ones((9, 99999)), np.ones((9, 99999), order="F")]:
            tracemalloc.start()
            self.assertEqual(trigen.syrk(a)[8, 0], 99999)
            self.assertLess(tracemalloc.get_traced_memory()[1], a.nbytes / 100)
            tracemalloc.stop()

    def test_empty_and_whole_numbers(self):
        self.assertEqual(trigen.syrk(np.ones((2, 0))).tolist(), [[0, 0], [0, 0]])
        self.assertEqual(trigen.cholesky(np.ones((0, 0))).shape, (0, 0))
        self.assertEqual(trigen.syrk(np.full((1, 3), 100, "i1")).tolist(), [[30000]])

    def test_the_readme(self):
        names = {}
        for language, text in code_blocks("README.md"):
            if language == "python":
                exec(text, names)
        assert_close(names["k"] @ names["x"], names["b"], 1e-9)


class WithinABudget(InFolder):
    def test_hdf5_zarr_and_memmaps(self):
        def mapped(x):
            np.save(path := f"{len(os.listdir())}.npy", np.asfortranarray(x))
            return np.load(path, mmap_mode="r")
        with h5py.File("data.h5", "w") as file:
            forms = [lambda x: file.create_dataset(str(len(file)), data=x, chunks=True),
                     lambda x: zarr.array(x, chunks=300), mapped]
            for (kernel, operands, options, expected), form in zip(cases(600, 90),
                                                                   itertools.cycle(forms)):
                given = [form(x) for x in operands]
                for out in [None, "out.npy", file.create_dataset(str(len(file)), expected.shape,
                                                                 "f8")]:
                    assert_close(kernel(*given, **options, memory="800KiB", out=out), expected)
                assert_close(kernel(*given, **options), expected)

    def test_paths(self):
        _, [a], _, expected = cases(40, 9)[0]
        np.savetxt("a.csv", a, delimiter=",")
        self.assertEqual(trigen.syrk("a.csv", out="k.csv"), "k.csv")
        assert_close(np.loadtxt("k.csv", delimiter=","), expected)
        trigen.cholesky("k.csv", shift=1, memory=4096, out="l.npy")
        assert_close(trigen.solve("l.npy", a), np.linalg.solve(expected + np.eye(40), a))

    def test_a_memmap_whose_file_was_replaced(self):
        first = trigen.syrk(np.ones((3, 1)), out="k.npy")
        trigen.syrk(np.zeros((3, 1)), out="k.npy")
        self.assertEqual(trigen.syrk(first, memory="1KiB")[0, 0], 3)

    def test_plan(self):
        plan = trigen.plan("syrk", n=50, m=7, memory="1MiB", beta=0, transpose=True)
        self.assertEqual((plan["loads"], plan["stores"]), (350, 1275))
        self.assertRaisesRegex(ValueError, "-m is missing", trigen.plan, "syrk", n=5)


class Errors(InFolder):
    def test_a_failing_pivot(self):
        k = np.minimum.outer(*[np.arange(1.0, 31)] * 2)
        k[19, 19] -= 1
        np.save("k.npy", k)
        for operand, memory in [(k, None), (k, "1KiB"), ("k.npy", None)]:
            with self.assertRaises(np.linalg.LinAlgError) as caught:
                trigen.cholesky(operand, memory=memory, out="l.npy")
            self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).pivot, 20)
            self.assertEqual(os.listdir(), ["k.npy"])
        self.assertRaisesRegex(trigen.PivotError, r"l\[1, 1\] is 0", trigen.solve,
                               np.diag([1, 0]), [1, 1])

    def test_a_number_that_is_not_finite_is_named(self):
        for kernel, operands, options, _ in cases(9, 5):
            for which, bad, place in itertools.product(range(len(operands)), [np.nan, np.inf],
                                                       [(4, 4), (8, 0)]):
                given = [x.copy() for x in operands]
                given[which][place[:given[which].ndim]] = bad
                name = "b" if which else "[akl]"
                self.assertRaisesRegex(ValueError, rf"^{name}\[{place[0]}, \d\] is {bad}", kernel,
                                       *given, **options)
        self.assertRaisesRegex(ValueError, r"a\[2, 0\] is nan", trigen.syrk, [[1], [1], [np.nan]],
                               memory="1KiB")

    def test_shapes_and_types(self):
        square = np.eye(3) + 1
        for error, phrase, kernel, *operands in [
                (ValueError, "k must be square", trigen.cholesky, np.ones((2, 3))),
                (ValueError, "a must be a matrix", trigen.syrk, np.ones(3)),
                (ValueError, "b must have 3 rows", trigen.solve, square, np.ones(4)),
                (ValueError, "b must have a's shape", trigen.syr2k, square, np.ones(3)),
                (TypeError, "b must hold real", trigen.symm, square, square * 1j),
                (ValueError, "upper triangle", trigen.solve, scipy.linalg.cholesky(square), square),
                (OverflowError, "float32", trigen.syrk, np.full((1, 1), 1e30, "f4"))]:
            self.assertRaisesRegex(error, phrase, kernel, *operands)
        self.assertRaisesRegex(OverflowError, "shifted", trigen.cholesky, square * 8e307, 1e308)
        self.assertRaises(FileNotFoundError, trigen.syrk, "absent.npy")

    def test_a_mask_is_never_dropped(self):
        masked = np.ma.masked_equal(np.eye(3) + 1, 1)
        lazy = unittest.mock.MagicMock(["shape", "dtype", "__getitem__"], shape=(3, 3), dtype="f8")
        lazy.__getitem__.side_effect = masked.__getitem__
        for operand, memory in itertools.product([masked, list(masked), lazy], [None, "1KiB"]):
            self.assertRaisesRegex(ValueError, "a has masked", trigen.syrk, operand, memory=memory)

    def test_what_out_cannot_take(self):
        a = np.full((2, 2), 300.0)
        for error, out in [(ValueError, np.zeros(2)), (TypeError, np.zeros((2, 2), int)),
                           (ValueError, np.broadcast_to(0.0, (2, 2))),
                           (OverflowError, np.zeros((2, 2), "f2"))]:
            self.assertRaises(error, trigen.syrk, a, out=out)
            self.assertFalse(out.any())
        self.assertEqual(trigen.syrk(a, out=a).tolist(), [[180000] * 2] * 2)

    def test_a_replaced_file_stays_private(self):
        trigen.syrk([[1]], out="k.npy")
        os.chmod("k.npy", 0o600)
        self.assertEqual(trigen.syrk([[2]], out="k.npy")[0, 0], 4)
        self.assertEqual(os.stat("k.npy").st_mode & 0o777, 0o600)
