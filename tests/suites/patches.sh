# shellcheck shell=bash
# The test patches, in the real Pd.

for patch in tests/patches/*.pd; do
    run_test "patches/$(basename "$patch" .pd)" check_patch "$patch"
done
