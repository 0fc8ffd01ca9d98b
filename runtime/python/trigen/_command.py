"""The `trigen` program, which comes with the package."""
import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from typing import Any

from ._errors import PivotError

PROGRAM = os.path.join(os.path.dirname(__file__), "bin", "trigen")
# Each state of its progress bar starts so, and has no end of line.
BAR = re.compile(rb"\r\033\[J(?!trigen: )[^\r\n]*")


def words_of(options: dict[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        option = f"-{name}" if name in ["n", "m", "o", "S"] else f"--{name.replace('_', '-')}"
        if value is True:
            words.append(option)
        elif value is not None and value is not False:
            in_bytes = name == "memory" and not isinstance(value, str)
            words += [option, f"{int(value)}B" if in_bytes else str(value)]
    return words


def relay(descriptor: int) -> str:
    """Reads the program's standard error to its end. It shows any bar, and returns the rest."""
    received = b""
    # A terminal ends with an error.
    with contextlib.suppress(OSError):
        while chunk := os.read(descriptor, 1 << 16):
            received += chunk
            for bar in BAR.findall(chunk):
                print(bar.decode(errors="replace"), end="", file=sys.stderr, flush=True)
    text = BAR.sub(b"", received).decode(errors="replace")
    return re.sub(r"\r|\033\[J|trigen: ", "", text).strip()


def run(*words: str, **options: Any) -> str:
    """Returns its output. Its failures become exceptions, and its warnings Python's."""
    ours, theirs = os.openpty() if sys.stderr and sys.stderr.isatty() else os.pipe()
    with open(ours, "rb"), open(theirs, "wb") as errors, tempfile.TemporaryFile("w+") as output:
        with subprocess.Popen([PROGRAM, *words, *words_of(options)], stdout=output,
                              stderr=errors) as child:
            try:
                errors.close()
                message = relay(ours)
            except BaseException:
                child.terminate()
                child.wait()
                raise
        output.seek(0)
        printed = output.read()
    if child.returncode == 1 and printed:
        raise PivotError(message, json.loads(printed)["info"])
    if child.returncode != 0:
        raise (ValueError if child.returncode in [1, 2] else OSError)(
            message or f"trigen ended with status {child.returncode}")
    if message:
        warnings.warn(message, stacklevel=5)
    return printed
