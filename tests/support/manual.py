"""The code blocks of the manual, for tests that follow it as a reader would."""
import os
import re

from harness import ROOT


def code_blocks(page):
    """Each fenced block of a page, in order, as its language and its text."""
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def readers_environment():
    """Ours, without what chooses how the tests are built."""
    return {name: value for name, value in os.environ.items()
            if name not in ("TRIGEN_BUILD", "CFLAGS", "CMAKE_BUILD_TYPE")}
