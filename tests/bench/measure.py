"""Timing of whole processes, and tables of results."""
import collections
import statistics
import tempfile
import time

from harness import execute

Usage = collections.namedtuple("Usage", "seconds mebibytes output")


def measure(*command, **options):
    """Wall time and peak resident memory. A child of Python would inherit Python's peak."""
    with tempfile.NamedTemporaryFile("r") as log:
        start = time.perf_counter()
        done = execute("/usr/bin/time", "-f", "%M", "-o", log.name, *command, **options)
        return Usage(time.perf_counter() - start, int(log.read()) / 1024, done.stdout)


def interleave(contenders, rounds):
    """Calls each in turn, after one round to warm up. Gives each one's list of results."""
    results = [[contender() for contender in contenders] for _ in range(rounds + 1)]
    return list(zip(*results[1:]))


def speed_ratio(ours, theirs):
    """The median over the rounds of their time divided by ours."""
    return statistics.median(b.seconds / a.seconds for a, b in zip(ours, theirs))


def median_seconds(usages):
    return statistics.median(usage.seconds for usage in usages)


def print_row(*cells):
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_heading(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
