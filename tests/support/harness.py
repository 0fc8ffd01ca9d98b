"""What the Python tests share: the program under test, and a folder to work in."""
import json
import os
import pathlib
import shlex
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
TRIGEN = os.environ.get("TRIGEN", str(ROOT / "build" / "trigen"))
SKIPPED = 77


def execute(*command, status=0, **options):
    """Runs a command, and requires its exit status unless `status` is None."""
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, errors="replace", **options)
    if status is not None and done.returncode != status:
        raise AssertionError(f"{' '.join(words)}\nexited {done.returncode}, not {status}\n"
                             f"{done.stdout}{done.stderr}")
    return done


def trigen(line, *words, **options):
    """Runs trigen on the words of `line`, then on `words` as they are."""
    return execute(TRIGEN, *shlex.split(line), *words, **options)


def trigen_json(line, *words, **options):
    return json.loads(trigen(line, *words, "--json", **options).stdout)


def skip_all(reason):
    """Ends the test program so that CTest reports it as skipped."""
    print(f"skipped: {reason}")
    sys.exit(SKIPPED)


def require_helper(command):
    if not os.path.exists(f"{TRIGEN}-{command}"):
        skip_all(f"this trigen was built without `{command}`")


class InFolder(unittest.TestCase):
    """Each test starts in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="trigen test ")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def refuses(self, line, *phrases, status=2, **options):
        """Requires a message with every phrase, and that no file appears."""
        before = sorted(os.listdir())
        message = trigen(line, status=status, **options).stderr
        for phrase in ("trigen: ", *phrases):
            self.assertIn(phrase, message)
        self.assertEqual(sorted(os.listdir()), before)
