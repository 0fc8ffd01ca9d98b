"""Names follow a matrix from file to file."""
import csv
import pathlib
import unittest

import numpy as np

from genetics import draw_genotypes, relationships, save_plink
from harness import InFolder, trigen

G = draw_genotypes(6, 40)
Y = np.arange(6.0) ** 2 + 0.5
X = np.linalg.solve(relationships(G) + np.eye(6), Y)


def cells(path):
    with open(path, newline="") as file:
        return list(csv.reader(file, delimiter="\t" if path.endswith("tsv") else ","))


def save_rows(path, header, names, delimiter=","):
    lines = [header, *(f"{name}{delimiter}{y}" for name, y in zip(names, Y))]
    pathlib.Path(path).write_text("\n".join(lines) + "\n")


class Names(InFolder):
    def setUp(self):
        super().setUp()
        save_plink("g", G)
        self.names = [f"s{i}" for i in range(6)]

    def test_from_genotypes_to_a_solution(self):
        save_rows("y.csv", "id,height", self.names)
        for k, factor in [("k.csv", "l.tsv"), ("k.rel.bin", "l.rel"), ("k.tsv", "l.rel.bin")]:
            trigen(f"run grm g.bed -o {k} --shift 1")
            trigen(f"run cholesky {k} -o {factor}")
            trigen(f"run solve {factor} y.csv -o x.csv")
            header, *rows = cells("x.csv")
            self.assertEqual([header[1:], [row[0] for row in rows]], [["height"], self.names])
            np.testing.assert_allclose([float(row[1]) for row in rows], X, equal_nan=False)

    def test_other_rows_are_refused_by_the_first_that_differs(self):
        trigen("run grm g.bed -o k.grm.bin --shift 1")
        trigen("run cholesky k.grm.bin -o l.rel.bin")
        for names, culprit in [("s0 s1 s3 s2 s4 s5", "'s3'"), ("s0 s1 s2 s3 t4 t5", "'t4'")]:
            save_rows("y.csv", "id,y", names.split())
            self.refuses("run solve l.rel.bin y.csv -o x.csv", culprit)
        trigen("run solve l.rel.bin y.csv -o x.csv --names no")
        np.testing.assert_allclose(np.loadtxt("x.csv"), X, 1e-6, equal_nan=False)

    def test_plinks_phenotypes_have_families(self):
        trigen("run grm g.bed -o k.rel --shift 1")
        trigen("run cholesky k.rel -o l.rel")
        for header, form, delimiter in [("#FID IID y", "f{} s{}", " "), ("", "0\ts{1}", "\t"),
                                        ('"FID","IID","y"', '"f{}","s{}"', ",")]:
            names = [form.format(i // 3, i) for i in range(6)]
            save_rows("y.txt", header, names, delimiter)
            trigen("run solve l.rel y.txt -o x.npy")
            np.testing.assert_allclose(np.load("x.npy").ravel(), X, equal_nan=False)
            save_rows("y.txt", header, names[::-1], delimiter)
            self.refuses("run solve l.rel y.txt -o x.npy --columns 3", "another order")
        pathlib.Path("y.csv").write_text("y,id\n" + "".join(f"{y},s{y}\n" for y in Y))
        self.assertIn("by position", trigen("run solve l.rel y.csv -o x.npy --columns y").stderr)
        save_rows("y.txt", "FID IID y", [f"f0 s{i}" for i in range(6)], " ")
        self.refuses("run solve l.rel y.txt -o x.npy", "family 'f1'")
        pathlib.Path("y.txt").write_text("#IID y\n" + "".join(f"s{i} -9\n" for i in range(6)))
        self.assertIn("-9", trigen("run solve l.rel y.txt -o x.npy").stderr)

    def test_a_name_that_two_families_share_is_given_with_its_family(self):
        pathlib.Path("g.fam").write_text("".join(f"f{i // 3} {i % 3} 0 0 1 -9\n" for i in range(6)))
        trigen("run grm g.bed -o k.csv")
        self.assertEqual(cells("k.csv")[0][3:5], ["f0 2", "f1 0"])

    def test_they_stay_text_in_a_spreadsheet_and_come_back_as_they_were(self):
        risky = ["=1+2", "+A1", "-3", "@SUM(A1)", "007", "1e5", "SEPT2", "3-4", "'x", "TRUE",
                 "12345678901234567890"]
        names = [*risky, "1001", "Marta", 'a,"b"', "é", "NA"]
        a = np.random.default_rng(1).random((len(names), 30))
        with open("a.csv", "w", newline="") as file:
            csv.writer(file).writerows([name, *row] for name, row in zip(names, a))
        trigen("run syrk a.csv -o k.csv --row-names yes --header no --names yes")
        trigen("run cholesky k.csv -o l.csv")
        expected = [f"'{name}" if name in risky else name for name in names]
        header, *rows = cells("l.csv")
        self.assertEqual([header[1:], [row[0] for row in rows]], [expected, expected])
        np.testing.assert_allclose(np.array([row[1:] for row in rows], float),
                                   np.linalg.cholesky(a @ a.T), atol=1e-9, equal_nan=False)
        trigen("run cholesky k.csv -o l.rel")
        self.assertEqual(pathlib.Path("l.rel.id").read_text().split()[1::2], names)

    def test_numbers_as_names_are_never_taken_for_values(self):
        np.save("k.npy", np.diag([1.0, 4, 9]))
        trigen("run cholesky k.npy -o l.csv --names yes")
        self.assertEqual(trigen("run syrk l.csv -o c.npy").stderr, "")
        np.testing.assert_array_equal(np.load("c.npy"), np.load("k.npy"))

    def test_plain_tables_give_numbers_alone_unless_asked(self):
        pathlib.Path("a.csv").write_text("who,x,y\nann,1.5,2\nbob,3,4.5\n")
        trigen("run syrk a.csv -o k.csv")
        self.assertEqual(np.loadtxt("k.csv", delimiter=",").shape, (2, 2))
        trigen("run syrk a.csv -o k.csv --transpose --names yes")
        self.assertEqual([row[0] for row in cells("k.csv")[1:]], ["x", "y"])


if __name__ == "__main__":
    unittest.main()
