"""--profile. The stored profile stands for those that users keep, and must go on opening."""
import json
import pathlib
import unittest

from harness import InFolder, trigen

STORED = pathlib.Path(__file__).with_name("profile_version_1.json").resolve()
EMIT = "emit syrk -n 300 -m 300 --target sse2 --name f -o"


class Profile(InFolder):
    def test_it_changes_the_register_tile(self):
        trigen(f"{EMIT} plain")
        trigen(f"{EMIT} tuned --profile", STORED)
        self.assertIn("LINES = 4,", pathlib.Path("plain/f.c").read_text())
        self.assertIn("LINES = 2,", pathlib.Path("tuned/f.c").read_text())

    def test_bad_profiles(self):
        stored = json.loads(STORED.read_text())
        for change, phrase in [({"version": 2}, "version 1"), ({"format": 0}, "not a profile"),
                               ({"target": "avx2"}, "tuned for avx2"), ({"f32": {}}, "f32.lines"),
                               ({"f64": {**stored["f64"], "unroll": 3}}, "power of two")]:
            pathlib.Path("p").write_text(json.dumps({**stored, **change}))
            self.refuses(f"{EMIT} out --profile p", phrase)
        pathlib.Path("p").write_text('{\n"version": 1,,')
        self.refuses(f"{EMIT} out --profile p", "p:2: not JSON")


if __name__ == "__main__":
    unittest.main()
