#!/bin/bash
# usage: refresh.sh [TRIGEN]
# Writes the kept files anew, with build/trigen unless another program is given. Build it first.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
if (($#)); then
    export TRIGEN=$1
fi
PYTHONPATH=$here/../support PYTHONDONTWRITEBYTECODE=1 python3 "$here/test_golden.py" --refresh
