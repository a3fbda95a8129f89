# shellcheck shell=bash
# What `make dist` built, used as a stranger would use it.

elsewhere=$(mktemp -d)
unpacked="$elsewhere/my externals"
packages=("$BUILD"/dist/*-32\).dek)
source_packages=("$BUILD"/dist/*Sources\).dek)
cp "${packages[0]}" "$elsewhere/package.zip" # unzip takes brackets for a pattern
cp "${source_packages[0]}" "$elsewhere/sources.zip"
unzip -q "$elsewhere/package.zip" -d "$unpacked"

holds_one_folder() {
    [[ $(ls "$unpacked") == neiro && -f $unpacked/neiro/neiro-meta.pd ]]
}

# FFTW is installed here, so the loader is asked what each binary would load.
needs_no_fftw() {
    local libraries
    libraries=$(ldd "$unpacked"/neiro/*.pd_linux "$unpacked"/neiro/render/*.pd_linux \
        "$unpacked/neiro/neiro-render") && ! grep fftw <<<"$libraries" &&
        ! nm -D "$unpacked"/neiro/*.pd_linux | grep fftw
}

lists_every_object() {
    local source_file name
    for source_file in externals/*.c abstractions/*.pd; do
        name=$(basename "${source_file%.*}")
        grep "^$name"$'\t'"[[:alpha:]]" "${packages[0]}.txt" || return 1
    done
}

renders_from() {
    "$1/neiro/neiro-render" -o "$elsewhere/saw.wav" -d 1 'supersaw~ -voices 5' 220 &&
        "$1/neiro/neiro-render" 'supersaw~est' "$elsewhere/saw.wav" | cut -f 3 | grep -x 5
}

# builds_and_renders FOLDER, with none of this make's variables.
builds_and_renders() {
    rm -rf "$elsewhere/installed"
    env -u MAKEFLAGS -u MAKELEVEL -u BUILD \
        make -j 2 -C "$1" install PDLIBDIR="$elsewhere/installed" &&
        renders_from "$elsewhere/installed"
}

builds_from_clone() {
    git clone -q "file://$PWD" "$elsewhere/a clone" && builds_and_renders "$elsewhere/a clone"
}

builds_from_sources() {
    unzip -q "$elsewhere/sources.zip" -d "$elsewhere/sources" &&
        builds_and_renders "$elsewhere/sources/neiro"
}

run_test package/one-folder holds_one_folder
run_test package/no-fftw needs_no_fftw
run_test package/object-list lists_every_object
run_test package/renders renders_from "$unpacked"
for patch in tests/patches/*.pd; do
    LIBRARY_PARENT=$unpacked run_test "package/$(basename "$patch" .pd)" check_patch "$patch"
done
run_test package/sources builds_from_sources
run_test package/clone builds_from_clone
rm -rf "$elsewhere"
