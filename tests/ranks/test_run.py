"""`run --ranks` against the run of one process, and its plan."""
import json
import os
import pathlib
import shlex
import unittest

import numpy as np

from harness import TRIGEN, InFolder, execute, trigen, trigen_json
from ranks import COUNTS, messages, monitored, mpiexec, use_mpi

A = np.random.default_rng(1).standard_normal((211, 300))


class Run(InFolder):
    def setUp(self):
        super().setUp()
        np.save("syrk.npy", A)
        np.save("cholesky.npy", A @ A.T)

    def shared(self, line):
        report = trigen_json(f"run {line}", env=monitored())
        self.assertEqual(report["counted"]["by_rank"],
                         [{key: it[key] for key in COUNTS} for it in report["by_rank"]])
        self.assertEqual(sum(count for *_, count in messages("E")), report["bytes_sent"])
        self.assertLessEqual(report["counted"]["peak_words"], report["S"])
        return report

    def test_any_number_of_ranks_in_one_round_or_many(self):
        for kernel in ["syrk", "cholesky"]:
            job = f"{kernel} {kernel}.npy"
            alone = trigen_json(f"run {job} -o alone.npy --exact-order --memory 1MiB")
            for ranks in [1, 2, 3, 6, 7, 13]:
                with self.subTest(kernel=kernel, ranks=ranks):
                    report = self.shared(f"{job} -o out.npy --ranks {ranks} --memory 8MiB")
                    np.testing.assert_allclose(np.load("out.npy"), np.load("alone.npy"), 0, 1e-11,
                                               equal_nan=False)
                    self.assertEqual((report["rounds"], report["loads"]),
                                     (1, A.size if kernel == "syrk" else 211 * 212 // 2))
                    report = self.shared(
                        f"{job} -o out.npy --ranks {ranks} -S {12000 // ranks} --exact-order")
                    np.testing.assert_array_equal(np.load("out.npy"), np.load("alone.npy"))
                    self.assertGreater(report["rounds"], 1)
                    self.assertEqual(report.get("logdet"), alone.get("logdet"))

    def test_the_passes_around_the_kernel(self):
        os.mkdir("a: b")
        np.savetxt("a.csv", A, delimiter=":")
        np.savetxt("a: b/c.csv", np.ones((211, 211)), delimiter=",")
        self.shared("syrk a.csv -o 'a: b/c.csv' --delimiter : --center rows --alpha 2 --beta 3 "
                    "--shift 5 --ranks 4 --memory 1MiB --threads 2")
        centered = A - A.mean(1, keepdims=True)
        k = 2 * centered @ centered.T + 3 + 5 * np.eye(211)
        np.testing.assert_allclose(np.loadtxt("a: b/c.csv", delimiter=","), k, 0, 1e-10)
        self.assertEqual(os.listdir("a: b"), ["c.csv"])
        np.save("k.npy", np.asfortranarray(k, np.float32))
        self.shared("cholesky k.npy -o u.npy --uplo upper --shift 100 --ranks 2 -S 6000")
        np.testing.assert_allclose(np.load("u.npy").T, np.linalg.cholesky(k + 100 * np.eye(211)),
                                   0, 1e-4)

    def test_a_long_path_to_an_earlier_output(self):
        path = pathlib.Path("d" * 200, "e" * 200, "c.npy")
        path.parent.mkdir(parents=True)
        path.touch(0o640)
        self.shared(f"syrk syrk.npy -o {path} --ranks 3 --memory 8MiB")
        np.testing.assert_allclose(np.load(path), A @ A.T, 0, 1e-11)
        self.assertEqual((path.stat().st_mode & 0o777, os.listdir(path.parent)), (0o640, ["c.npy"]))

    def test_empty_matrices(self):
        for shape in [(0, 5), (5, 0)]:
            np.save("a.npy", np.zeros(shape))
            self.shared("syrk a.npy -o c.npy --ranks 2")
            np.testing.assert_array_equal(np.load("c.npy"), np.zeros((shape[0],) * 2))

    def test_under_another_launcher(self):
        line = [TRIGEN, *"run syrk syrk.npy -o c.npy --memory 8MiB --json".split()]
        report = json.loads(execute(*mpiexec(3), *line, "--ranks=3").stdout)
        self.assertEqual(len(report["counted"]["by_rank"]), 3)
        np.testing.assert_allclose(np.load("c.npy"), A @ A.T, 0, 1e-11)
        for wrong, phrase in [("--ranks 2", "started 3 ranks"), ("--ranks 3 --no", "unknown")]:
            message = execute(*mpiexec(3), *line, *wrong.split(), status=2).stderr
            self.assertEqual((message.count("trigen: "), message.count(phrase)), (1, 1))

    def test_the_launcher_can_be_named(self):
        script = pathlib.Path("launcher")
        script.write_text('#!/bin/sh\necho "$1 $2 $3" >called\nshift\nexec mpiexec "$@"\n')
        script.chmod(0o755)
        line = "run syrk syrk.npy -o c.npy --memory 8MiB --ranks 3"
        for launcher, phrase in [("./none", "set MPIEXEC"), ("false", "false ended before")]:
            self.refuses(line, phrase, status=3, env={**os.environ, "MPIEXEC": launcher})
        trigen(line, env={**os.environ, "MPIEXEC": "./launcher first"})
        self.assertEqual(shlex.split(pathlib.Path("called").read_text()), ["first", "-n", "3"])

    def test_both_versions_of_open_mpi_get_their_settings(self):
        script = pathlib.Path("launcher")
        script.write_text("#!/bin/sh\nenv >environment\n")
        script.chmod(0o755)
        mapping, binding = ("PRTE_MCA_rmaps_default_mapping_policy",
                            "PRTE_MCA_hwloc_default_binding_policy")
        for own, expected in [
                ({}, {f"{mapping}=:oversubscribe", "OMPI_MCA_rmaps_base_oversubscribe=1",
                      f"{binding}=none", "OMPI_MCA_hwloc_base_binding_policy=none"}),
                ({mapping: "node", binding: "numa"}, {f"{mapping}=node", f"{binding}=numa"})]:
            trigen("run syrk syrk.npy -o c.npy --ranks 3 --threads 2", status=3,
                   env={**os.environ, **own, "MPIEXEC": "./launcher"})
            self.assertLessEqual(expected, set(pathlib.Path("environment").read_text().split()))


if __name__ == "__main__":
    use_mpi()
    unittest.main()
