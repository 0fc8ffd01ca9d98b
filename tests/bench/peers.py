"""The BLAS libraries, which may not recognise this processor, and how to pick their kernels."""
import os
import pathlib
import sys

from emulation import runs_here
from harness import execute

# A library, the variable that picks its kernels, and the values to try for AVX2 and for AVX-512.
# BLIS 0.9 numbers its kernels: 0 is skx, 3 haswell, and 6 zen3.
PEERS = {"OpenBLAS": ("libopenblas.so.0", "OPENBLAS_CORETYPE", ["Haswell", "Zen"], ["SkylakeX"]),
         "BLIS": ("libblis.so.4", "BLIS_ARCH_TYPE", ["3", "6"], ["0"])}
# Where run.sh puts the peers that Debian lacks.
FETCHED = pathlib.Path(os.environ.get("TRIGEN_PEERS", "peers")).absolute()
NATIVE = next(target for target in ["avx512", "avx2", "sse2"] if runs_here(target))


def kernel_choices(peer, target=NATIVE):
    return PEERS[peer][2] + (PEERS[peer][3] if target == "avx512" else [])


def environment(settings, base=os.environ):
    """Gives each peer in `settings` those kernels, whatever the machine's own variables say."""
    kept = {key: value for key, value in base.items() if not key.startswith("OPENBLAS_")}
    return {**kept, **{PEERS[peer][1]: value for peer, value in settings.items()}}


def product_seconds(core):
    code = ("import numpy as np, timeit; a = np.ones((2048, 2048)); "
            "print(min(timeit.repeat(lambda: a @ a.T, number=1, repeat=9)))")
    return float(execute(sys.executable, "-c", code, env=environment({"OpenBLAS": core})).stdout)


def fastest_openblas():
    return min(kernel_choices("OpenBLAS"), key=product_seconds)
