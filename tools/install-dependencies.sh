#!/bin/sh
# Installs the packages that the named groups need and that are missing, on Debian and Ubuntu.
# Elsewhere it lists them and leaves the build to find out.
# Usage: install-dependencies.sh GROUP...
set -eu

packages_of() {
    case $1 in
    build) echo gcc libc6-dev make pkg-config puredata-core puredata-dev pd-lib-builder \
        libfftw3-dev libsndfile1-dev ;;
    test) echo libcmocka-dev binutils parallel ;;
    lint) echo clang-format clang-tidy shellcheck flake8 mypy python3-numpy ;;
    fuzz) echo clang libclang-rt-dev ;;
    measure) echo python3-numpy python3-scipy python3-matplotlib python3-soundfile \
        pd-fftease puredata-doc csound rubberband-cli ;;
    arm64) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user ;;
    dist) echo zip unzip git binutils ;;
    *)
        echo "install-dependencies.sh: no group called '$1'" >&2
        exit 2
        ;;
    esac
}

is_installed() {
    dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

wanted=
for group in "$@"; do
    wanted="$wanted $(packages_of "$group")"
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This needs what Debian calls:$wanted"
    echo "Install any that are missing with this system's package manager."
    exit 0
fi

set --
for package in $wanted; do
    is_installed "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing and there is no sudo. As root, run: apt-get install $*" >&2
        exit 1
    fi
    as_root=sudo
fi

echo "Installing${as_root:+ with sudo}: $*"
# One unreachable package source should not stop an install that the others can serve.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=120 "$@" >/dev/null
