# shellcheck shell=bash
# The cmocka programs, on each of VECTOR_PATHS (best, avx2, base, plain). Each case counts as a test.

run_core_program() {
    local name=$1 path=$2 output status=0 cases failures
    # shellcheck disable=SC2086 # the emulator is a command with arguments
    output=$(NEIRO_SIMD=$path timeout 1200 ${EMULATOR:-} "$BUILD/tests/$name" 2>&1) || status=$?
    cases=$(grep -c '^\[       OK \]' <<<"$output")
    passed=$((passed + cases))
    if ((status == 0 && cases > 0)); then
        echo "ok    core/$name, $path path ($cases cases)"
    else
        failures=$(sed -n 's/^ *\([0-9][0-9]*\) FAILED TEST(S)/\1/p' <<<"$output" | tail -n 1)
        failed=$((failed + ${failures:-1}))
        echo "FAIL  core/$name, $path path"
        grep -v '^\[ RUN      \]\|^\[       OK \]' <<<"$output" | tail -n 60 | sed 's/^/      /'
    fi
}

for source_file in tests/core/test_*.c; do
    program=$(basename "$source_file" .c)
    for vector_path in ${VECTOR_PATHS:-best}; do
        if is_selected "$program"; then
            run_core_program "$program" "$vector_path"
        fi
    done
done
