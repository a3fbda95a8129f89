# shellcheck shell=bash disable=SC2154
# Tables and MIDI files, and the demo that shows them.

case_estimates_are_a_table() {
    render -o five.wav -d 1 'supersaw~ -voices 5 -detune 0.3' 440
    render -o three.flac -d 1 -r 96000 'supersaw~ -voices 3 -detune 0.2' 220
    sounds make empty.wav 44100 1 0 "$float_wav"
    render supersaw~est five.wav three.flac empty.wav >table
    [[ $(awk -F '\t' '{ printf "%s %s %.2f %.0f, ", $1, $3, $4, $6 }' table) == \
        'file voices 0.00 0, five.wav 5 0.30 69, three.flac 3 0.20 57, empty.wav none 0.00 0, ' ]]
    render 'supersaw~est -window 300 -every 300' five.wav >table
    (($(cut -f 3 table | grep -cx 5) >= 2))
}

# The notes are those that tools/demo/compose.c writes.
piano_notes='48 48 50 53 55 57 59 60 62 64'

case_notes_become_a_midi_file() {
    local bytes
    "$built/tools/compose" .
    render -o notes.mid scalesep~ piano.wav
    bytes=$(od -An -v -tu1 notes.mid | xargs)
    [[ $bytes == '77 84 104 100 0 0 0 6 0 0 0 1 1 244 77 84 114 107 '*' 255 47 0' ]]
    # Walks the track: prints each note-on, and fails on a wrong length or a hanging note.
    awk '{
        if ($21 * 256 + $22 != NF - 22) exit 1
        for (at = 30; at <= NF; at += 3) {
            for (wait = 0; $at >= 128; at++) wait = (wait + $at - 128) * 128
            ticks += wait + $at
            at++
            if ($at == 144) { print $(at + 1), ticks; sounding++ }
            if ($at == 128) sounding--
        }
        exit sounding != 0
    }' <<<"$bytes" >heard
    [[ $(cut -d ' ' -f 1 heard | sort -n | xargs) == "$piano_notes" ]]
    read -r _ first_ms <heard
    ((first_ms >= 200 && first_ms <= 300))
}

case_the_demo_finds_what_it_played() {
    with_runtime sh "$project/tools/demo/demo.sh" "$built" demo >said
    grep '7 voices, detune 0.2\(49\|50\)' said
    [[ $(tail -n +2 demo/scalesep.tsv | cut -f 3 | sort -n | xargs) == "$piano_notes" ]]
    for name in supersaw xsynth scalesep wshape grain terrain cellofy; do
        [[ $(sounds facts "demo/$name.wav") == '44100 '[12]' 264600' ]]
    done
}
