#!/bin/bash
# Installs what is missing, builds trigen, and runs the tests. Arguments go to CTest.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../examples/setup.sh"

install_packages libcmocka-dev clang libclang-rt-14-dev llvm-19-dev libclang-19-dev \
    python3-scipy python3-pandas liblapack3 libblas3 g++ git ninja-build libopenmpi-dev openmpi-bin \
    musl-tools libblas-test liblapack-test
# Each further target would take as long to compile, and would not be run here.
build_trigen -DTRIGEN_TESTS=ON -DTRIGEN_LAPACK="${TRIGEN_LAPACK:-ON}" -DTRIGEN_LIBRARY_TARGETS=native
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure "$@"
