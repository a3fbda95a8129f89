# shellcheck shell=bash
# The reliability trials of tests/externals/stage/ on every subject, and the help patches and
# abstractions. TRIAL keeps the trials whose name contains it.

stage_build=$(realpath "$BUILD")
stage_folder=$(mktemp -d)

# stage MESSAGE. Pd runs in a scratch folder, with its allocations watched.
stage() {
    local preload="$stage_folder/allocations.so ${sanitizer_runtime:-}"
    ln -sf "$stage_build/tests/allocations.pd_linux" "$stage_folder/allocations.so"
    ln -sfn "$stage_build/neiro" "$stage_folder/installed"
    (cd "$stage_folder" && BUILD=$stage_build PRELOAD=$preload PATCH_SECONDS=1200 \
        batch_pd -lib stage -send "stage $1")
}

# tally LABEL OUTPUT
tally() {
    local good bad
    good=$(grep -c '^ok ' <<<"$2")
    bad=$(grep -c '^FAIL ' <<<"$2")
    grep -qx finished <<<"$2" || bad=$((bad + 1))
    passed=$((passed + good))
    failed=$((failed + bad))
    if ((bad == 0)); then
        echo "ok    $1 ($good trials)"
    else
        echo "FAIL  $1 (after $(grep '^ok ' <<<"$2" | tail -n 1))"
        grep -v '^ok ' <<<"$2" | cut -c 1-700 | head -n 80 | sed 's/^/      /'
    fi
}

is_a_subject() {
    grep -q " $1\$" <<<"$stage_subjects"
}

stage_subjects=$(stage subjects)
while read -r subject _; do
    is_selected "stage/$subject" || continue
    # The plain path goes first, and leaves its sound for the other two to match.
    rm -f "$stage_folder/plain.raw"
    output=$(NEIRO_SIMD=plain stage "run $subject vector-paths" | grep -vx finished
        NEIRO_SIMD=base stage "run $subject vector-paths" | grep -vx finished
        stage "run $subject ${TRIAL:-}")
    tally "stage/$subject" "$output"
done <<<"$stage_subjects"

for wrapper in externals/*.c; do
    class=$(basename "$wrapper" .c)
    run_test "stage-table/$class" is_a_subject "$class"
done
for source_file in externals/*.c abstractions/*.pd; do
    name=$(basename "${source_file%.*}")
    run_test "has-help/$name" test -f "help/$name-help.pd"
    run_test "in-overview/$name" grep -q " $name-help.pd;" help/neiro-overview.pd
done

checks_out() {
    local output
    output=$(stage "patch installed $1")
    echo "$output"
    grep -q '^ok ' <<<"$output"
}

for patch in help/*.pd abstractions/*.pd; do
    run_test "${patch%.pd}" checks_out "$(basename "$patch")"
done
rm -rf "$stage_folder"
