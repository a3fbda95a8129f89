#!/bin/sh
# Unpacks the arm64 builds of FFTW and cmocka into a folder. apt is given lists of its own there,
# so the system's packages and architectures stay as they are.
# Usage: fetch-arm64-libraries.sh FOLDER
set -eu

mkdir -p "$1/lists/partial" "$1/packages"
folder=$(realpath "$1")
: >"$folder/status"

arm64_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
        -o Dir::State::lists="$folder/lists" -o Dir::State::status="$folder/status" \
        -o Dir::Cache="$folder" -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" \
        "$@"
}

echo "Fetching the arm64 builds of FFTW and cmocka into $1"
cd "$folder/packages"
arm64_apt update || true
if ! arm64_apt download libfftw3-dev libfftw3-single3 libcmocka-dev libcmocka0; then
    echo "apt's sources must offer arm64 packages. On Ubuntu they are in its ports archive." >&2
    exit 1
fi
for package in ./*.deb; do
    dpkg-deb --extract "$package" "$folder"
done
rm -rf "$folder/lists" "$folder/packages" "$folder"/*.bin
touch "$folder/complete"
