"""PLINK's and GCTA's files, against NumPy and against PLINK itself."""
import os
import pathlib
import shutil
import unittest

import numpy as np

from genetics import draw_genotypes, relationships, save_plink, unpack
from harness import InFolder, execute, trigen, trigen_json

G = draw_genotypes(203, 310)
K = relationships(G)
SHIFTED = K + np.eye(len(K))
needs_plink = unittest.skipUnless(shutil.which("plink2") and shutil.which("plink1.9"),
                                  "PLINK is not installed")


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


def plink(line, version="2"):
    execute(f"plink{version}", *line.split(), "--memory", 700, "--threads", 1)


def cut(path, keep):
    pathlib.Path(path).write_bytes(pathlib.Path(path).read_bytes()[:keep])


class WithGenotypes(InFolder):
    def setUp(self):
        super().setUp()
        save_plink("g", G)


class Genotypes(WithGenotypes):
    def test_the_relationships_and_what_is_reported(self):
        for options in ["", "-S 3000", "-S 3000 --direct --check"]:
            report = trigen_json(f"run grm g.bed -o k.npy {options}")
            assert_close(np.load("k.npy"), K)
        self.assertEqual([report["filled"], report["constant"]], [np.isnan(G).sum(), 4])
        self.assertIn("warning: 4 variants", trigen("run grm g.bed -o k.npy --type f32").stderr)
        assert_close(np.load("k.npy"), K, 1e-5)

    def test_there_is_no_widened_copy(self):
        report = trigen_json("run grm g.bed -o k.npy -S 3000 --dry-run")
        self.assertLess(report["scratch_bytes"], G.size)

    def test_a_bed_is_a_matrix_of_dosages(self):
        g = np.nan_to_num(G)
        np.save("b.npy", g)
        trigen("run syrk g.bed -o c.npy --missing zero --transpose -S 3000")
        assert_close(np.load("c.npy"), g.T @ g)
        trigen("run syr2k g.bed b.npy -o c.npy --missing zero")
        assert_close(np.load("c.npy"), 2 * g @ g.T)
        row, column = np.argwhere(np.isnan(G.T))[0][::-1] + 1
        for options in ["", "--center columns"]:
            self.refuses(f"run syrk g.bed -o x.npy {options}", f"row {row}, column {column}",
                         "--missing")

    def test_dosages_in_any_format(self):
        np.save("g.npy", G.T)
        trigen("run grm g.npy -o k.npy --transpose")
        assert_close(np.load("k.npy"), K)
        np.save("g.npy", G - 1)
        self.refuses("run grm g.npy -o x.npy", "from 0 to 2")

    @needs_plink
    def test_founders_and_chromosomes_count_as_in_plink(self):
        chromosomes = ["0"] * 10 + ["chr2"] * 280 + ["X", "Y", "XY", "MT"] * 5
        save_plink("h", G, sorted(chromosomes, key=chromosomes.index), children={0, 7, 202})
        plink("--bfile h --make-rel meanimpute bin --out p")
        self.assertRegex(trigen("run grm h.bed -o k.npy").stderr, "(?s)15 variants.*200 founders")
        assert_close(np.load("k.npy"), np.fromfile("p.rel.bin").reshape(K.shape), 1e-9)

    @needs_plink
    def test_plinks_text_of_dosages(self):
        save_plink("h", G, children={3})
        plink("--bfile h --export A --make-rel meanimpute bin --out p")
        trigen("run grm p.raw -o k.rel.bin")
        assert_close(unpack("k.rel.bin", "f8"), np.fromfile("p.rel.bin").reshape(K.shape), 1e-9)
        self.assertEqual(np.loadtxt("k.rel.id", str).tolist(), np.loadtxt("p.rel.id", str).tolist())

    def test_damage_is_refused(self):
        fam, bed = pathlib.Path("g.fam").read_text(), pathlib.Path("g.bed").read_bytes()
        lines = fam.splitlines(keepends=True)
        for path, contents, phrase in [
                ("g.bed", bed[:-1], "truncated"), ("g.bed", bed + b"0", "too long"),
                ("g.bed", b"", "truncated"), ("g.bed", b"chr1\t5\t9\n", "does not start"),
                ("g.bed", b"l\x1b\x00" + bed[3:], "by samples"),
                ("g.fam", "".join(lines[:-1]).encode(), "more samples than the 202"),
                ("g.fam", (fam + lines[0]).encode(), "fewer samples than the 204"),
                ("g.fam", "".join(lines[:100]).encode(), "100 samples of g.fam"),
                ("g.fam", fam[:-8].encode(), "g.fam:203"), ("g.bim", b"", "0 variants of g.bim")]:
            save_plink("g", G)
            pathlib.Path(path).write_bytes(contents)
            self.refuses("run grm g.bed -o k.grm.bin", phrase)
        os.remove("g.fam")
        self.refuses("run grm g.bed -o k.npy", "g.fam is missing")

    def test_what_does_not_apply(self):
        for options in ["--alpha 2", "--center rows", "--missing zero", "--transpose"]:
            self.refuses(f"run grm g.bed -o k.npy {options}", options.split()[0])
        self.refuses("run grm g.bed -o k.rel --uplo upper", "--uplo")
        self.refuses("run grm g.bed -o k.bed", "format")
        self.refuses("plan grm -n 5 -m 5", "only run")


class Triangles(WithGenotypes):
    def test_each_is_written_and_read_back(self):
        for name, tolerance in [("k.grm.bin", 1e-6), ("k.rel.bin", 1e-12), ("k.rel", 1e-12)]:
            trigen(f"run grm g.bed -o {name} --shift 1 -S 3000")
            trigen(f"run cholesky {name} -o l.npy -S 3000 --check")
            assert_close(np.load("l.npy"), np.linalg.cholesky(SHIFTED), tolerance)
            trigen(f"run syrk {name} -o c.npy")
            assert_close(np.load("c.npy"), SHIFTED @ SHIFTED, 100 * tolerance)
            trigen(f"run cholesky {name} -o l{name}")
            trigen(f"run inverse l{name} -o i.npy --check")
            assert_close(np.load("i.npy"), np.linalg.inv(SHIFTED), tolerance)
        assert_close(unpack("k.grm.N.bin", "<f4"), np.full(K.shape, G.shape[1]))

    def test_a_factor_is_told_from_relationships(self):
        for name in "k.grm.bin", "k.rel.bin", "k.rel":
            for job, warns in [("grm g.bed --shift 1", True), ("cholesky s.npy", False)] * 2:
                np.save("s.npy", SHIFTED)
                trigen(f"run {job} -o {name} --names yes")
                self.assertEqual("factor those" in trigen(f"run inverse {name} -o i.npy").stderr,
                                 warns)
            self.refuses(f"run inverse {name} -o i.npy --uplo upper", "lower triangle")
        self.assertFalse(os.path.exists("k.grm.N.bin"))
        trigen("run grm g.bed --shift 1 -o k.rel")
        for name, warns in [("k.rel", True), ("k.rel.bin", False)]:
            self.assertEqual("factor those" in trigen(f"run inverse {name} -o i.npy").stderr, warns)

    def test_beta_keeps_the_names_and_adds_the_counts(self):
        g = np.nan_to_num(G)
        np.save("a.npy", g)
        for name, dtype in ("k.rel.bin", "f8"), ("k.grm.bin", "f4"):
            trigen(f"run syrk g.bed --missing zero -o {name}")
            trigen(f"run syrk a.npy --beta 1 -o {name}")
            assert_close(unpack(name, dtype), 2 * g @ g.T)
            self.assertIn("f67\ts202", pathlib.Path(f"{name[:-4]}.id").read_text())
        assert_close(unpack("k.grm.N.bin", "<f4"), np.full(K.shape, 2 * G.shape[1]))
        lines = pathlib.Path("g.fam").read_text().splitlines(keepends=True)
        pathlib.Path("g.fam").write_text("".join(reversed(lines)))
        self.refuses("run syrk g.bed --missing zero --beta 1 -o k.grm.bin", "another order")

    def test_no_list_is_lost_or_left_in_silence(self):
        trigen("run grm g.bed --shift 1 -o k.rel.bin")
        self.refuses("run cholesky k.rel.bin --names no -o k.rel", "k.rel.id")
        np.save("a.npy", np.eye(len(K)))
        self.assertIn("k.rel.id is left", trigen("run syrk a.npy -o k.rel.bin").stderr)

    @needs_plink
    def test_plinks_own_are_read(self):
        plink("--bfile g --make-grm-bin meanimpute --out p")
        shapes = {"a.rel": "", "b.rel": "square", "c.rel.bin": "bin", "d.rel.bin": "triangle bin",
                  "e.rel.bin": "triangle bin4", "f.rel.bin": "square0 bin4"}
        for name, words in shapes.items():
            plink(f"--bfile g --make-rel meanimpute {words} --out {name[0]}")
        np.save("eye.npy", np.eye(len(K)))
        for name in ["p.grm.bin", *shapes]:
            trigen(f"run cholesky {name} -o l.rel --shift 1")
            trigen("run trmm l.rel eye.npy -o l.npy")
            assert_close(np.load("l.npy"), np.linalg.cholesky(SHIFTED), 2e-5)
            self.assertEqual(pathlib.Path("l.rel.id").read_text(),
                             pathlib.Path("p.grm.id").read_text())

    @needs_plink
    def test_plink_reads_ours(self):
        trigen("run grm g.bed -o k.grm.bin")
        plink("--bfile g --make-grm-bin meanimpute --out p")
        for stem in "kp":
            plink(f"--grm-bin {stem} --rel-cutoff 0.15 --out {stem}_kept", "1.9")
        kept = [pathlib.Path(f"{stem}_kept.grm.id").read_text() for stem in "kp"]
        self.assertEqual(kept[0], kept[1])
        self.assertTrue(20 < kept[0].count("\n") < len(K))
        for ending in ["grm.id", "grm.N.bin"]:
            self.assertEqual(*(pathlib.Path(f"{stem}.{ending}").read_bytes() for stem in "kp"))

    def test_a_wrong_length_is_refused(self):
        words = len(K) * (len(K) + 1) // 2
        for name, keep, phrase in [("k.grm.bin", -4, "wrong length"),
                                   ("k.rel.bin", -8, "wrong length"),
                                   ("k.rel.bin", 4 * words, "cut short"),
                                   ("k.rel", -3, "cut short"), ("k.rel", -9000, "cut short")]:
            trigen(f"run grm g.bed -o {name} --shift 1")
            cut(name, keep)
            self.refuses(f"run cholesky {name} -o l.npy", phrase)
        pathlib.Path("t.rel").write_text("4.0\n2.0 5.0 1.0\n1.0 1.0 9.0\n")
        self.refuses("run cholesky t.rel -o l.npy", "t.rel:2", "more")
        os.remove("k.grm.id")
        self.refuses("run cholesky k.grm.bin -o l.npy", "k.grm.id is missing")

    def test_a_rel_bin_without_names_is_square_raw_binary(self):
        np.save("a.npy", np.ones((3, 2)))
        trigen("run syrk a.npy -o c.rel.bin")
        assert_close(np.fromfile("c.rel.bin"), np.full(9, 2))
        self.assertFalse(os.path.exists("c.rel.id"))


if __name__ == "__main__":
    unittest.main()
