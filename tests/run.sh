#!/bin/bash
# Installs what is missing, builds trigen, and runs the tests. Arguments go to CTest.
# With none, it leaves out the few that --label-regex long runs.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../examples/setup.sh"

install_packages libcmocka-dev clang libclang-rt-14-dev llvm-19-dev libclang-19-dev \
    python3-scipy python3-pandas liblapack3 libblas3 g++ git ninja-build libopenmpi-dev openmpi-bin \
    musl-tools libblas-test liblapack-test plink2 plink1.9
# The LAPACK library takes a minute to compile for each target, so its tests need TRIGEN_LAPACK=ON.
build_trigen -DTRIGEN_TESTS=ON -DTRIGEN_LAPACK="${TRIGEN_LAPACK:-OFF}" -DTRIGEN_LIBRARY_TARGETS=native
(($#)) || set -- --label-exclude long
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure "$@"
