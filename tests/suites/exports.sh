# shellcheck shell=bash
# Pd loads externals into one namespace, so each binary may export only its setup function.

exports_setup_alone() {
    local name=$1 setup exported
    if [[ $name == *~?* ]]; then
        setup=setup_${name//\~/0x7e}
    else
        setup=${name/%\~/_tilde}_setup
    fi
    exported=$(nm -D --defined-only "$BUILD/neiro/$name.pd_linux" | awk '{ print $3 }')
    echo "$exported"
    [[ $exported == "$setup" ]]
}

for wrapper in externals/*.c; do
    class=$(basename "$wrapper" .c)
    run_test "exports/$class" exports_setup_alone "$class"
done
