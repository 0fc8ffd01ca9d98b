#!/bin/bash
# Runs the named benchmarks, or all of them. Nothing else should be running.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../../examples/setup.sh"

install_packages clang python3-scipy libopenblas0-pthread time
build_trigen OFF
export TRIGEN=$build/trigen PYTHONPATH=$root/tests/support XDG_CACHE_HOME=$build/cache
(($#)) || set -- generation files
for name; do
    python "$root/tests/bench/$name.py"
done
