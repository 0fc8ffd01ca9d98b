"""`run --check` passes right results, and catches one that is spoilt on its way to the disk."""
import itertools
import os
import pathlib
import unittest

import numpy as np

from harness import ROOT, InFolder, execute, trigen, trigen_json


class Check(InFolder):
    def setUp(self):
        super().setUp()
        random = np.random.default_rng(1)
        a = random.standard_normal((37, 45)) * 10.0 ** random.integers(-1, 2, (37, 1))
        for name, matrix in [("a", a), ("f", np.asfortranarray(a)), ("k", a @ a.T),
                             ("l", np.linalg.cholesky(a @ a.T)), ("b", a[:, :3]),
                             ("u", np.asfortranarray(np.linalg.cholesky(a @ a.T).T)),
                             ("long", np.full((2, 140000), 0.1)), ("tiny", a * 1e-170),
                             ("huge", a * 1e151), ("w", a[0]),
                             ("ramp", np.linspace(-1, 2, 140000))]:
            np.save(name, matrix)

    def test_right_results_pass(self):
        np.save("c.npy", np.load("k.npy"))
        for job in ["syrk a.npy --beta -1 -o c.npy", "syrk f.npy --transpose --lower -o c.csv",
                    "syrk a.npy --alpha -3 --shift 2 --center rows --type f32 -o c.mtx",
                    "syrk long.npy --panel 1 -o c.npy", "syrk tiny.npy -o c.npy",
                    "syrk huge.npy -o c.npy", "cholesky k.npy --uplo upper --shift 5 -o c.npy",
                    "cholesky k.npy -S 99 --type f32 -o c.bin --layout col",
                    "solve l.npy b.npy -o c.npy", "solve u.npy b.npy --uplo upper -o c.mtx",
                    "inverse l.npy -o c.npy", "syrk long.npy --weights ramp.npy -o c.npy"]:
            with self.subTest(job):
                self.assertLess(trigen_json(f"run {job} --check")["residual"], 1)

    def test_one_spoilt_word_fails(self):
        execute("gcc", "-shared", "-fPIC", ROOT / "tests/faults/saboteur.c", "-o", "saboteur.so")
        for job in ["syrk a.npy", "cholesky k.npy", "solve l.npy b.npy", "inverse l.npy",
                    "syrk a.npy --weights w.npy", "symm k.npy b.npy"]:
            line = f"run {job} -o out.npy -S 400 --threads 1"
            trigen(line)
            right, caught = np.load("out.npy"), 0
            for at in itertools.count(2, 7):
                setting = {**os.environ, "LD_PRELOAD": "./saboteur.so", "SABOTAGE": "spoil",
                           "SABOTAGE_AT": str(at), "SABOTAGE_CALL": "pwrite",
                           "ASAN_OPTIONS": "verify_asan_link_order=0"}
                if at > 60 or "struck" not in trigen(line, env=setting).stderr:
                    break
                pathlib.Path("out.npy").rename("spoilt.npy")
                if np.abs(np.load("spoilt.npy") - right).max() > 0:
                    self.refuses(line + " --check", "failed its check", status=3, env=setting)
                    caught += 1
            self.assertGreater(caught, 0, job)


if __name__ == "__main__":
    unittest.main()
