"""CSV and TSV as other programs write them."""
import pathlib
import unittest

import numpy as np
import pandas

from harness import InFolder, trigen
from matrices import assert_same

A = np.array([[1.5, -2.25, 3], [0.125, 1024, -0.5], [7, 0, 2.5], [-1, 4.75, 6]])
NAMES = ["north", 'say "hi", twice', "Zürich; CH", "two\nlines"]


def table(delimiter=",", spell="{:g}".format, start=lambda i: "", end="\n"):
    return "".join(start(i) + delimiter.join(map(spell, row)) + end for i, row in enumerate(A))


def with_comma(number):
    return f"{number:g}".replace(".", ",")


class Tables(InFolder):
    def gives(self, contents, skipped=None, options="", matrix=A):
        if contents is not None:
            pathlib.Path("a.csv").write_bytes(
                contents.encode() if isinstance(contents, str) else contents)
        with self.subTest(pathlib.Path("a.csv").read_bytes()[:99]):
            notes = trigen(f"run syrk a.csv -o c.npy {options}").stderr
            assert_same(np.load("c.npy"), matrix @ matrix.T)
            self.assertRegex(notes, f"skipped .*{skipped}" if skipped else "^$")

    def stops(self, contents, *phrases, line="run syrk a.csv -o x.npy"):
        pathlib.Path("a.csv").write_text(contents)
        with self.subTest(contents[:99]):
            self.refuses(line, *phrases)

    def test_savetxt(self):
        for options, skipped in [({}, None), ({"delimiter": ","}, None), ({"fmt": "%12.5f"}, None),
                                 ({"delimiter": "\t", "newline": "\r\n"}, None),
                                 ({"delimiter": ", ", "header": "x, y\n1 2 3", "footer": "4"},
                                  "comments"),
                                 ({"header": "x y z", "comments": ""}, "line 1 as a header")]:
            np.savetxt("a.csv", A, **options)
            self.gives(None, skipped)

    def test_pandas(self):
        plain, named = pandas.DataFrame(A), pandas.DataFrame(A, NAMES, ["x", "y 2", "z,3"])
        for frame, options, skipped in [
                (plain, {}, "header.*row names"), (named, {}, "header.*row names"),
                (plain, {"index": False, "header": False}, None),
                (named, {"index": False, "encoding": "utf-8-sig"}, "header"),
                (named, {"header": False}, "row names"), (named, {"quoting": 1}, "row names"),
                (named, {"sep": ";", "decimal": ",", "encoding": "cp1252"}, "row names"),
                (named, {"sep": "\t", "encoding": "utf-16", "index_label": "city"}, "row names"),
                (named, {"decimal": ",", "quoting": 0}, "row names"),
                (plain, {"sep": " "}, "row names"), (plain, {"sep": "|"}, "row names")]:
            frame.to_csv("a.csv", **options)
            self.gives(None, skipped)

    def test_numbers_in_names_stay_there(self):
        for delimiter in "\t;,|":
            for name in ["Sample {}", "{} of 4", "lot {} 12 7", "a 1 & {} % b"]:
                rows = table(delimiter, start=lambda i: name.format(i) + delimiter)
                self.gives(rows, "row names")
                self.gives("Results 2020\n" + rows, "title.*row names")

    def test_r(self):
        self.gives('"","V1","V2","V3"\n' + table(start=lambda i: f'"{i + 1}",'), "row names")
        self.gives('"";"V1";"V2";"V3"\n' + table(";", with_comma, lambda i: f'"{i + 1}";'),
                   "row names")
        self.gives('"V1" "V2" "V3"\n' + table(" ", start=lambda i: f'"{i + 5}" '), "row names")
        self.gives("V1\tV2\tV3\n" + table("\t", start=lambda i: f"{i + 1}\t"), "row names")
        self.gives(table(" ", with_comma))

    def test_spreadsheets(self):
        for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"]:
            self.gives(table("\t", end="\r\n").encode(encoding))
        self.gives(table(end="\r").rstrip())
        self.gives(table(end="\r\n") + "\x1a")
        self.gives("\n \n" + table(end="\n\n,,\n"), "empty lines, 4 rows with no values")
        self.gives('y\n1.5\n""\n3.5\n', "1 row with no values", matrix=np.c_[[1.5, 3.5]])
        self.gives('"10","20","5"\n' + table(), "header")
        self.gives("sep=;\n" + table(";", with_comma), "line 1")
        self.gives("Results, 2024\n\nx,y,z\n" + table(), "lines 1 to 3")
        self.gives("Messwerte;;\n;;\nx;y;z\n" + table(";", with_comma), "lines 1 to 3")
        self.gives(",,,,,\n" + table(start=lambda i: ",", end=",,\n"), "empty columns")
        self.gives(table(spell=lambda x: f' "{x:+E}" '))
        self.gives(table(spell=lambda x: f"\u00a0{x:g}".replace("-", "\u2212")))
        self.gives("a,1.5\nTotal,1.5\n", "row names\n.*named 'Total'", matrix=np.full((2, 1), 1.5))
        self.gives("TRUE,false\nTrue,1\n", matrix=np.array([[1., 0], [1, 1]]))

    def test_doubts_name_the_option_that_settles_them(self):
        numbered = "id,x,y,z\n" + table(start=lambda i: f"{i + 1},")
        self.stops(numbered, "--row-names yes or --row-names no")
        self.gives(numbered, "row names", "--row-names yes")
        self.gives(numbered, "header", "--row-names no --header yes", np.c_[1:5, A])
        for header in ["0,1,2\n", "2019,2020,2021\n", "1990,2005,2020\n"]:
            self.stops(header + table(), "a.csv:1", "--header yes or --header no")
            self.gives(header + table(), "header", "--header yes")
        self.gives("0,1,2\n" + table(), None, "--header no", np.r_[[range(3)], A])
        self.stops("x,y,z\n" + table(start=lambda i: f"{i * i + 101},"), "--row-names yes")
        self.stops("1,500\t2\n3\t4,250\n", "a.csv:1", "--decimal comma")
        self.gives(None, None, "--decimal comma", np.array([[1.5, 2], [3, 4.25]]))
        self.stops("1.500;2\n3;4.250\n", "--decimal point")

    def test_the_job_settles_what_it_can(self):
        pandas.DataFrame(np.eye(3) * 4).to_csv("k.csv", index=False)
        trigen("run cholesky k.csv -o l.npy")
        solve = "run solve l.npy a.csv -o x.npy"
        self.stops("4,5\n7,25\n3,1e-05\n", "--decimal comma", line=solve)
        self.stops("1,5\n-2,25\n7,5\n", "--delimiter comma or --decimal comma", line=solve)
        trigen(solve + " --decimal comma")
        assert_same(np.load("x.npy"), np.array([[1.5], [-2.25], [7.5]]) / 4)
        pandas.Series([0.5, 4, 8]).to_csv("a.csv", index=False)
        trigen(solve)
        assert_same(np.load("x.npy"), np.array([[0.125], [1], [2]]))

    def test_a_number_is_whole_or_refused(self):
        for word in ["1.5x", "1e", "--1", "1.2.3", "0x10", "1_000", "5%", "1 000", '"1,234.5"',
                     "."]:
            self.stops(f"x,y\n1.5,2\n\n3,{word}\n4,5\n", "a.csv:4: row 2, column 2", "not a number")
        self.stops("x,y\n12%,13%\n3,4\n5,6\n", "a.csv:2: row 1, column 1")
        self.stops("12%,13%\n3,4\n5,6\n", "a.csv:1", line="run syrk a.csv -o x.npy --header no")
        self.stops("5,x,3\n4,5,6\n7,8,9\n", "row 1, column 2", "--header yes")
        self.stops("5,7\n#DIV/0!,3\n4,5\n", "row 2, column 1")
        self.stops("1,5;2\n3;4.5\n", "a.csv:2", "decimal mark")
        for word, name in [("", "missing"), ("NA", "missing"), ("nan", "NaN"), ("-Inf", "infinite"),
                           ("1e999", "infinite")]:
            self.stops(f"5,7,9\n3,{word},4\n", "a.csv:2: row 2, column 2", name)
        self.stops("5,7\n3,1e39\n", "overflows f32", line="run syrk a.csv -o x.npy --type f32")

    def test_broken_shapes(self):
        self.stops("5,7,9\n4,5\n7,8,9\n", "a.csv:2", "fewer")
        self.stops("5,7\n4,5\n7,8,9\n", "a.csv:3", "more")
        self.stops("x,y,z\n5,7\n4,5,6\n7,8,9\n", "a.csv:2", "fewer")
        for text in ["", "\n\n", "x,y\n"]:
            self.stops(text, "no row of numbers")
        self.stops('5,7,1\n4,"5,1\n6,7,1\n', "a.csv:2", "quote")
        self.stops("5,7\n4," + "1" * 5000 + "\n", "4096 bytes")
        self.stops("5,7\n4,\0\n", "--dtype")

    def test_the_unread_triangle_may_be_blank(self):
        pathlib.Path("k.csv").write_text("4,,\n2,2,NA\n2,2,3\n")
        self.assertEqual(trigen("run cholesky k.csv -o l.npy").stderr, "")
        assert_same(np.load("l.npy"), np.array([[2., 0, 0], [1, 1, 0], [1, 1, 1]]))
        self.stops("4,2,2\n,2,2\n,,3\n", "--uplo upper", line="run cholesky a.csv -o x.npy")

    def test_lines_longer_than_the_window(self):
        wide = np.random.default_rng(1).integers(-999, 999, (3, 150000)) / 8
        frame = pandas.DataFrame(wide, NAMES[1:])
        for options in [{},
                        {"sep": " ", "quoting": 1, "encoding": "utf-16", "lineterminator": "\r\n"}]:
            frame.to_csv("a.csv", **options)
            self.gives(None, "row names", matrix=wide)


if __name__ == "__main__":
    unittest.main()
