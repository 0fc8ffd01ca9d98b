"""Near misses: each mutant of a nest is left alone, or behaves as it did.

usage: test_mutants.py [SEED [MUTANTS OF EACH NEST]]"""
import os
import random
import re
import signal
import sys
import unittest

from harness import InFolder
from nests import NESTS
from rig import assert_same, call, load, operands, rewrite

SEED, EACH = [int(word) for word in sys.argv[1:]] + [6, 12][len(sys.argv) - 1:]
ELEMENT = r"\b[AC]\[[^][]*\](?:\[[^][]*\])?"
STATEMENT = r"(?m)^ +(?:C\[|[st] |dot |sum )[^;?]*;$"
# What to look for, and what to put in its place. Each keeps the nest compiling.
MUTATIONS = [
    (r"(?<=[ (\[])[ijk](?=[];) ,])(?! [-+]?=[^=])", ["i", "j", "k", "n - 1", "0"]),
    (r"(?<=\[)[ijk](?=\])", [r"\g<0> + 1", r"\g<0> - 1", r"n - 1 - \g<0>", r"\g<0> / 2"]),
    (r" (<|<=|>|>=|!=|==) ", [" < ", " <= ", " > ", " >= ", " != ", " == "]),
    (r"\b[nm]\b", ["n", "m", "(n - 1)", "(m + 1)", "7"]),
    (r"\b(ld|LD)\b", ["n", "m", "(ld - 1)", "ld * 2", "1"]),
    (r"\b[0-9]\b(?!\.)", ["0", "1", "2", "-1"]),
    (r"\b([ijk])\+\+", [r"\1 += 2", r"\1 += 1", r"\1 = \1 + 3"]),
    (r" [-+*/]= (?=[^0-9])", [" += ", " -= ", " *= ", " /= ", " = "]),
    (r" [-+*] ", [" + ", " - ", " * "]),
    (r"\b(alpha|beta)\b", ["alpha", "beta", "s", "i", "-alpha", "(alpha * beta)", "0", "2"]),
    (r"\b[st]\b", ["s", "t"]),
    (r"\bA(?=\[)", ["C"]),
    (rf"(?<=[=*] )({ELEMENT})", [r"noisy(\1)", r"(float)\1", r"-\1", r"(\1 + 1)", r"fabs(\1)",
                                 r"(\1 * 0)", r"(\1 / 2)", r"(int)\1", r"sqrt(\1)"]),
    (r"(?<=[=*] )C(?=\[)", ["A"]),
    (r"\bsqrtf?\(", ["(", "-sqrt(", "2 * sqrt(", "sqrtf(", "sqrt(1 + ", "1 / sqrt("]),
    (r"\breal (?=dot|sum)", ["volatile real ", "static real ", "float ", "double "]),
    (r"\b(int|short|unsigned) ", ["unsigned char ", "volatile int ", "long ", "unsigned "]),
    (STATEMENT, [";", r"{ \g<0> \g<0> }", r"{ if (i != 5) \g<0> }", r"{ if (k % 2 == 0) \g<0> }",
                 r"{ if (alpha > 2) \g<0> }", r"{ \g<0> effects++; }", r"{ \g<0> break; }",
                 r"{ if (n > 2) \g<0> }", r"{ \g<0> s = 1; }", r"{ t = 0; \g<0> }"]),
]


def mutate(body, generator):
    while True:
        pattern, replacements = generator.choice(MUTATIONS)
        places = list(re.finditer(pattern, body))
        if places:
            place = generator.choice(places)
            new = place.expand(generator.choice(replacements))
            if new != place[0]:
                return body[:place.start()] + new + body[place.end():]


def mutants():
    generator = random.Random(SEED)
    for it in NESTS:
        for number in range(EACH):
            body = mutate(it.body, generator)
            if generator.random() < 0.2:
                body = mutate(body, generator)
            yield it._replace(name=f"{it.name}_{number}", body=body)


def compiling(nests):
    """A few mutations spoil a declaration or a macro's argument."""
    try:
        return nests, rewrite(nests, "-S 300 -- -ferror-limit=0")
    except AssertionError as failure:
        lines = {int(line) for line in re.findall(r"before\.c:(\d+):\d+: error", str(failure))}
        if not lines:
            raise
        with open("before.c") as file:
            text = file.readlines()
        spoiled = {re.findall(r"static void (\w+)_kernel", "".join(text[:line]))[-1]
                   for line in lines}
        return compiling([it for it in nests if it.name not in spoiled])


def survives(library, it):
    """A loop that was left alone, beside one that was not, may crash or never end."""
    child = os.fork()
    if child == 0:
        signal.alarm(1)
        call(library, it, *operands(it))
        os._exit(0)
    return os.waitpid(child, 0)[1] == 0


class Mutants(InFolder):
    def test_each_is_refused_or_kept_in_meaning(self):
        nests, reports = compiling(list(mutants()))
        self.assertGreater(len(nests), 0.9 * EACH * len(NESTS))
        rewritten = [it for it in nests
                     if any(report.startswith("rewritten") for report in reports[it.name])]
        self.assertTrue(all(reports[it.name] for it in nests))
        before, after = load("before.c"), load("after.c")
        by_kernel = 0
        for it in rewritten:
            if len(reports[it.name]) > 1 and not survives(before, it):
                continue
            for seed, beta in enumerate([-0.75, 0]):
                outcome = call(after, it, *operands(it, seed), beta=beta)
                assert_same(it, outcome, call(before, it, *operands(it, seed), beta=beta))
            by_kernel += outcome.by_kernel
        print(f"{len(nests)} mutants: {len(rewritten)} rewritten, and {by_kernel} ran a kernel")
        self.assertGreater(by_kernel, len(nests) / 30)
        self.assertLess(len(rewritten), len(nests) / 2)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
