"""Nothing that could be data is dropped, and no label is multiplied, without a word."""
import io
import pathlib
import unittest

import numpy as np
import pandas

from harness import InFolder, trigen
from matrices import assert_same

A = np.array([[0.25, -3], [6.5, 1.25], [-2, 8.5], [4.75, 0.5]])
COUNTS = np.array([[5., 2, 3], [4, 9, 6], [7, 8, 1], [2, 1, 3]])
LINE = "run syrk a.csv -o c.npy "


def rows(*before, after=None, delimiter=","):
    """A's rows, with a field from each list of `before` first, and one from `after` last."""
    return "".join(
        delimiter.join([*(str(column[i]) for column in before), *map("{:g}".format, row),
                        *([str(after[i])] if after else [])]) + "\n" for i, row in enumerate(A))


def lines(matrix, delimiter=",", names=None):
    return "".join(delimiter.join([*(names[i] if names else ""), *map("{:g}".format, row)]) + "\n"
                   for i, row in enumerate(matrix))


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

    def test_short_ids(self):
        draw, data = np.random.default_rng(1), np.tile(A, (15, 1))
        keyed = np.c_[draw.permutation(200)[:60], data]
        for header in "", "k,x,y\n":
            self.gives(header + lines(keyed), keyed, warning="column 1.*--row-names")
            self.gives(header + lines(keyed), keyed, "--row-names no")
        for column in draw.integers(0, 200, 60), draw.permutation(900)[:60]:
            self.gives(lines(np.c_[column, data]), np.c_[column, data])
        self.gives("plot,x,y\n" + rows([17, 42, 8, 5]), np.c_[[17, 42, 8, 5], A], warning="plot")
        self.gives("x,y,plot\n" + rows(after=[2, 1, 2, 1]), np.c_[A, [2, 1, 2, 1]], warning="plot")

    def test_totals(self):
        totalled = np.c_[A, A.sum(1)]
        for name in "Total", "Grand Total", "row_sum", "rowMeans", "All":
            self.gives(f"x,y,{name}\n" + lines(totalled), totalled, warning=f"'{name}'.*--drop")
        self.gives("x,y,total_mass\n" + lines(totalled), totalled)
        self.gives("Total\n" + lines(A[:, :1]), A[:, :1])

    def test_a_garbled_first_row(self):
        for first in "1.5x,2.5x,3x", "3x,2x,1.5x", "1.5,2..5,3x", "0.5kg,abc,2.5kg":
            self.gives(f"{first}\n" + lines(COUNTS), COUNTS, warning="a.csv:1.*could be a row")
        for header in "1st,2nd,3rd", "2024-01,2024-02,2024-03":
            self.gives(f"{header}\n" + lines(COUNTS), COUNTS)

    def test_text_cut_inside_its_last_number(self):
        saved = io.StringIO()
        np.savetxt(saved, 100 * A)
        self.gives(saved.getvalue()[:-1], 100 * A)
        self.gives(rows()[:-1])
        self.gives(saved.getvalue()[:-9], np.r_[100 * A[:3], [[475, 5]]], warning="cut short")
        market = "%%MatrixMarket matrix array real general\n4 1\n" + "1.250e+01\n" * 3 + "1.25"
        self.gives(market, np.c_[[12.5, 12.5, 12.5, 1.25]], warning="cut short")
        for start in "ARMA_MAT_TXT_FN008\n4 2\n", "# name: A\n# type: matrix\n":
            self.stops(start + rows(delimiter=" ")[:-2], "cut short")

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


class Columns(Tables):
    def test_words_among_measurements_are_no_names(self):
        for column in (["ND", 2.5, "ND", "ND"], ["ND", "trace", "<0.5", "ND"],
                       ["ND", 3, "ND", "ND"], ["<LOD", "<LOD", 0.5, "<LOD"],
                       ["a", "b", "c", "1e-3"]):
            self.stops("lead,x,y\n" + rows(column), "--row-names yes")
            self.gives("lead,x,y\n" + rows(column), A, "--row-names yes")
        for bad in ["R$5.50", "US$ 5", "USD 5", "-EUR 1.5", "<LOD", "> ULOQ", "####"]:
            self.stops("v,x,y\n" + rows([bad] * 4), "--row-names yes")
        for names in ["0-4", "5-9", "10-14", "15+"], ["X", "Y", 7, "MT"], ["LOT 1", "B 2", *"cd"]:
            self.gives("n,x,y\n" + rows(names))
        self.gives("#" * 40 + "\n" + rows())
        self.gives("lead,x,y\n" + rows(["ND"] * 4) * 25 + rows(["ND", 2.5, "ND", 0.5]),
                   np.tile(A, (26, 1)), warning="a.csv:103: '2.5'.*--row-names")

    def test_labels_are_judged_by_value(self):
        for ids in (["1.0", "2.0", "3.0", "4.0"], ["1.01e+02", "2.05e+02", "7e0", "3e1"],
                    [99998, 99999, "1e+05", 100001], [11, 25, -9, 48],
                    [2**62, 2**61, 2**60, 2**63]):
            self.stops("id,x,y\n" + rows(ids), "--row-names yes")
            self.gives("id,x,y\n" + rows(ids), A, "--row-names yes")
            self.gives("x,y,id\n" + rows(after=ids), np.c_[A, [*map(float, ids)]], warning="'id'")
        for column in ["2001.0", "2003.0", "2.002e3", "1999.0"], [2001, -9, 1987, 2001]:
            self.gives(rows(column), np.c_[[*map(float, column)], A], warning="--row-names")
        self.gives(rows(["1.0", "2.0", "3.0", "4.0"]), np.c_[1:5, A], warning="--row-names")

    def test_any_column_may_be_labels(self):
        for column in [1, 2, 3, 4], ["001", "002", "007", "010"], [2001, 1987, 2004, 2004]:
            values = [*map(int, column)]
            self.gives("g,plot,x,y\n" + rows("abcd", column), np.c_[values, A], warning="column 2")
            self.gives(rows(after=column), np.c_[A, values], warning="column 3.*--drop")
            self.gives(rows(after=column), np.c_[A, values], "--columns 1-3")
        self.gives('"","X","x","y"\n' + rows(['"1"', '"2"', '"3"', '"4"'], "1234"), np.c_[1:5, A],
                   warning="column 2")
        self.gives(",,x,y\n" + rows("uuvv", "1212"), np.c_[[1, 2, 1, 2], A], warning="column 2")

    def test_a_wide_table(self):
        wide = np.random.default_rng(1).integers(0, 3, (12, 5000)).astype("f8")
        names = [f"v{i}" for i in range(5000)]
        self.gives(pandas.DataFrame(wide, columns=names).to_csv(), wide)
        names[2500], wide[:, -1] = "site_id", range(12)
        self.gives(pandas.DataFrame(wide, columns=names).to_csv(), wide,
                   warning="column 2502.*column 5001")

    def test_names_of_ids(self):
        ids = [11, 25, 3, 48]
        for name in ["IID", "sampleid", "PATIENTID", "id_sample", "Subject Number", "level_0",
                     "...1", "No."]:
            self.stops(f"{name},x,y\n" + rows(ids), "--row-names yes")
        self.gives("#IID,x,y\n" + rows(ids), A)
        for name in ["copy number", "idle", "Idaho", "lipid", "casino"]:
            self.gives(f"{name},x,y\n" + rows(ids), np.c_[ids, A])
        self.gives("case,x,y\n" + rows(ids), np.c_[ids, A], warning="'case'")

    def test_ordinary_whole_numbers_are_quiet(self):
        for header in ["NO,NO2,O3", "case,control,other", "yes,no,maybe", "# index of samples"]:
            self.gives(header + "\n" + lines(COUNTS, " " if "#" in header else ","), COUNTS)
        for areas in [1500, 2100, 1200, 1850], [2104, 1600, 2400, 1416]:
            houses = np.c_[areas, COUNTS[:, 1:]]
            self.gives("sqft,beds,baths\n" + lines(houses), houses)
        sums = np.add.outer([5., 6, 7, 8], [0, 1, 2])
        self.gives(lines(sums), sums)
        self.gives(lines(COUNTS * 53 + 1601), COUNTS * 53 + 1601)


class Headers(Tables):
    def test_numbers_over_named_rows(self):
        body = lines(COUNTS, names="wxyz")
        for header in ["country,2000,2005,2010", "country,2022,2021,2020", "c,2001.0,2002.0,2003.0",
                       "sample,400.5,401.0,401.5"]:
            self.stops(f"{header}\n{body}", "a.csv:1", "--header yes")
            self.gives(f"{header}\n{body}", COUNTS, "--header yes")
        for top in [400.5, 401, 401.5], [400.5, 410.25, 433], [10, 20, 30], [2010, 1990, 2000]:
            text, whole = lines([top], names="q") + body, np.r_[[top], COUNTS]
            self.gives(text, whole, warning="a.csv:1.*--header yes")
            self.gives(text, whole, "--header no")
        self.gives("q,2,4,6\n" + body, np.r_[[[2, 4, 6]], COUNTS])

    def test_several_levels_of_names(self):
        levels = pandas.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)])
        frame = pandas.DataFrame(COUNTS, [*"wxyz"], levels)
        for text in frame.to_csv(), frame.to_csv(index=False):
            self.gives(text, np.r_[[[1, 2, 1]], COUNTS], warning="a.csv:2.*--skip-lines 2")
            self.gives(text, COUNTS, "--skip-lines 2")

    def test_whole_labels_around_a_square(self):
        labels = [101, 307, 205, 411]
        pandas.DataFrame(4 * np.eye(4), labels, labels).to_csv("k.csv")
        self.refuses("run cholesky k.csv -o l.npy", "--header yes")
        trigen("run cholesky k.csv -o l.npy --header yes")
        assert_same(np.load("l.npy"), 2 * np.eye(4))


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

    def test_a_stated_size_is_checked_and_leaves_no_labels(self):
        counted = np.c_[0:4, COUNTS[:, 1:]]
        counted[0] = 0, 1, 2
        for start in ["ARMA_MAT_TXT_FN008\n{} {}\n",
                      "# name: A\n# type: matrix\n# rows: {}\n# columns: {}\n"]:
            for matrix in COUNTS, counted:
                self.gives(start.format(4, 3) + lines(matrix, " "), matrix)
            self.gives(start.format(4, 3) + lines(COUNTS, " "), COUNTS[:, 1:], "--drop 1")
            for size in (5, 3), (3, 3), (4, 4):
                self.stops(start.format(*size) + lines(COUNTS, " "), "{} × {}".format(*size),
                           "holds 4 × 3")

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
                ("g.bed", b"l\x1b\x01\xff\x00", "", "g.fam is missing"),
                ("g.data", b"l\x1b\x01\xff\x00", "", "PLINK"),
                ("k.grm.N.bin", bytes(24), "-n 3 --dtype f4", "GCTA"),
                ("k.grm", b"1\t1\t9\t1.5\n2\t1\t9\t0.5\n2\t2\t9\t1.5\n", "", "GCTA"),
                ("k.rel.bin", bytes(48), "-n 3 -m 3 --dtype f8", "packed triangle")]:
            pathlib.Path(name).write_bytes(contents)
            self.refuses(f"run syrk {name} -o x.npy {options}", phrase)
        pathlib.Path("g.raw").write_text(raw)
        self.assertRegex(trigen("run syrk g.raw -o c.npy --drop FID,IID").stderr,
                         "(?s)warning: column 3.*column 6 .*no genotypes")
        self.assertNotIn("warning", trigen("run syrk g.raw -o c.npy --drop 1-6").stderr)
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
        self.refuses(line, "another order", "row 3 of l.csv is 'c', and row 3 of b.csv is 'd'")
        for names, warned in ("abcd", False), ("abxd", True):
            pathlib.Path("b.csv").write_text(rows(names))
            self.assertEqual("row names differ" in trigen(line).stderr, warned)
            assert_same(np.load("x.npy"), A / 4)
        for options in " --columns u,v", " --columns 3,2", " --drop g":
            pathlib.Path("b.csv").write_text("g,u,v\n" + rows("abdc"))
            self.refuses(line.replace("x.npy", "y.npy") + options, "another order")
            trigen(line + options + " --row-names no")
            pathlib.Path("b.csv").write_text("g,u,v\n" + rows("abcd"))
            self.assertNotIn("warning", trigen(line + options).stderr)
            assert_same(np.load("x.npy"), (A[:, ::-1] if "3" in options else A) / 4)

    def test_columns_that_go_together_must_match(self):
        pathlib.Path("a.csv").write_text("x,y\n" + rows())
        line = "run syr2k a.csv b.csv -o c.npy"
        for text in "y,x\n" + rows(), "y,x\n" + rows("abcd"), "g,y,x\n" + rows("abcd"):
            pathlib.Path("b.csv").write_text(text)
            self.refuses(line, "another order", "column 1 of a.csv is 'x'")
        trigen(line + " --columns x,y")
        assert_same(np.load("c.npy"), A @ A[:, ::-1].T + A[:, ::-1] @ A.T)
        pathlib.Path("b.csv").write_text("u,v\n" + rows())
        self.assertNotIn("warning", trigen(line).stderr)
        for weights in "y,2.5\nx,0.5\n", "y,x\n2.5,0.5\n":
            pathlib.Path("w.csv").write_text(weights)
            self.refuses("run syrk a.csv --weights w.csv -o x.npy", "another order")
        pandas.DataFrame(np.eye(4), [*"abcd"], [*"abdc"]).to_csv("k.csv")
        self.refuses("run cholesky k.csv -o x.npy", "row 3 of k.csv is 'c', and column 3")


if __name__ == "__main__":
    unittest.main()
