# shellcheck shell=bash
# Set-up that the project's scripts share. Source it; it defines `root` and `build`.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${TRIGEN_BUILD:-$root/build}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local missing=() package as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so install the equivalents of: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Builds trigen in $build. Its arguments are for CMake. The tests and the LAPACK library, which takes
# minutes, are left out unless they ask for those.
build_trigen() {
    install_packages gcc libc6-dev make cmake pkgconf libisl-dev libgmp-dev libjansson-dev \
        zlib1g-dev python3-numpy
    echo "Building in $build" >&2
    cmake -S "$root" -B "$build" --no-warn-unused-cli -DCMAKE_RULE_MESSAGES=OFF \
        -DCMAKE_TARGET_MESSAGES=OFF -DTRIGEN_TESTS=OFF -DTRIGEN_LAPACK=OFF "$@" >/dev/null
    cmake --build "$build" --parallel "$(nproc)"
}

# Debian's NumPy belongs to Debian's Python, which need not be the first on the PATH.
python() {
    PATH=/usr/bin:$PATH PYTHONDONTWRITEBYTECODE=1 python3 "$@"
}
