"""Whatever `tune` chooses, or a user edits it into, gives right kernels."""
import json
import pathlib
import random
import shutil
import unittest

from harness import TRIGEN, InFolder, execute, require_helper, trigen
from kernels import check_kernels


class Tune(InFolder):
    def test_profiles_give_right_kernels(self):
        self.assertIn("[6/6]", trigen("tune -o 0").stderr)
        profile, draw = json.loads(pathlib.Path("0").read_text()), random.Random(1)
        for name in "123":
            profile["f64"].update(lines=draw.choice([1, 2, 8]), vectors=draw.randint(1, 5),
                                  unroll=draw.choice([1, 8]), inner_bytes=draw.randint(1024, 9999),
                                  outer_bytes=draw.randint(1024, 400000))
            pathlib.Path(name).write_text(json.dumps(profile))
        check_kernels(f"{problem} --profile {name}" for name in "0123"
                      for problem in ["syrk -n 331 -m 300", "cholesky -n 331"])

    def test_it_fails_early_and_plainly(self):
        self.refuses("tune -o nowhere/p.json", "nowhere/p.json")
        shutil.copy(TRIGEN, "alone")
        self.assertIn("llvm-19-dev", execute("./alone", "tune", status=3).stderr)

    def test_no_other_command_loads_llvm(self):
        self.assertNotIn("LLVM", execute("ldd", TRIGEN).stdout)


if __name__ == "__main__":
    require_helper("tune")
    unittest.main()
