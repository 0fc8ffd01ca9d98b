"""Turns a kernel for x86 instructions that this machine lacks into plain C of the same vector
width. That checks the kernel's logic, and not the instructions."""
import pathlib
import re

NEEDS = {"avx512": "avx512f", "avx2": "avx2", "sse2": "sse2"}
HEADER = pathlib.Path(__file__).with_name("emulated.h")
FUSED = r'__asm__\("vf{}231[^"]*"\s*:\s*"\+v"\((\w+)\)\s*:\s*"v"\((\w+)\),\s*"v"\((\w+)\)\);'
REPLACEMENTS = [(r"#include <immintrin.h>", ""),
                (r'__attribute__\(\(target\("[^"]*"\)\)\)', ""),
                (r'__builtin_cpu_supports\("\w+"\)', "1"),
                (FUSED.format("madd"), r"\1 += \2 * \3;"),
                (FUSED.format("nmadd"), r"\1 -= \2 * \3;"),
                (r'__asm__\("vsqrt[^"]*"\s*:\s*"\+x"\((\w+)\)\);',
                 r"\1 = (real)__builtin_sqrt(\1);"),
                (r'__asm__\("vsqrtp[^"]*"\s*:\s*"\+v"\((\w+)\)\);', r"\1 = _mm512_sqrt_pd(\1);"),
                # A vector this wide fits no register.
                (r'"\+v"', '"+m"')]


def runs_here(target):
    return NEEDS.get(target, "") in ["", *pathlib.Path("/proc/cpuinfo").read_text().split()]


def emulate_if_needed(path, target):
    """Rewrites the generated file unless it runs here. Gives the flags to compile it with."""
    if runs_here(target):
        return []
    source = pathlib.Path(path).read_text()
    for pattern, replacement in REPLACEMENTS:
        source = re.sub(pattern, replacement, source)
    assert '__asm__("v' not in source, f"{path} has assembly that emulation.py does not know"
    pathlib.Path(path).write_text(f'#include "{HEADER}"\n{source}')
    return ["-Wno-psabi"]
