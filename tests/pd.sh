# shellcheck shell=bash
# Running Pd for a test and judging what it printed. Source this from the project's root.

: "${BUILD:=build}" "${PD:=pd}" "${PATCH_SECONDS:=120}"

# Pd itself is not built with the sanitizers, so their runtime is loaded ahead of it. Pd quits
# without freeing anything, which rules out the leak check here.
sanitizer_runtime=
if [[ ${SANITIZE:-} == *address* ]]; then
    sanitizer_runtime=$(${CC:-cc} -print-file-name=libasan.so)
fi

# with_runtime COMMAND...: for Pd, and for programs that start it. PRELOAD replaces the runtime.
with_runtime() {
    timeout --kill-after=2 "$PATCH_SECONDS" env "LD_PRELOAD=${PRELOAD:-$sanitizer_runtime}" \
        ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:verify_asan_link_order=0 "$@"
}

# batch_pd PD_ARGUMENT...
batch_pd() {
    with_runtime "$PD" -noprefs -nostdpath -nogui -batch -nosound -nomidi -nrt -r 44100 \
        -path "${LIBRARY_PARENT:-$BUILD}" -path "$BUILD/tests" "$@" 2>&1 </dev/null
}

# Reads Pd's output. Each error must have been announced by the probe, each announced error must
# come, and the pass mark must be there.
judge_output() {
    awk '
        { print }
        /^PROBE EXPECTS / { expected[++announced] = substr($0, 15); next }
        /^PROBE PASSED/ { passed = 1; next }
        /^PROBE / { if ($2 ~ /^FAILED/) problem = "a check failed"; next }
        /you might be able to track this down/ { next }
        /couldn.t create/ { problem = "an object was not created"; next }
        /^error|connection failed|^warning/ {
            if (met < announced && index($0, expected[met + 1])) met++
            else if (!problem) problem = "unexpected error"
        }
        END {
            if (!problem && met < announced) problem = "missing error: " expected[met + 1]
            if (!problem && !passed) problem = "no pass mark"
            if (problem) { print "verdict: " problem; exit 1 }
        }'
}

# check_pd PD_ARGUMENT...
check_pd() {
    local output status=0
    output=$(batch_pd "$@") || status=$?
    if ((status == 124 || status == 137)); then
        printf '%s\nverdict: timed out\n' "$output"
        return 1
    fi
    judge_output <<<"$output" || return 1
    ((status == 0)) || { echo "verdict: Pd exited with status $status" && return 1; }
}

# check_patch PATCH. It runs on a copy of its folder, so that it may write files beside itself.
check_patch() {
    local folder status=0
    folder=$(mktemp -d)
    cp -R "$(dirname "$1")/." "$folder"
    check_pd -open "$folder/$(basename "$1")" || status=1
    rm -rf "$folder"
    return $status
}
