"""Fails if some template has left no trace in any of the generated files.

usage: unused_templates.py FILE..."""
import collections
import pathlib
import re
import sys

TEMPLATES = pathlib.Path(__file__).resolve().parents[2] / "templates"
SHORTEST_TRACE = 12


def fragments(template):
    """The longer pieces of its lines, between the names that are replaced."""
    lines = [line for line in template.read_text().splitlines() if not line.startswith("//@")]
    pieces = {piece.strip() for line in lines for piece in re.split(r"\$\w+\$", line)}
    return {piece for piece in pieces if len(piece) >= SHORTEST_TRACE}


def unused_templates(generated):
    """A template is known by a piece that no other has. One that only includes others has none,
    and is left out."""
    pieces = {path: fragments(path) for path in TEMPLATES.rglob("*.[ch].in")}
    owners = collections.Counter(piece for each in pieces.values() for piece in each)
    return [path for path, each in pieces.items() if each and
            not any(owners[piece] == 1 and piece in generated for piece in each)]


if __name__ == "__main__":
    unused = unused_templates("".join(pathlib.Path(name).read_text() for name in sys.argv[1:]))
    sys.exit("\n".join(f"no kernel uses {path}" for path in sorted(unused)) or None)
