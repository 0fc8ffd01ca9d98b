#!/bin/bash
# usage: run.sh [memory|files|text|generation|rewrite|scalapack [PART...]]
# Runs one benchmark, or all of them. Nothing else should be running.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../../examples/setup.sh"

install_packages clang python3-scipy libopenblas0-pthread libblis4-openmp time clang-19 \
    libclang-19-dev libopenmpi-dev openmpi-bin libscalapack-openmpi-dev
build_trigen OFF
export TRIGEN=$build/trigen PYTHONPATH=$root/tests/support XDG_CACHE_HOME=$build/cache
export TRIGEN_CHART=$build/speed.svg
if (($#)); then
    python "$root/tests/bench/$1.py" "${@:2}"
else
    for name in memory files text generation rewrite scalapack; do
        python "$root/tests/bench/$name.py"
    done
fi
