"""Programs with libtrigen_lapack.so in front of their own BLAS."""
import os
import pathlib
import re

from harness import TRIGEN, execute, skip_all

LIBRARY = pathlib.Path(TRIGEN).with_name("libtrigen_lapack.so")


def require_library():
    if not LIBRARY.exists():
        skip_all("this trigen was built without its LAPACK library")


def preloaded(*command, threads=2, **options):
    """Gives the output, and the library's routines that others were bound to on their first call.

    The loader cannot take a folder's name that has spaces."""
    with open(LIBRARY, "rb") as library:
        path = f"/proc/self/fd/{library.fileno()}"
        env = {**os.environ, "LD_PRELOAD": path, "LD_DEBUG": "bindings",
               "OMP_NUM_THREADS": str(threads)}
        done = execute(*command, env=env, pass_fds=[library.fileno()], **options)
    return done.stdout, set(re.findall(rf"to {path} .* symbol `(\w+)'", done.stderr))
