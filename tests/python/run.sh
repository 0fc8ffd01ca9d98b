#!/bin/bash
# Builds the Python package's wheel, installs it in a fresh virtual environment, and tests it there.
# Its kernels are scalar, which compile soonest. Other tests run the vector ones.
# shellcheck source=examples/setup.sh
source "$(dirname "$0")/../../examples/setup.sh"

install_packages gcc libc6-dev make cmake pkgconf libisl-dev libgmp-dev libjansson-dev zlib1g-dev \
    python3-dev python3-venv python3-scipy python3-h5py python3-zarr python3-sklearn

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
python -m venv --system-site-packages "$folder/venv"
"$folder/venv/bin/pip" wheel --quiet --no-deps --wheel-dir "$folder" "$root/runtime/python" \
    --config-settings "build-dir=$build/python" \
    --config-settings cmake.define.TRIGEN_LIBRARY_TARGETS=scalar
"$folder/venv/bin/pip" install --quiet "$folder"/trigen-*.whl

cd "$folder"
export PYTHONPATH=$root/tests/support:$root/examples/python PYTHONDONTWRITEBYTECODE=1
XDG_CACHE_HOME=$folder/cache venv/bin/python -m unittest discover -s "$root/tests/python" -p 'check_*.py'
