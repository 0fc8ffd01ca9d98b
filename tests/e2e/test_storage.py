"""Scratch files, --direct and --io-rate."""
import os
import pathlib
import unittest

import numpy as np

from harness import trigen, trigen_json
from matrices import Run, assert_same, minimum_matrix, small_integers


def known_factor(n):
    return np.tril(small_integers(n, n), -1) + np.eye(n)


class Scratch(Run):
    def test_short_pieces_go_through_a_tiled_file_and_are_counted(self):
        for order in "CF":
            a = np.asarray(small_integers(700, 90), order=order)
            result, report = self.run_on(a, "syrk --memory 32KiB --lower")
            assert_same(result, np.tril(a @ a.T))
            self.assertTrue(report["scratch"])
            self.assertGreaterEqual(report["bytes_written"], a.nbytes + report["stores"] * 8)
            factor = known_factor(400)
            result, report = self.run_on(np.asarray(factor @ factor.T, order=order),
                                         "cholesky -S 2500")
            assert_same(result, factor)
            self.assertTrue(report["scratch"])
        self.assertEqual(sorted(os.listdir()), ["in.npy", "out.npy"])
        self.refuses("run cholesky in.npy -o x.npy -S 2500 --scratch nowhere", "nowhere")

    def test_long_pieces_are_read_where_they_are(self):
        a = small_integers(300, 600)
        _, report = self.run_on(a, "syrk --memory 8MiB --lower")
        self.assertFalse(report["scratch"])
        header, diagonal = 16 + 12 + 128, 300 * 8
        self.assertEqual(report["bytes_read"], a.nbytes + header + diagonal)


class Direct(Run):
    def setUp(self):
        super().setUp()
        try:
            os.close(os.open("probe", os.O_CREAT | os.O_RDWR | os.O_DIRECT))
        except OSError:
            self.skipTest("this file system has no O_DIRECT")

    def test_any_header_length(self):
        a = small_integers(211, 301, "f4")
        for size in [77, 4096, 5003]:
            text = "{'descr': '<f4', 'fortran_order': False, 'shape': (211, 301)}".ljust(size - 10)
            header = b"\x93NUMPY\1\0" + len(text).to_bytes(2, "little") + text.encode()
            pathlib.Path("in.npy").write_bytes(header + a.tobytes())
            trigen_json("run syrk in.npy -o out.npy --direct --memory 60KiB")
            assert_same(np.load("out.npy"), a @ a.T)
            self.assertEqual(os.path.getsize("out.npy"), 128 + 211 * 211 * 4)

    def test_cholesky_in_both_orders_and_triangles(self):
        factor = known_factor(333)
        for order, uplo, expected in [("C", "lower", factor), ("F", "lower", factor),
                                      ("C", "upper", factor.T)]:
            k = np.asarray(factor @ factor.T, order=order)
            result, _ = self.run_on(k, f"cholesky --direct --memory 200KiB --uplo {uplo}")
            assert_same(result, expected)

    def test_pieces_smaller_than_a_block_get_a_warning(self):
        np.save("in.npy", minimum_matrix(40))
        self.assertIn("will be slow", trigen("run cholesky in.npy -o o.npy --direct -S 99").stderr)

    def test_beta(self):
        a, old = small_integers(150, 7), minimum_matrix(150)
        np.save("out.npy", old)
        assert_same(self.run_on(a, "syrk --beta 2 -S 9999 --direct")[0], a @ a.T + 2 * old)


class Rate(Run):
    def test_the_cap_is_never_exceeded(self):
        a = small_integers(300, 300)
        self.run_on(a, "syrk -S 9999")
        result, report = self.run_on(a, "syrk -S 9999 --io-rate 5MB/s")
        assert_same(result, a @ a.T)
        moved = report["bytes_read"] + report["bytes_written"]
        self.assertLessEqual(moved, 5e6 * (report["seconds"] + 0.002))
        self.refuses("run syrk in.npy -o x.npy --io-rate 0MB", "above zero")


if __name__ == "__main__":
    unittest.main()
