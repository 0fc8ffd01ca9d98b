"""The kernels' C signatures, as the manual gives them, for test programs that call any kernel.

usage: signatures.py PROBLEM... prints the arguments.h that call.h needs."""
import argparse
import shlex
import sys

# The arguments before the workspace. A general matrix is N × M, and the weights are M words.
SIGNATURES = {"syrk": "alpha general beta triangle",
              "weighted": "alpha general weights beta triangle",
              "syr2k": "alpha general general beta triangle",
              "symm": "alpha triangle general beta general",
              "cholesky": "triangle",
              "trsm": "triangle general",
              "trmm": "triangle general",
              "solve": "triangle general",
              "inverse": "triangle"}
SCALARS = ["alpha", "beta"]


def command_of(kernel):
    return "syrk --weighted" if kernel == "weighted" else kernel


def parse_problem(problem):
    """Gives what a caller must know. `kernel` is a key of SIGNATURES, and `m` may be "any"."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("kernel")
    parser.add_argument("-n", type=int)
    parser.add_argument("-m", type=lambda word: word if word == "any" else int(word))
    for scalar in SCALARS:
        parser.add_argument(f"--{scalar}", type=float, default=1.0)
    for option, default in [("type", "f64"), ("layout", "row"), ("uplo", "lower"), ("target", "")]:
        parser.add_argument(f"--{option}", default=default)
    for flag in ["transpose", "weighted"]:
        parser.add_argument(f"--{flag}", action="store_true")
    shape = parser.parse_known_args(shlex.split(problem))[0]
    shape.kernel = "weighted" if shape.weighted else shape.kernel
    shape.m = shape.n if shape.m is None else shape.m
    shape.operands = [word for word in SIGNATURES[shape.kernel].split() if word not in SCALARS]
    return shape


def argument_list(shape, spell):
    """`spell` gives the arguments for an operand's kind and index."""
    indices = iter(range(len(shape.operands)))
    words = [f"it->{word}" if word in SCALARS else spell(word, next(indices))
             for word in SIGNATURES[shape.kernel].split()]
    return ", ".join(["it->m"] * (shape.m == "any") + words)


def arguments_header(problem):
    shape = parse_problem(problem)
    on_arrays = argument_list(
        shape, lambda kind, i: f"it->array[{i}]" + ("" if kind == "weights" else f", it->ld[{i}]"))
    on_stores = argument_list(shape, lambda kind, i: f"it->store[{i}]")
    has_result_store = shape.kernel == "cholesky"
    macros = {"REAL": "float" if shape.type == "f32" else "double",
              "NAME": f'"{shape.kernel}"',
              "OPERANDS": len(shape.operands),
              "OPERAND_KINDS": ", ".join(f"KIND_{kind.upper()}" for kind in shape.operands),
              "HAS_RESULT_STORE": int(has_result_store),
              "ON_ARRAYS": on_arrays,
              "ON_STORES": on_stores + ", it->result" * has_result_store,
              "PLANNED_LOADS(m)": "KERNEL_LOADS" + "(m)" * (shape.m == "any")}
    return "".join(f"#define {name} {value}\n" for name, value in macros.items())


if __name__ == "__main__":
    print(arguments_header(shlex.join(sys.argv[1:])), end="")
