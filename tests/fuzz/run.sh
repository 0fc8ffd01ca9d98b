#!/bin/bash
# usage: run.sh [SECONDS [TARGET...]]
# Fuzzes each parser for that long. Without a time, each gets a short pass that is always the same.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../../examples/setup.sh"
here=$root/tests/fuzz
build=$build-fuzz

install_packages clang libclang-rt-14-dev make cmake pkgconf libisl-dev libgmp-dev libjansson-dev \
    zlib1g-dev
CC=clang cmake -S "$here" -B "$build" -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF >/dev/null
cmake --build "$build" --parallel "$(nproc)"

limit=(-seed=1 -runs=10000)
((!$#)) || limit=("-max_total_time=$1")
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(ls "$here/seeds")
for target in "${targets[@]}"; do
    found=$build/corpus/$target log=$build/$target.log
    (($#)) || rm -rf "$found"
    mkdir -p "$found"
    "$build/fuzz_$target" "${limit[@]}" -max_len=2048 -timeout=20 "-artifact_prefix=$build/$target-" \
        "$found" "$here/seeds/$target" 2>"$log" || {
        tail -n 60 "$log"
        exit 1
    }
    echo "$target: $(grep '^Done' "$log")"
done
