"""A run with --resume that is stopped, at any moment, goes on to the bits of an unbroken one."""
import json
import os
import pathlib
import random
import shutil
import unittest

import numpy as np

from genetics import draw_genotypes, save_plink
from harness import InFolder, trigen, trigen_json
from preload import build_preload

GRM = "grm g.bed -S 6000 -o out.grm.bin"
CHOLESKY = "cholesky k.npy -S 6000 -o out.npy"
JOBS = [GRM, CHOLESKY,
        "cholesky k.npy -S 2500 --schedule lbc --block 40 --scratch . -o out.csv",
        "solve l.npy a.npy -S 4000 --check -o out.npy",
        "inverse l.npy -S 4000 -o out.npy",
        "syrk a.csv -S 3000 --center rows --shift 2 --beta 1 -o out.npy",
        "symm k.npy thin.npy -S 600 --beta 1 -o out.npy",
        "trmm l.npy thin.npy -o out.npy"]


class Resume(InFolder):
    def setUp(self):
        super().setUp()
        self.saboteur = build_preload(self, "faults/saboteur.c")
        a = np.random.default_rng(1).normal(size=(200, 230))
        for name, matrix in {"a": a, "thin": a[:, :3].copy(), "k": a @ a.T,
                             "l": np.linalg.cholesky(a @ a.T)}.items():
            np.save(name, matrix)
        np.savetxt("a.csv", a, delimiter=",")
        save_plink("g", draw_genotypes(150, 900))

    def start(self, job):
        """Puts in place what --beta would scale."""
        shutil.copy("thin.npy" if "thin" in job else "k.npy", "out.npy")
        return pathlib.Path(job.split()[-1])

    def sabotage(self, job, mode, **settings):
        env = {f"SABOTAGE_{key}".upper(): str(value) for key, value in settings.items()}
        env.update(SABOTAGE=mode, LD_PRELOAD=self.saboteur)
        return trigen(f"run {job} --resume --json", status=None, env={**os.environ, **env})

    def count_calls(self, job, call):
        return self.sabotage(job, "none", trace=1).stderr.count(f"call {call}")

    def test_stopped_again_and_again(self):
        draw = random.Random(1)
        for job in JOBS:
            output = self.start(job)
            report = trigen_json(f"run {job}")
            expected, files = output.read_bytes(), sorted(os.listdir())
            self.start(job)
            calls = {call: self.count_calls(job, call) for call in ["pread", "pwrite", "fsync"]}
            for _ in range(2):
                self.start(job)
                stops, done = [], None
                while not done or done.returncode != 0:
                    call, mode = draw.choice(list(calls)), draw.choice(["kill", "kill", "fail"])
                    stops.append((mode, call, draw.randint(1, calls[call] * (1 + len(stops)) // 4)))
                    done = self.sabotage(job, mode, call=call, at=stops[-1][2])
                    self.assertIn(done.returncode, [0, 3, -9], done.stderr)
                    if done.returncode != 0 and "--beta" in job and output.read_bytes() == expected:
                        self.start(job)
                self.assertTrue(output.read_bytes() == expected, (job, stops))
                self.assertEqual(sorted(os.listdir()), files)
                for key in "logdet", "least_pivot", "filled", "residual":
                    self.assertEqual(json.loads(done.stdout).get(key), report.get(key))

    def test_little_is_done_again(self):
        for job in GRM, "grm g.bed -S 20000 -o out.npy", CHOLESKY:
            whole = trigen_json(f"run {job}")["counted"]["loads"]
            trace = self.sabotage(job, "none", trace=1).stderr.split("call ")
            last = max(i for i, call in enumerate(trace[:len(trace) * 9 // 10]) if "pread" in call)
            at = sum("pread" in call for call in trace[:last + 1])
            self.assertEqual(self.sabotage(job, "kill", call="pread", at=at).returncode, -9)
            report = trigen_json(f"run {job} --resume")
            self.assertGreater(report["resumed"], 0.78, job)
            self.assertLess(report["counted"]["loads"], 0.3 * whole)

    def test_another_job_is_refused_and_the_work_stays(self):
        self.sabotage(GRM, "kill", call="fsync", at=30)
        self.refuses(f"run {GRM} --resume --shift 1", "options have changed", "grm -S 6000")
        for path, old, new in [("g.bed", b"\xff", b"\xfe"), ("g.fam", b"s7 0", b"s7 x")]:
            contents, dates = pathlib.Path(path).read_bytes(), os.stat(path)
            pathlib.Path(path).write_bytes(contents.replace(old, new, 1))
            os.utime(path, ns=(dates.st_atime_ns, dates.st_mtime_ns))
            self.refuses(f"run {GRM} --resume", "input has changed")
            pathlib.Path(path).write_bytes(contents)
        for name, phrase in [("state", "damaged"), ("scratch-0", "cut short")]:
            kept = pathlib.Path("out.grm.bin.trigen-resume", name)
            contents = kept.read_bytes()
            kept.write_bytes(contents[:-2])
            self.refuses(f"run {GRM} --resume", phrase, "remove that folder")
            kept.write_bytes(contents)
        self.assertGreater(trigen_json(f"run {GRM} --resume --io-rate 9GB")["resumed"], 0)

    def test_a_damaged_block_is_refused_and_the_work_stays(self):
        job, folder = "grm g.bed -S 20000 -o out.npy", pathlib.Path("out.npy.trigen-resume")
        self.sabotage(job, "kill", call="fsync", at=self.count_calls(job, "fsync") // 2)
        blocks = {path: path.read_bytes() for path in folder.glob("block*")}
        for path, contents in blocks.items():
            path.write_bytes(bytes([contents[0] ^ 1]) + contents[1:])
        self.refuses(f"run {job} --resume", "a block is damaged")
        for path, contents in blocks.items():
            path.write_bytes(contents)
        self.assertGreater(trigen_json(f"run {job} --resume")["resumed"], 0)

    def test_a_bad_input_keeps_nothing(self):
        np.save("k.npy", np.diag([1.0] * 199 + [-1]))
        self.refuses(f"run {CHOLESKY} --resume", "pivot 200", status=1)
        self.refuses(f"run {CHOLESKY} --resume --ranks 2", "--resume")


if __name__ == "__main__":
    unittest.main()
