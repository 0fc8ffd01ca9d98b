#!/usr/bin/python3
"""Plants faults in a scratch copy of the generator, one at a time, and prints who notices each.

usage: run.py [NUMBER...]; all of faults.py by default.

The status is 1 if a fault changes a result or a count and `verify --emitted` accepts the kernel.
Whether it does is judged by the property tests' harness, which shares no code with that check."""
import os
import pathlib
import subprocess
import sys
import tempfile

from faults import FAULTS

HERE = pathlib.Path(__file__).resolve().parent
SCRATCH = tempfile.TemporaryDirectory(prefix="trigen-mutation-")
SOURCE, BUILD = (pathlib.Path(SCRATCH.name, name) for name in ["source", "build"])
os.environ.update(TRIGEN=str(BUILD / "trigen"), XDG_CACHE_HOME=f"{SCRATCH.name}/cache")
sys.path.insert(0, str(HERE.parent / "support"))

# These read the variables above.
from harness import ROOT, trigen  # noqa: E402
from kernels import SANITIZE, check_kernel  # noqa: E402
from projects import configure, copy_source, make  # noqa: E402


def harness_objects(problem):
    """A fault may leave a variable unused, so warnings are off."""
    try:
        check_kernel(problem, flags=("-Og", "-w", *SANITIZE))
    except (AssertionError, subprocess.TimeoutExpired):
        return True
    return False


def judge(problem):
    """Gives whether the kernel is wrong, whether --emitted says so, and the words for both."""
    make(BUILD, "--target", "trigen")
    if trigen(f"verify {problem}", status=None).returncode != 0:
        return False, False, "no kernel", "the proof refuses the plan"
    is_wrong = harness_objects(problem)
    done = trigen(f"verify {problem} --emitted", status=None)
    reason = done.stderr.partition("\n")[0].removeprefix("trigen: the emitted C is wrong: ")
    verdict = {0: "accepts", 1: f"refuses: {reason}"}.get(done.returncode, f"fails: {reason}")
    return is_wrong, done.returncode == 1, "yes" if is_wrong else "no", verdict


def judge_planted(fault):
    path = SOURCE / fault.path
    original = path.read_text()
    path.write_text(original.replace(fault.text, fault.replacement))
    try:
        return judge(fault.problem)
    finally:
        path.write_text(original)


def check_unplanted(faults):
    """A refusal means nothing unless the same problem passes without the fault."""
    for fault in faults:
        if (SOURCE / fault.path).read_text().count(fault.text) != 1:
            sys.exit(f"run.py: {fault.path} no longer has this once: {fault.text}")
    for fault in faults:
        if judge(fault.problem)[2:] != ("no", "accepts"):
            sys.exit(f"run.py: this fails without any fault: {fault.problem}")


def main(numbers):
    os.chdir(ROOT)
    copy_source(SOURCE)
    configure(SOURCE, BUILD, "-DCMAKE_C_FLAGS_RELEASE=-O1", "-DTRIGEN_LLVM=OFF", "-DTRIGEN_MPI=OFF",
              "-DTRIGEN_LAPACK=OFF",
              "-DTRIGEN_INSTALL=OFF")
    faults = {number: FAULTS[number - 1] for number in numbers or range(1, len(FAULTS) + 1)}
    check_unplanted(faults.values())
    print("| | fault | in | changes a result or a count | `verify --emitted` |")
    print("|---" * 5 + "|")
    escaped = 0
    for number, fault in faults.items():
        is_wrong, is_caught, *words = judge_planted(fault)
        escaped += is_wrong and not is_caught
        print("|", " | ".join([str(number), fault.title, fault.path, *words]), "|", flush=True)
    print(f"\n{escaped} escaped")
    return int(escaped > 0)


if __name__ == "__main__":
    sys.exit(main(list(map(int, sys.argv[1:]))))
