# shellcheck shell=bash
# neiro-render, the recipes of docs/batch.md and the demo. The cases are in tests/render/.

project=$PWD
built=$(realpath "$BUILD")

render() {
    with_runtime "$built/neiro/neiro-render" "$@"
}

sounds() {
    "$built/tests/sounds" "$@"
}

# libsndfile's numbers for the formats.
# shellcheck disable=SC2034 # the cases use them
float_wav=0x10006 flac=0x170003

# Each case runs in an empty folder, and stops at the first command that fails.
in_scratch_folder() {
    local folder status
    folder=$(mktemp -d)
    (
        cd "$folder" || exit
        set -ex
        "$1"
    )
    status=$?
    rm -rf "$folder"
    return $status
}

# Not by run_test alone: bash ignores `set -e` inside a condition.
run_case() {
    local output status
    is_selected "render/${1#case_}" || return 0
    output=$(in_scratch_folder "$1" 2>&1)
    status=$?
    run_test "render/${1#case_}" replay "$output" $status
}

replay() {
    echo "$1"
    return "$2"
}

for cases in "$project"/tests/render/*.sh; do
    # shellcheck source=/dev/null
    source "$cases"
done
for name in $(compgen -A function case_); do
    run_case "$name"
done
