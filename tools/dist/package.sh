#!/bin/sh
# Zips an installed library and the sources as deken wants them.
# Usage: package.sh FOLDER_HOLDING_NEIRO OUTPUT_FOLDER COMPILER_TRIPLET FLOAT_BITS
set -eu

installed=$1
mkdir -p "$2"
output=$(cd "$2" && pwd)

case $3 in
*darwin*) system=Darwin ;;
*mingw*) system=Windows ;;
*) system=Linux ;;
esac
case $3 in
x86_64*) processor=amd64 ;;
aarch64* | arm64*) processor=arm64 ;;
arm*) processor=armv7 ;;
i?86*) processor=i386 ;;
*) processor=${3%%-*} ;;
esac
version=$(sed -n 's/^#X text .* VERSION \(.*\);$/\1/p' neiro-meta.pd)
package="$output/neiro[v$version]($system-$processor-$4).dek"

cp -R docs "$installed/neiro/"
(cd "$installed" && zip -q -r -X "$package" neiro)

# One line per help patch: the name, a tab, and the DESCRIPTION comment of its [pd META].
for patch in help/*-help.pd; do
    description=$(tr '\n' ' ' <"$patch" | sed 's/ \\,/,/g; s/ \\;/,/g' |
        sed -n 's/.* DESCRIPTION \([^;]*\);.*/\1/p' | sed 's/, f [0-9]*$//')
    printf '%s\t%s\n' "$(basename "$patch" -help.pd)" "${description:?$patch has no DESCRIPTION}"
done >"$package.txt"

sources=$(mktemp -d)
trap 'rm -rf "$sources"' EXIT
mkdir "$sources/neiro"
cp -R .ci .clang-format .clang-tidy .flake8 .gitignore LICENSE Makefile README.md neiro-meta.pd \
    abstractions docs externals help make tests tools "$sources/neiro/"
(cd "$sources" && zip -q -r -X "$output/neiro[v$version](Sources).dek" neiro -x '*__pycache__*')

ls -1 "$output"
