#!/bin/bash
# usage: run.sh [memory|lapack|calls|files|genomic|text|generation|rewrite|rewrite_sizes|scalapack
#                [PART...]]
# Runs one benchmark, or all of them. Nothing else should be running.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../../examples/setup.sh"

install_packages clang python3-scipy libopenblas0-pthread libblis4-openmp time clang-19 \
    libclang-19-dev libopenmpi-dev openmpi-bin libscalapack-openmpi-dev \
    g++ libeigen3-dev python3-pip plink2
build_trigen -DTRIGEN_LAPACK=ON -DTRIGEN_LIBRARY_TARGETS=native

export TRIGEN_PEERS=$build/peers
if [[ ! -d $TRIGEN_PEERS/scipy_openblas32 ]]; then
    python -m pip install --quiet --target "$TRIGEN_PEERS" scipy-openblas32
fi
if ! command -v micromamba >/dev/null; then
    echo "BLASFEO is left out: it comes from conda-forge, through micromamba."
elif [[ ! -d $TRIGEN_PEERS/blasfeo ]]; then
    micromamba create --yes --quiet --prefix "$TRIGEN_PEERS/blasfeo" --channel conda-forge libblasfeo
fi

export TRIGEN=$build/trigen PYTHONPATH=$root/tests/support XDG_CACHE_HOME=$build/cache
export TRIGEN_CHART=$build/speed.svg
if (($#)); then
    python "$root/tests/bench/$1.py" "${@:2}"
else
    for name in memory lapack calls files genomic text generation rewrite rewrite_sizes scalapack; do
        python "$root/tests/bench/$name.py"
    done
fi
