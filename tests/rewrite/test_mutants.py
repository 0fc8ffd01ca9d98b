"""Near misses: each mutant of a nest is left alone, or behaves as it did.

usage: test_mutants.py [SEED [MUTANTS OF EACH NEST]]"""
import os
import random
import re
import signal
import sys
import unittest

from forms import NESTS
from harness import InFolder
from rig import A, C, LD, M, N, assert_same, call, load, matrix, operands, rewrite

SEED, EACH = [int(word) for word in sys.argv[1:]] + [6, 2][len(sys.argv) - 1:]
FILE = 128
ELEMENT = r"\b[ABCwdxy]\[[^][]*\](?:\[[^][]*\])?"
STATEMENT = r"(?m)^ +(?:[Cdxy]\[|[st] |dot |sum |row\[|\*c |help\(|\w+ [-+]= )[^;?]*;$"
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
    (r"\b[AB](?=[\[,;])", ["A", "B", "C"]),
    (r"\b[wd](?=\[)", ["w", "d"]),
    (r"\b[xy]\b(?! = )", ["x", "y"]),
    (r"\*(\w)\+\+", [r"*\1", r"*++\1", r"*\1--", r"\1++[1]"]),
    (r"\b(break|continue|return [^;]*);", ["break;", "continue;", "return 3;", ";", "effects++;"]),
    (r"\b(info|ok)\b", ["info", "ok", "!ok"]),
    (r"&&|\|\|", ["&&", "||"]),
    (r"\b(isnan|isinf|fabs)\(", ["(", "!isnan(", "isfinite(", "-fabs("]),
    (r"(?<=[<>=] )(0|0\.0|DBL_EPSILON|1e-9)(?=[) ])", ["alpha", "3.9", "-1", "t", "A[i][i]"]),
    (rf"(?<=[=*] )({ELEMENT})", [r"noisy(\1)", r"(float)\1", r"-\1", r"(\1 + 1)", r"fabs(\1)",
                                 r"(\1 * 0)", r"(\1 / 2)", r"(int)\1", r"sqrt(\1)"]),
    (r"(?<=[=*] )C(?=\[)", ["A"]),
    (r"\bsqrtf?\(", ["(", "-sqrt(", "2 * sqrt(", "sqrtf(", "sqrt(1 + ", "1 / sqrt("]),
    (r"\breal (?=dot|sum)", ["volatile real ", "static real ", "float ", "double "]),
    (r"\b(int|short|unsigned) ", ["unsigned char ", "volatile int ", "long ", "unsigned "]),
    (STATEMENT, [";", r"{ \g<0> \g<0> }", r"{ if (i != 5) \g<0> }", r"{ if (k % 2 == 0) \g<0> }",
                 r"{ if (alpha > 2) \g<0> }", r"{ \g<0> effects++; }", r"{ \g<0> break; }",
                 r"{ if (s < 0) return 5; \g<0> }", r"{ \g<0> if (t > 3) break; }",
                 r"{ if (i > n - 2) break; \g<0> }", r"{ if (j == 1) continue; \g<0> }",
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
    for number in range(EACH):
        for it in NESTS:
            parts = {"body": it.body, "before": it.before, "helpers": it.helpers}
            for _ in range(1 + (generator.random() < 0.2)):
                part, = generator.choices(list(parts), [len(text) for text in parts.values()])
                parts[part] = mutate(parts[part], generator)
            yield it._replace(name=f"{it.name}_{number}", **parts)


def compiling(nests):
    """A few mutations spoil a declaration or a macro's argument. So small a budget has the kernels
    run at every size."""
    try:
        return nests, rewrite(nests, f"-S 300 --max-n {LD} -- -ferror-limit=0")
    except AssertionError as failure:
        lines = {int(line) for line in re.findall(r"before\.c:(\d+):\d+: error", str(failure))}
        if not lines:
            raise
        with open("before.c") as file:
            text = file.readlines()
        spoiled = {re.findall(r"define line (\w+)_line", "".join(text[:line]))[-1]
                   for line in lines}
        return compiling([it for it in nests if it.name not in spoiled])


def trials(it):
    """Sizes at which loops run few times or none, a zero beta, and pivots that fail."""
    for seed, sizes in enumerate([(N, M, LD), (8, 13, 16), (13, 8, 14), (2, 1, LD), (3, 2, 5)]):
        yield operands(it, seed), {"sizes": sizes, "beta": -0.75 * (seed % 2)}
    for value in -1, 0, 1e-3:
        arrays = operands(it)
        matrix(arrays[A])[5, 5] = matrix(arrays[C])[5, 5] = value
        yield arrays, {"sizes": (9, 7, LD)}


def survives(library, it, arrays, arguments):
    """A mutant may crash or never end, at sizes for which its own loops run."""
    child = os.fork()
    if child == 0:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
        call(library, it, arrays, **arguments)
        os._exit(0)
    return os.waitpid(child, 0)[1] == 0


class Mutants(InFolder):
    def count_kept(self, nests):
        """Those that compile, those that are rewritten, and those that run a kernel."""
        nests, reports = compiling(nests)
        self.assertTrue(all(reports[it.name] for it in nests))
        rewritten = [it for it in nests
                     if any(report.startswith("rewritten") for report in reports[it.name])]
        before, after = load("before.c"), load("after.c")
        by_kernel = set()
        for it in rewritten:
            for arrays, arguments in trials(it):
                if survives(before, it, arrays, arguments):
                    outcome = call(after, it, arrays, **arguments)
                    assert_same(it, outcome, call(before, it, arrays, **arguments))
                    by_kernel |= {it.name} if outcome.by_kernel else set()
        return len(nests), len(rewritten), len(by_kernel)

    def test_a_proof_that_would_take_minutes_is_given_up(self):
        it, = [it for it in NESTS if it.name == "symm_in_one_sweep"]
        body = it.body.replace("C[i][j] = beta", "if (k % 2 == 0) C[i][j] = beta")
        self.assertNotEqual(body, it.body)
        self.assertRegex(rewrite([it._replace(body=body)])[it.name][0], "^left alone")

    def test_each_is_refused_or_kept_in_meaning(self):
        nests = list(mutants())
        counts = [self.count_kept(nests[at:at + FILE]) for at in range(0, len(nests), FILE)]
        compiled, rewritten, by_kernel = map(sum, zip(*counts))
        print(f"{compiled} mutants: {rewritten} rewritten, and {by_kernel} ran a kernel")
        self.assertGreater(compiled, 0.85 * len(nests))
        self.assertGreater(by_kernel, compiled / 30)
        self.assertLess(rewritten, compiled / 2)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
