#!/bin/bash
# Installs what is missing, builds trigen, factors a covariance matrix in a small
# memory, and solves with it.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages libclang-19-dev
build_trigen OFF
python "$root/examples/out_of_core/covariance.py" "$build/trigen"
