"""Netlib's own test programs, error exits included, with our library in front."""
import glob
import pathlib
import re
import unittest

from dropin import preloaded, require_library
from harness import InFolder, skip_all


def installed(pattern):
    found = glob.glob(f"/usr/lib/*/{pattern}")
    if not found:
        skip_all("this needs libblas-test and liblapack-test")
    return pathlib.Path(found[0])


def with_list(text, title, values):
    """Replaces a list of an input file, and the line before it that counts its values."""
    text, count = re.subn(rf"(?im)^\d+ +NUMBER OF VALUES OF {title}\n.*$",
                          f"{len(values)}\n{' '.join(map(str, values))}", text)
    assert count == 1, title
    return text


class Netlib(InFolder):
    def test_level_3_blas(self):
        for letter in "sd":
            text = with_list(installed(f"blas/{letter}blat3.in").read_text(), "N",
                             [0, 1, 2, 3, 5, 9, 14, 31, 65])
            text = re.sub(r"(?m)^(.(GE|TR)[MS]M +)T", r"\1F", text)
            _, bound = preloaded(installed(f"blas/xblat3{letter}"), input=text)
            summary = pathlib.Path(f"{letter}blat3.out").read_text()
            self.assertNotRegex(summary, "FAIL|FATAL|SUSPECT|ILLEGAL")
            for routine in ["symm", "syrk", "syr2k"]:
                self.assertIn(f"{letter}{routine}_", bound)
                for tests in ["TESTS OF ERROR-EXITS", "COMPUTATIONAL TESTS"]:
                    self.assertRegex(summary, f"{(letter + routine).upper()} +PASSED THE {tests}")

    def test_positive_definite_systems(self):
        for letter in "sd":
            text = with_list(installed(f"lapack/{letter}test.in").read_text(), "N",
                             [0, 1, 2, 3, 5, 10, 50, 131])
            text = re.sub(r"(?m)^[SD](?!PO)[A-Z0-9]{2}( .*)?\n", "", text)
            output, bound = preloaded(installed(f"lapack/xlintst{letter}"), input=text)
            self.assertNotRegex(output, r"(?i)failed|\*\*\*")
            for part in ["routines", "drivers"]:
                self.assertRegex(output, f"PO {part} +passed the tests of the error exits")
                self.assertRegex(output, f"PO {part} +passed the threshold")
            self.assertLessEqual({f"{letter}potr{last}_" for last in "fsi"}, bound)


if __name__ == "__main__":
    require_library()
    unittest.main()
