"""Builds the libraries that tests preload into trigen."""
import shutil
import tempfile

from harness import ROOT, execute


def build_preload(test, source):
    """Gives a path for LD_PRELOAD, which cannot take the spaces of a test's own folder."""
    folder = tempfile.mkdtemp()
    test.addCleanup(shutil.rmtree, folder)
    execute("gcc", "-shared", "-fPIC", ROOT / "tests" / source, "-o", f"{folder}/preload.so")
    return f"{folder}/preload.so"
