#!/bin/bash
# Installs what is missing, builds trigen, and factors a covariance matrix in a small memory.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/setup.sh"

build_trigen OFF
python "$root/examples/out_of_core/covariance.py" "$build/trigen"
