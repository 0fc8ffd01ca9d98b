"""Rules of the architecture that a compiler does not enforce."""
import collections
import graphlib
import re
import unittest
from pathlib import Path

GENERATOR = Path(__file__).resolve().parents[2] / "generator"
SOURCES = {str(path.relative_to(GENERATOR)): path.read_text()
           for path in GENERATOR.rglob("*.[ch]")}


class Structure(unittest.TestCase):
    def test_each_type_has_a_name_of_its_own(self):
        definition = r"^(?:\} |typedef (?!struct).*[ *}]|struct (?=\w+ \{))([A-Z]\w+)(?:[;(]| \{)"
        places = collections.defaultdict(list)
        for name, text in SOURCES.items():
            for found in re.findall(definition, text, re.M):
                places[found].append(name)
        self.assertEqual(places["Step"], ["plan/step.h"])
        self.assertEqual({name: files for name, files in places.items() if len(files) > 1}, {})

    def test_the_modules_of_the_planner_form_no_cycle(self):
        uses = collections.defaultdict(set)
        for name, text in SOURCES.items():
            if name.startswith("plan/"):
                uses[name[:-2]] |= set(re.findall(r'#include "(plan/.*)\.h"', text)) - {name[:-2]}
        self.assertIn("plan/step", uses["plan/walk"])
        graphlib.TopologicalSorter(uses).prepare()

    def test_only_what_serves_one_kernel_looks_it_up_by_name(self):
        """`rewrite` has measured sizes for each kernel, and `tune` times one product."""
        named = re.compile(r'kernel_find\([^)]*"|&\w+_kernel\b|strcmp\([^;]*kernel->name')
        files = [name for name, text in SOURCES.items()
                 if not name.startswith("kernels/") and named.search(text)]
        self.assertEqual(sorted(files), ["rewrite/gain.c", "tune/main.c"])


if __name__ == "__main__":
    unittest.main()
