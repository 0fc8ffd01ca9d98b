"""The released commits, whose files are taken unchanged from the project's history."""
import os
import shutil
import tarfile

from harness import ROOT, InFolder, execute, skip_all

RELEASES = {"0.1.0": "88f6f23c5c6699044266672f7ab0986fd0422ced"}


def is_present(commit):
    """A tarball or a shallow clone lacks the history."""
    return (shutil.which("git") and (ROOT / ".git").exists() and
            git("cat-file", "-e", commit, status=None).returncode == 0)


def git(*words, **options):
    return execute("git", "-c", f"safe.directory={ROOT}", "-C", ROOT, *words, **options)


class InRelease(InFolder):
    """Each test starts in a folder that holds the examples, tests and manual of `commit`."""
    commit = None

    def setUp(self):
        super().setUp()
        git("archive", "-o", os.path.abspath("release.tar"), self.commit,
            "examples", "tests", "docs")
        with tarfile.open("release.tar") as archive:
            archive.extractall()


def for_each_release(tests):
    """Gives a `load_tests` for unittest, which runs the class on each release that is present."""
    def load_tests(loader, suite, _pattern):
        present = {version: commit for version, commit in RELEASES.items() if is_present(commit)}
        if not present:
            skip_all("this copy of the project lacks the released commits")
        for version, commit in present.items():
            case = type(f"{tests.__name__} {version}", (tests, InRelease), {"commit": commit})
            suite.addTests(loader.loadTestsFromTestCase(case))
        return suite
    return load_tests
