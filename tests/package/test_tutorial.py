"""The tutorial's commands run as typed, in one shell, and print what it shows. The guide to adding
a kernel quotes the code as it is."""
import os
import pathlib
import re
import shlex
import unittest

from harness import ROOT, TRIGEN, InFolder, execute
from manual import code_blocks, readers_environment


def script_and_transcript():
    """A script that follows the page, and what that must print."""
    script, transcript = [], ""
    for language, text in code_blocks("docs/tutorial.md"):
        if language == "sh":
            # That builds trigen, which the README's test covers.
            script.append(f"{{\n{text.replace('examples/run.sh', 'true')}}} >&2")
        elif language == "console":
            transcript += text
            for command in re.findall(r"^\$ (.*)", text, re.MULTILINE):
                script += [f"echo {shlex.quote('$ ' + command)}", f"{{ {command}; }} 2>&1"]
        elif language != "text":
            name = text.split()[1]  # a file opens with its name, in a comment
            script.append(f"printf %s {shlex.quote(text)} >{name}")
    return "\n".join(script), transcript


class Tutorial(InFolder):
    maxDiff = None

    def test_commands_and_their_output(self):
        pathlib.Path("build").symlink_to(os.path.dirname(TRIGEN))
        script, transcript = script_and_transcript()
        done = execute("bash", "-eo", "pipefail", "-c", script,
                       env={**readers_environment(), "HOME": os.getcwd()})
        self.assertIn("$ trigen plan", transcript)
        self.assertEqual(done.stdout, transcript)

    def test_the_excerpts_of_a_kernel(self):
        source = "".join((ROOT / "generator" / "kernels" / "trmm.c").read_text().split())
        for language, text in code_blocks("docs/adding-a-kernel.md"):
            if language == "c":
                self.assertIn("".join(text.split()), source)


if __name__ == "__main__":
    unittest.main()
