#!/usr/bin/env bash
# Runs the suites in tests/suites/ (or those named), and ends with "N passed, N failed".
# A suite is a file of `run_test NAME COMMAND...` calls. ONLY keeps the names that contain it.
set -u
shopt -s nullglob
source tests/pd.sh

passed=0
failed=0

is_selected() {
    [[ $1 == *"${ONLY:-}"* ]]
}

run_test() {
    local name=$1 output
    shift
    is_selected "$name" || return 0
    if output=$("$@" 2>&1); then
        passed=$((passed + 1))
        echo "ok    $name"
    else
        failed=$((failed + 1))
        echo "FAIL  $name"
        tail -n 60 <<<"$output" | sed 's/^/      /'
    fi
}

if (($# == 0)); then
    suites=(tests/suites/*.sh)
else
    suites=("${@/#/tests/suites/}")
    suites=("${suites[@]/%/.sh}")
fi
for suite in "${suites[@]}"; do
    # shellcheck source=/dev/null
    source "$suite"
done

echo "$passed passed, $failed failed"
((failed == 0 && passed > 0))
