""".npy, Matrix Market and raw files, in and out."""
import lzma
import pathlib
import unittest

import numpy as np
import scipy.io
import scipy.sparse

from harness import InFolder, trigen
from matrices import assert_same, minimum_matrix, small_integers

A = small_integers(7, 5)
BANNER = "%%MatrixMarket matrix "


def gram(name, options=""):
    trigen(f"run syrk {name} -o c.npy {options}")
    return np.load("c.npy")


def write_npy(dictionary, data=b""):
    pathlib.Path("a.npy").write_bytes(
        b"\x93NUMPY\2\0" + len(dictionary).to_bytes(4, "little") + dictionary.encode() + data)


class Npy(InFolder):
    def test_every_element_type(self):
        for code in ["f2", "f4", "f8", np.dtype("g").str[1:], "?",
                     *(k + b for k in "iu" for b in "1248")]:
            a = (A / 4).astype(code) if code[0] == "f" else A.astype("i8").astype(code)
            if code[0] in "iu":
                large = 2 ** (8 * a.itemsize - 2) * (3 if code[0] == "u" else 1)
                a = np.where(A > 0, large,
                             a if code[0] == "i" and a.itemsize < 4 else 0).astype(code)
            wide = a.astype("f4" if code in ["f2", "f4"] else "f8")
            for endian, order in ["<C", ">F"]:
                np.save("a.npy", np.asarray(a, endian + code, order))
                with self.subTest(endian + code):
                    assert_same(gram("a.npy"), wide @ wide.T)

    def test_versions_and_headers(self):
        for version in [1, 2, 3]:
            with open("a.npy", "wb") as file:
                np.lib.format.write_array(file, A, (version, 0))
            assert_same(gram("a.npy"), A @ A.T)
        write_npy('{"shape":(7L,5L),\n "fortran_order":False,"descr":"<f8"}' + " " * 70001,
                  A.tobytes())
        assert_same(gram("a.npy"), A @ A.T)
        pathlib.Path("a.npy").rename("no extension")
        assert_same(gram("'no extension' --type f32"), (A @ A.T).astype("f4"))

    def test_refusals(self):
        line = "run syrk a.npy -o c.npy"
        for array, name in [(A + 1j, "complex"), (A.astype(object), "objects"),
                            (A.astype(str), "strings"),
                            (np.zeros((2, 2), "f8,f8"), "structured"),
                            (np.zeros((2, 2, 2)), "3-D")]:
            np.save("a.npy", array)
            self.refuses(line, "a.npy", name)
        for shape, phrase in [("10000000000, 10000000000", "overflows"),
                              ("1000000, 1000000", "truncated"),
                              ("0, 4611686018427387904", "overflows"),
                              ("3000000000, 0", "overflows")]:
            write_npy(f"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape})}}")
            self.refuses(line, phrase)
        np.savez("a.npz", A)
        self.refuses("run syrk a.npz -o c.npy", "zip archive")
        pathlib.Path("a.mtx.xz").write_bytes(lzma.compress(b"1"))
        self.refuses("run syrk a.mtx.xz -o c.npy", "xz")


class Market(InFolder):
    def test_what_scipy_writes(self):
        square = A[:5] + A[:5].T
        for matrix, symmetry in [(A, "general"), (square, "symmetric")]:
            for form, field in [(np.array, "real"), (np.array, "integer"),
                                (scipy.sparse.coo_matrix, "real"),
                                (scipy.sparse.coo_matrix, "integer"),
                                (scipy.sparse.coo_matrix, "pattern")]:
                scipy.io.mmwrite("a.mtx",
                                 form(matrix.astype(int) if field == "integer" else matrix),
                                 "a\ncomment", field, symmetry=symmetry)
                read = (matrix != 0) * 1.0 if field == "pattern" else matrix
                assert_same(gram("a.mtx"), read @ read.T)

    def test_untidy_text(self):
        text = ("%%matrixmarket MATRIX Coordinate REAL General\n\n% note\n\n 2\t2  5 \n\n"
                "2 1 .25\n1 1 1.0D-02\n% more\n2 1 +5.d-1\n2 2 -3\n2 1 0E0")
        a = np.array([[0.01, 0], [0.75, -3]])
        for contents in [text.encode(), text.replace("\n", "\r\n").encode("utf-16")]:
            pathlib.Path("a.txt").write_bytes(contents)
            assert_same(gram("a.txt"), a @ a.T)

    def test_shuffled_duplicates_beyond_one_batch(self):
        draw = np.random.default_rng(1)
        places = draw.integers(0, [[3], [3000000]], (2, 40000)).repeat(2, 1)
        a = scipy.sparse.coo_matrix((draw.integers(1, 9, 80000), draw.permutation(places, axis=1)))
        scipy.io.mmwrite("a.mtx", a)
        assert_same(gram("a.mtx --memory 256KiB"), (a @ a.T).toarray() * 1.0)

    def test_either_triangle_of_a_symmetric_file(self):
        pathlib.Path("k.mtx").write_text(
            BANNER + "coordinate real symmetric\n2 2 3\n1 1 4\n1 2 2\n2 2 2\n")
        for uplo, factor in [("lower", [[2., 0], [1, 1]]), ("upper", [[2., 1], [0, 1]])]:
            trigen(f"run cholesky k.mtx -o l.npy --uplo {uplo}")
            assert_same(np.load("l.npy"), np.array(factor))
        pathlib.Path("k.mtx").write_text(
            BANNER + "coordinate real symmetric\n2 2 2\n1 2 2\n2 1 2\n")
        self.assertIn("both sides", trigen("run syrk k.mtx -o c.npy").stderr)

    def test_refusals(self):
        entries = "coordinate real general\n2 3 2\n1 1 1\n"
        for text, *phrases in [
                ("coordinate complex general\n1 1 0", "a.mtx:1", "complex"),
                ("array real skew-symmetric\n1 1", "skew-symmetric"),
                ("array pattern general\n", "pattern"),
                ("array real symmetric\n1 2\n1\n2", "not square"),
                ("array real general\n", "truncated"),
                ("coordinate real general\n0 3 1\n1 1 1", "its row is 1"),
                ("coordinate real general\n3 0 1\n1 1 1", "its column is 1"),
                ("array real general\n99999 99999\n1", "a.mtx:2", "truncated"),
                ("coordinate real general\n9999999999 9999999999 0", "overflows"),
                ("array real general\n1 2\n1\n2\n3", "a.mtx:5", "goes on"),
                (entries, "after 1 of its 2"),
                (entries + "3 1 1", "a.mtx:4", "from 1 to 2"), (entries + "1 0 1", "from 1 to 3"),
                (entries + "1.5 1 1", "whole number"), (entries + "1 1", "before its value"),
                (entries + "1 1 2,5", "not a number"), (entries + "1 1 2 5", "should end"),
                (entries + "2 3 NaN", "a.mtx:4: row 2, column 3 is NaN")]:
            pathlib.Path("a.mtx").write_text(BANNER + text)
            self.refuses("run syrk a.mtx -o c.npy", *phrases)


class Raw(InFolder):
    def test_shape_and_type(self):
        A.tofile("a.bin")
        assert_same(gram("a.bin -n 7 -m 5 --type f64"), A @ A.T)
        assert_same(gram("a.bin -n 5 --dtype float64 --transpose"), A.T @ A)
        A.T.astype(">i2").tofile("a.dat")
        assert_same(gram("a.dat -n 7 --dtype '>i2' --layout col"), A @ A.T)
        for options, phrase in [("", "shape and type"), ("-n 7", "shape and type"),
                                ("-n 7 -m 4 --type f64", "too long"),
                                ("-n 8 --type f64", "truncated"),
                                ("-n 7 --dtype c16", "complex")]:
            self.refuses(f"run syrk a.bin -o c.npy {options}", phrase)


class Outputs(InFolder):
    def test_each_holds_the_same_bits(self):
        scales = np.logspace(-15, 15, 40)
        k = (minimum_matrix(40) + np.eye(40)) * np.outer(scales, scales)
        for dtype, order in [("f8", "C"), ("f4", "F")]:
            np.save("k.npy", np.asarray(k, dtype, order))
            readers = {"l.npy": np.load, "l.mtx": scipy.io.mmread, "l.tsv": np.loadtxt,
                       "l.CSV": lambda name: np.loadtxt(name, delimiter=","),
                       "l.bin": lambda name: np.fromfile(name, dtype).reshape(40, 40),
                       "l.raw --layout col": lambda name: np.fromfile(name, dtype).reshape(40,
                                                                                           40).T}
            for name, read in readers.items():
                trigen(f"run cholesky k.npy -S 300 -o {name}")
                assert_same(read(name.split()[0]).astype(dtype), np.load("l.npy"))
        self.refuses("run cholesky k.npy -o l.xlsx", ".npy, .mtx, .csv")

    def test_beta_reads_each(self):
        np.save("a.npy", A)
        for name in ["c.mtx", "c.csv", "c.bin"]:
            for beta in [0, 2]:
                trigen(f"run syrk a.npy -o {name} --lower --beta {beta}")
        for result in [scipy.io.mmread("c.mtx"), np.loadtxt("c.csv", delimiter=","),
                       np.fromfile("c.bin").reshape(7, 7)]:
            assert_same(result, 3 * np.tril(A @ A.T))


if __name__ == "__main__":
    unittest.main()
