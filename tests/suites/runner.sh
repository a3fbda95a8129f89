# shellcheck shell=bash
# The patch runner itself: each way that a patch can go wrong must get its verdict.

# gets_verdict VERDICT OBJECT SCRIPT
gets_verdict() {
    local folder output
    folder=$(mktemp -d)
    cat >"$folder/test.pd" <<PATCH
#N canvas 0 0 400 300 12;
#X obj 20 20 loadbang;
#X msg 20 60 ${3//,/ \\,};
#X obj 20 100 probe~;
#X obj 200 100 $2;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
#X connect 2 0 3 0;
PATCH
    output=$(PATCH_SECONDS=${seconds:-$PATCH_SECONDS} check_patch "$folder/test.pd") &&
        output+=$'\nverdict: passed'
    rm -rf "$folder"
    echo "$output"
    [[ $output == *"verdict: $1"* ]]
}

silence='record 10, peak 0 0 0'
run_test runner/passes gets_verdict passed float "$silence, error no method, to stray, done"
run_test runner/uncreated gets_verdict 'an object was not created' no-such-class "$silence, done"
run_test runner/stray-error gets_verdict 'unexpected error' float "$silence, to stray, done"
run_test runner/wrong-error gets_verdict 'unexpected error' float 'error other, to stray, done'
run_test runner/missing-error gets_verdict 'missing error' float 'error no method, done'
run_test runner/failed-check gets_verdict 'a check failed' float 'record 10, peak 0 1 2, done'
run_test runner/no-checks gets_verdict 'a check failed' float 'done'
run_test runner/no-pass-mark gets_verdict 'no pass mark' float "$silence, send pd quit"
seconds=1 run_test runner/time-out gets_verdict 'timed out' float "$silence"
