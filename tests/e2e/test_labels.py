"""Nothing that could be data is dropped, and no label is multiplied, without a word."""
import io
import pathlib
import unittest

import numpy as np
import pandas

from harness import InFolder, trigen
from matrices import assert_same

A = np.array([[0.25, -3], [6.5, 1.25], [-2, 8.5], [4.75, 0.5]])
LINE = "run syrk a.csv -o c.npy "


def rows(*before, after=None, delimiter=","):
    """A's rows, with a field from each list of `before` first, and one from `after` last."""
    return "".join(
        delimiter.join([*(str(column[i]) for column in before), *map("{:g}".format, row),
                        *([str(after[i])] if after else [])]) + "\n" for i, row in enumerate(A))


class Tables(InFolder):
    def gives(self, text, matrix=A, options="", warning=None):
        pathlib.Path("a.csv").write_text(text)
        with self.subTest(text=text, options=options):
            said = trigen(LINE + options).stderr
            assert_same(np.load("c.npy"), matrix @ matrix.T)
            if warning:
                self.assertRegex(said, f"(?s)warning: .*{warning}")
            else:
                self.assertNotIn("warning", said)

    def stops(self, text, *phrases, options=""):
        pathlib.Path("a.csv").write_text(text)
        with self.subTest(text=text, options=options):
            self.refuses(f"run syrk a.csv -o x.npy {options}", *phrases)


class Labels(Tables):
    def test_a_first_column_of_ids_is_in_doubt(self):
        ids = [512, 77, 9034, 8]
        for name in ["ID", "patient_id", "SampleID", "Subject", "Unnamed: 0", "Case No.", "#"]:
            text = f'"{name}",x,y\n' + rows(ids)
            self.stops(text, "--row-names yes")
            self.gives(text, A, "--row-names yes")
            self.gives(text, np.c_[ids, A], "--row-names no")
        self.stops(rows(["004", "017", "102", "033"]), "--row-names yes")
        for name in ["age", "acid", "sample1", "valid"]:
            self.gives(f"{name},x,y\n" + rows(ids), np.c_[ids, A])

    def test_other_ids_and_years_get_a_warning(self):
        years, ids = [1998, 2004, 2004, 1987], [70412, 55190, 61003, 98811]
        self.gives("x,y,Year\n" + rows(after=years), np.c_[A, years], warning="'Year'.*--drop")
        self.gives("x,y,site_id\n" + rows(after=[3, 1, 4, 1]), np.c_[A, [3, 1, 4, 1]],
                   warning="site_id")
        self.gives("# id,x,y\n" + rows([5, 3, 9, 4]), np.c_[[5, 3, 9, 4], A], warning="--row-names")
        for column in years, ids, [41, 42, 43, 44]:
            self.gives(rows(column), np.c_[column, A], warning="--row-names")
            self.gives(rows(column), np.c_[column, A], "--row-names no")
        self.gives("x,y,index\n" + rows(after=A[:, 0].tolist()), np.c_[A, A[:, 0]])

    def test_a_first_row_of_labels(self):
        self.stops("gene,7001,7013\na,0,1\nb,2,1\n", "--header yes")
        self.gives("40112,51907\n" + rows(), np.r_[[[40112, 51907]], A], warning="--header")
        self.stops("4 2\n" + rows(delimiter=" "), "size", "--header yes")
        self.stops("3 3 2\n1 1 0.5\n3 2 1.5\n", "size", "--header yes")

    def test_bad_values_are_no_names(self):
        for bad in ["7%", "$12", "1,234.5", "1 200", "3 kg", "2.5mm", "<0.1", "(4)", "€3", "3/4",
                    "1+2j", "#DIV/0!", "-", "12k"]:
            self.stops("v\tx\ty\n" + rows([bad] * 4, delimiter="\t"), "--row-names yes")
            self.stops(f"name\tx\ty\nq\t{bad}\t{bad}\n" + rows("abcd", delimiter="\t"), "a.csv:2")
            self.stops(f"{bad}\t{bad}\n" + rows(delimiter="\t"), "a.csv:1", "--header")
        self.stops(rows(["low", "low", 0.5, 1.5]), "--row-names yes")
        for name in ["2024-01-0{}", "0{}/2021", "{}:30", "2020Q{}", "{}a", "100{}_at", "1.2.{}"]:
            self.gives("when,x,y\n" + rows([name.format(i) for i in range(4)]))

    def test_missing_values_are_no_header(self):
        for first in ["q,NA,NA", "q,,", "q,nan,"]:
            self.stops(f"name,x,y\n{first}\n" + rows("abcd"), "a.csv:2", "missing")
        self.stops("q,NA,NA\n" + rows("abcd"), "a.csv:1", "missing")
        self.stops(",7,8\n" + rows(A[:, 0]), "--header")
        self.gives("name,x,y\nq,ND,ND\n" + rows("abcd"), warning="a.csv:2.*--skip-lines 2")
        self.gives("q,1.5\n" + rows("abcd"), warning="a.csv:1")
        self.gives(rows().replace("\n", "\n,\n", 1), warning="1 empty row")
        self.gives("y\n1.5\n\n2.5\n3.5\n", np.c_[[1.5, 2.5, 3.5]], warning="1 empty row")

    def test_a_comment_that_looks_like_a_row(self):
        for delimiter in ",\t ":
            text = rows(["a", "# of eggs", "c", "d"], delimiter=delimiter)
            self.gives(text, A[[0, 2, 3]], warning="a.csv:2.*comment.*quotes")
            self.gives(text.replace("# of eggs", '"# of eggs"'))
        self.gives("# " + rows(), A[1:], warning="a.csv:1.*comment")
        self.gives("# run 7, batch 12\n" + rows() + "# 4 rows\n")


class Selections(Tables):
    text = "Survey of 2021\nid,kind,x,y,note\n" + rows([9, 4, 7, 1], "uvuv", after="pqrs")

    def test_by_name_and_number(self):
        for options, matrix in [
                ("--columns x,y", A), ("--columns 3-4", A), ("--drop id,kind,note", A),
                ("--drop 1,5", A), ("--columns y", A[:, 1:]), ("--columns 2- --drop note", A),
                ("--columns 'x, id'", np.c_[A[:, 0], [9, 4, 7, 1]]),
                ("--drop kind,note --row-names yes", A), ("--drop 1-2,5 --row-names yes", A),
                ("--columns y,x --transpose", A[:, ::-1].T),
                ("--skip-lines 3 --columns 3,4", A[1:])]:
            self.gives(self.text, matrix, options)

    def test_headers_of_other_programs(self):
        self.gives('"x" "y"\n' + rows(['"1"', '"2"', '"3"', '"4"'], delimiter=" "), A[:, 1:],
                   "--columns y")
        self.gives("# t x y\n" + rows([5, 6, 7, 8], delimiter=" "), A, "--drop t")
        self.gives('"x, mm",y\n' + rows(), A[:, :1], "--columns '\"x, mm\"'")
        self.gives("n,2019,2020\n" + rows("abcd"), A[:, 1:], "--columns 2020")
        self.gives(rows("abcd", "efgh", "ijkl", "mnop"), A, "--drop 1-4")

    def test_refusals(self):
        for options, phrase in [
                ("--columns x,z", "no column 'z'"), ("--columns 6", "from 1 to 5"),
                ("--columns 0", "from 1 to 5"), ("--columns x,3", "twice"),
                ("--drop 1-", "leaves no column"), ("--drop id --drop kind", "once"),
                ("--columns x,note", "not a number"), ("--skip-lines 9", "no row")]:
            self.stops(self.text, phrase, options=options)
        self.stops("x,x\n" + rows(), "several columns", options="--columns x")
        self.stops(pandas.DataFrame(A).to_csv(), "number or its name", options="--columns 1")
        self.stops(pandas.DataFrame(A).to_csv(index=False), "--header yes", options="--columns 2")
        self.stops(self.text.replace(",q", ""), "a.csv:4", "fewer", options="--columns x")
        self.stops(self.text.replace(",q", ",q,r"), "a.csv:4", "more", options="--columns x")
        np.save("a.npy", A)
        self.refuses("run syrk a.npy -o x.npy --drop 1", "only to tables")


class OtherPrograms(Tables):
    def test_octave(self):
        def variable(kind, body, size="# rows: 4\n# columns: 2\n"):
            return f"# name: v\n# type: {kind}\n{size}{body}\n\n"
        plain = variable("matrix", rows(delimiter=" "))
        self.gives(plain)
        self.gives(plain.replace("matrix", "float matrix"))
        self.stops(plain + variable("scalar", "3", ""), "several variables")
        self.stops(variable("diagonal matrix", "1.5\n2\n"), "diagonal matrix")
        self.stops(variable("matrix", " 2 1 1\n 1\n 2\n", "# ndims: 3\n"), "ndims")
        self.stops(variable("double_range", "1 5 1\n", ""), "double_range")

    def test_preambles_and_pointers(self):
        self.gives("ARMA_MAT_TXT_FN004\n4 2\n" + rows(delimiter="   "))
        self.stops("ARMA_CUB_TXT_FN008\n4 2 1\n" + rows(delimiter=" "), "Armadillo")
        self.stops("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "LFS")
        self.stops("<!DOCTYPE html>\n404\n", "web page")

    def test_genetics(self):
        raw = "FID\tIID\tPAT\tMAT\tSEX\tPHENOTYPE\tv1\tv2\n" + rows(
            "abcd", "efgh", "0000", "0000", "1212", "9999", delimiter="\t")
        self.stops("1.5\n0.5\t2.5\n", "triangle", "PLINK")
        for name, contents, options, phrase in [
                ("g.raw", raw.encode(), "", "PLINK"), ("g.bed", b"l\x1b\x01\xff\x00", "", "PLINK"),
                ("k.grm.bin", bytes(24), "-n 3 --dtype f4", "GCTA"),
                ("k.grm", b"1\t1\t9\t1.5\n2\t1\t9\t0.5\n2\t2\t9\t1.5\n", "", "GCTA"),
                ("k.rel.bin", bytes(48), "-n 3 -m 3 --dtype f8", "packed triangle")]:
            pathlib.Path(name).write_bytes(contents)
            self.refuses(f"run syrk {name} -o x.npy {options}", phrase)
        trigen("run syrk g.raw -o c.npy --drop 1-6")
        assert_same(np.load("c.npy"), A @ A.T)

    def test_text_is_not_raw_binary(self):
        for name in "a.txt", "a.bin":
            for encoding in "ascii", "utf-16":
                pathlib.Path(name).write_text("10 20\n30 40\n", encoding)
                for dtype in "uint8", "int16":
                    self.refuses(f"run syrk {name} -n 2 --dtype {dtype} -o x.npy", "is text")
        counts = np.array([[48, 49, 10], [50, 51, 10]], "i2")
        counts.tofile("a.dat")
        trigen("run syrk a.dat -n 2 --dtype int16 -o c.npy")
        assert_same(np.load("c.npy"), (counts @ counts.T).astype("f8"))

    def test_what_follows_an_npy_array(self):
        saved = io.BytesIO()
        np.save(saved, A)
        pathlib.Path("a.npy").write_bytes(saved.getvalue() * 2)
        self.refuses("run syrk a.npy -o c.npy", "several arrays")
        pathlib.Path("a.npy").write_bytes(saved.getvalue() + bytes(16))
        self.assertIn("16 bytes after", trigen("run syrk a.npy -o c.npy").stderr)

    def test_every_npy_header_that_numpy_reads(self):
        whole = np.array([[1, 0], [1, 1], [0, 1]])
        for descr in [*"efdgbBhHiIlLqQ?", ">d", "=i", "|b", "float64", "intc", "half"]:
            header = (f"{{u'shape': (+3, 2),\n 'descr': r\"{descr}\", # note\n"
                      " 'fortran_order': False}")
            pathlib.Path("a.npy").write_bytes(b"\x93NUMPY\x01\x00" + bytes([len(header), 0]) +
                                              header.encode() + whole.astype(descr).tobytes())
            loaded = np.load("a.npy").astype("f8")
            trigen("run syrk a.npy -o c.npy --type f64")
            assert_same(np.load("c.npy"), loaded @ loaded.T)


class Names(InFolder):
    def test_the_rows_of_a_solve_must_match(self):
        pandas.DataFrame(2 * np.eye(4), [*"abcd"], [*"abcd"]).to_csv("l.csv")
        line = "run solve l.csv b.csv -o x.npy"
        pathlib.Path("b.csv").write_text(rows("abdc"))
        self.refuses(line, "another order", "row 3 is 'c' in l.csv, and 'd' in b.csv")
        for names, warned in ("abcd", False), ("abxd", True):
            pathlib.Path("b.csv").write_text(rows(names))
            self.assertEqual("row names differ" in trigen(line).stderr, warned)
            assert_same(np.load("x.npy"), A / 4)


if __name__ == "__main__":
    unittest.main()
