"""Timing of whole processes, and tables of results."""
import collections
import os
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


def afresh(output, *command, **options):
    """No one is charged for deleting an old output, or for flushing another's."""
    def run():
        if os.path.exists(output):
            os.remove(output)
        os.sync()
        return measure(*command, **options)
    return run


def interleave(contenders, rounds):
    """Calls each in turn, after one round to warm up. Gives each one's list of results."""
    results = [[contender() for contender in contenders] for _ in range(rounds + 1)]
    return list(zip(*results[1:]))


def speed_ratio(ours, theirs):
    """The median over the rounds of their time divided by ours."""
    return statistics.median(b.seconds / a.seconds for a, b in zip(ours, theirs))


def median_seconds(usages):
    return statistics.median(usage.seconds for usage in usages)


def summary(runs):
    return f"{median_seconds(runs):.1f} s, {max(run.mebibytes for run in runs):.0f} MiB"


def print_row(*cells):
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_heading(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def save_chart(rows, path):
    """Bars of (label, ratio), with a line where the speeds are equal."""
    left, step, top = 200, 24, 36
    unit = 440 / max(ratio for _, ratio in rows)
    bottom = top + step * len(rows)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{bottom + 30}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             '<text x="20" y="22" font-size="16" font-weight="bold">'
             'Speed in f64, over the fastest peer</text>']
    for i, (label, ratio) in enumerate(rows):
        y, end = top + i * step, left + ratio * unit
        parts += [f'<text x="{left - 8}" y="{y + 15}" text-anchor="end">{label}</text>',
                  f'<rect x="{left}" y="{y + 2}" width="{ratio * unit:.1f}" height="{step - 6}" '
                  'fill="#56b4e9"/>',
                  f'<text x="{end + 6:.1f}" y="{y + 15}">{ratio:.2f}</text>']
    parts += [f'<path d="M{left + unit:.1f} {top}V{bottom + 4}" stroke="#666" '
              'stroke-dasharray="3 3"/>',
              f'<text x="{left + unit:.1f}" y="{bottom + 18}" text-anchor="middle">equal</text>']
    with open(path, "w", encoding="utf-8") as file:
        file.write("\n".join([*parts, "</svg>\n"]))
