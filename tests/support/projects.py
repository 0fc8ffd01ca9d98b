"""Builds CMake projects as a user does."""
import os
import shutil

from harness import ROOT, TRIGEN, execute, skip_all


def require_programs(*names):
    missing = [name for name in names if not shutil.which(name)]
    if missing:
        skip_all(f"this needs {', '.join(missing)}")


def configure(source, build, *options, generator="Ninja", status=0):
    return execute("cmake", "-S", source, "-B", build, "-G", generator, *options, status=status)


def make(build, *options):
    return execute("cmake", "--build", build, "--parallel", os.cpu_count(), *options).stdout


def build_project(source, build, *options, generator="Ninja"):
    configure(source, build, *options, generator=generator)
    return make(build)


def install_under_test(prefix):
    """Returns the option that lets a project find it."""
    prefix = os.path.abspath(prefix)
    execute("cmake", "--install", os.path.dirname(TRIGEN), "--prefix", prefix)
    return f"-DCMAKE_PREFIX_PATH={prefix}"


def copy_source(folder):
    os.makedirs(folder)
    for name in ["CMakeLists.txt", "README.md", "generator", "runtime", "templates", "docs"]:
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        copy(ROOT / name, f"{folder}/{name}")
