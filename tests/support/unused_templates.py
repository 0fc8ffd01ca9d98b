"""Fails if some template has left too little trace in the generated files.

usage: unused_templates.py FILE..."""
import pathlib
import re
import sys

TEMPLATES = pathlib.Path(__file__).resolve().parents[2] / "templates"
SHORTEST_TRACE = 12
REWRITTEN_PREFIX = re.compile(r"\btg[0-9A-Za-z]{8}_")


def own_pieces(text, others):
    """The longer pieces of a template's lines, between the names that are replaced, that occur in
    no other template."""
    lines = [line for line in text.splitlines() if not line.startswith("//@")]
    pieces = {piece.strip() for line in lines for piece in re.split(r"\$\w+\$", line)}
    return [piece for piece in pieces if len(piece) >= SHORTEST_TRACE and piece not in others]


def unused_templates(generated):
    """A few pieces may be there by chance, and some need another flag, so a quarter must be."""
    texts = {path: path.read_text() for path in TEMPLATES.rglob("*.[ch].in")}
    for path, text in texts.items():
        pieces = own_pieces(text, "".join(texts[other] for other in texts if other != path))
        if 4 * sum(piece in generated for piece in pieces) < len(pieces):
            yield path


if __name__ == "__main__":
    code = "".join(pathlib.Path(name).read_text() for name in sys.argv[1:])
    unused = unused_templates(REWRITTEN_PREFIX.sub("", code))
    sys.exit("\n".join(f"no kernel uses {path}" for path in sorted(unused)) or None)
