#!/bin/bash
# Installs what is missing, builds trigen, factors a covariance matrix in a small
# memory, and solves with it. Given the name of an example below, it runs that instead.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/setup.sh"

# Builds the named example against an installed trigen. Further arguments are for CMake.
build_example() {
    cmake --install "$build" --prefix "$build/prefix" >/dev/null
    cmake -S "$root/examples/$1" -B "$build/examples/$1" --no-warn-unused-cli \
        -DCMAKE_PREFIX_PATH="$(realpath "$build/prefix")" "${@:2}" >/dev/null
    cmake --build "$build/examples/$1" --parallel "$(nproc)" >/dev/null
}

run_out_of_core() {
    python "$root/examples/out_of_core/covariance.py" "$build/trigen"
}

run_genetics() {
    python "$root/examples/genetics/gblup.py" "$build/trigen"
}

run_on_host() {
    build_example "$1"
    "$build/examples/$1/$1"
}

run_on_board() {
    install_packages gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm
    build_example "$1" --toolchain "$root/examples/cortex_m/toolchain.cmake"
    cmake --build "$build/examples/$1" --target emulate
}

example=${1:-out_of_core}
case $example in
out_of_core | genetics) run=run_$example ;;
covariance | gaussian_process) run=run_on_host ;;
cortex_m | kalman) run=run_on_board ;;
*)
    echo "usage: $0 [out_of_core | genetics | covariance | gaussian_process | cortex_m | kalman]" >&2
    exit 2
    ;;
esac

install_packages libclang-19-dev
build_trigen -DTRIGEN_TESTS=OFF
"$run" "$example"
