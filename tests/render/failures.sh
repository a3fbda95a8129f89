# shellcheck shell=bash disable=SC2154
# What goes wrong. Each failure names its cause and leaves the folder as it was.

folder_state() {
    find . -type f -exec cksum {} + | sort
}

# refuses STATUS WORDS RENDER_ARGUMENT...
refuses() {
    local before said status=0
    before=$(folder_state)
    said=$(render "${@:3}" 2>&1) || status=$?
    [[ $status == "$1" && $said == *"$2"* && $(folder_state) == "$before" ]]
}

case_misuse_is_explained() {
    sounds make in.wav 44100 1 0.1 "$float_wav"
    render --help | grep '^Usage: neiro-render'
    refuses 2 'no object given'
    refuses 2 'there are: supersaw~est' -o out.wav 'osc~' in.wav
    refuses 2 'inside its quotes' -o out.wav cellofy~ -mode studio in.wav
    refuses 2 'needs a sound file' -o out.wav cellofy~
    refuses 2 'needs -d' -o out.wav supersaw~ 220
    refuses 2 'must be a number' -o out.wav -d soon supersaw~ 220
    refuses 2 'at most 1 input' -o out.wav cellofy~ in.wav in.wav
    refuses 2 'must end in .wav' -o out.mid cellofy~ in.wav
    refuses 2 'never closed' -o out.wav 'cellofy~ -read "a b' in.wav
    refuses 2 'is not a flag' -o out.wav 'cellofy~ studio' in.wav
}

case_failures_keep_the_old_output() {
    sounds make in.flac 44100 1 2 "$flac"
    head -c 20000 in.flac >cut.flac
    echo 'not a sound' >text.wav
    echo old >out.wav
    refuses 1 'No such file' -o out.wav wshape~ missing.wav
    refuses 1 'cannot read it as sound' -o out.wav wshape~ text.wav
    refuses 1 'cut short' -o out.wav wshape~ cut.flac
    refuses 1 'xsynth~: size 100: takes a power of two' -o out.wav 'xsynth~ -size 100' in.flac
    refuses 1 'no such array' -o out.wav 'xsynth~ -response nothing' in.flac
    refuses 1 'cannot write' -o no/such/folder.wav wshape~ in.flac
    refuses 1 'this format cannot hold' -o out.mp3 -r 96000 wshape~ in.flac
    PD=no-such-pd refuses 1 'cannot find Pd' -o out.wav wshape~ in.flac
    PD=false refuses 1 'Pd stopped' -o out.wav wshape~ in.flac
}

case_a_full_disk_is_noticed() {
    sounds make in.wav 44100 2 4 "$float_wav"
    set +x
    ulimit -f 4
    for name in out.wav out.flac out.ogg out.mp3; do
        refuses 1 'File too large' -o $name wshape~ in.wav
    done
}

case_the_input_is_never_the_output() {
    sounds make in.wav 44100 1 0.1 "$float_wav"
    ln -s in.wav link.wav
    ln in.wav twin.wav
    for name in in.wav ./in.wav link.wav twin.wav; do
        refuses 2 'also an input' -o $name wshape~ in.wav
    done
}

case_an_interrupt_leaves_nothing() {
    local process status
    for signal in INT TERM; do
        LD_PRELOAD=$sanitizer_runtime "$built/neiro/neiro-render" -o out.flac -d 100000 supersaw~ 220 &
        process=$!
        for _ in $(seq 400); do
            [[ -z $(find . -type f -size +8) ]] || break
            sleep 0.05
        done
        kill -s $signal $process
        status=0
        wait $process || status=$?
        [[ $(kill -l $status) == "$signal" && -z $(ls -A) ]]
    done
}
