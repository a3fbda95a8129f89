#!/bin/sh
# Renders a short piece through each object. DEMO_INPUT names a recording to use in place of the
# synthesised ones.
# Usage: demo.sh BUILD_FOLDER OUTPUT_FOLDER
set -eu

build=$1
folder=$2
render=$build/neiro/neiro-render
input=${DEMO_INPUT:-}
case $input in \~/*) input=$HOME/${input#\~/} ;; esac

if [ -n "$input" ] && [ ! -f "$input" ]; then
    printf 'make demo: IN=%s: no such file\n' "$input" >&2
    exit 1
fi
mkdir -p "$folder/sources"
if [ -n "$input" ] && [ -n "$(find -L "$folder" -type f -samefile "$input")" ]; then
    # The demo is about to replace that very file, so it works from a copy that it never replaces.
    copy=$(mktemp -d "$folder/sources/kept-XXXXXX")
    cp -- "$input" "$copy"
    input=$copy/$(basename -- "$input")
    printf 'Your file is in the demo folder, so a copy is kept as %s\n' "$input"
fi
"$build/tools/compose" "$folder/sources"
viola=${input:-$folder/sources/viola.wav}
piano=${input:-$folder/sources/piano.wav}
voice=${input:-$folder/sources/voice.wav}

# piece FILE CAPTION RENDER_ARGUMENT...
piece() {
    file=$folder/$1
    printf '  %-28s %s\n' "$file" "$2"
    shift 2
    "$render" -o "$file" "$@"
}

echo "Rendering with Pd:"
piece supersaw.wav '7 voices, detuned by 0.25 semitones' \
    -r 44100 -d 6 'supersaw~ -voices 7 -detune 0.25' 220
piece cellofy.wav 'an octave down, as a cello' -g -1 'cellofy~ -mode studio' -- "$viola"
if [ -n "$input" ]; then
    piece xsynth.wav 'your sound, filtered by sung vowels' \
        'xsynth~ -method cepstrum' -- "$input" "$folder/sources/voice.wav"
else
    piece xsynth.wav 'the SuperSaw, singing vowels' \
        'xsynth~ -method cepstrum' -- "$folder/supersaw.wav" "$voice"
fi
piece wshape.wav 'brightened by odd harmonics' \
    -g -6 'wshape~ -harmonics 1 0 0.5 0 0.3' -- "$viola"
piece grain.wav 'a cloud of grains, a fifth up' \
    -g -3 'grain~ -pitch 7 -length 120 -density 40 -positionspread 200' -- "$viola"
piece terrain.wav 'an orbit over the sine terrain' \
    -r 44100 -d 6 -g -12 'terrain~ -surface sine -ratio 1.003' 110
piece scalesep.mid 'the notes that were heard' 'scalesep~' -- "$piano"

printf '\nscalesep~ heard, in %s:\n' "$piano"
"$render" 'scalesep~' -- "$piano" >"$folder/scalesep.tsv"
awk 'NR <= 31 { print "  " $0 } END { if (NR > 31) print "  and " NR - 31 " more" }' \
    "$folder/scalesep.tsv"

# The first note is separated from the rest.
note=$(awk 'NR == 2 { print $3 }' "$folder/scalesep.tsv")
echo
piece scalesep.wav "MIDI note ${note:-60} alone" "scalesep~ -select ${note:-60}" -- "$piano"

printf '\nsupersaw~est found:\n'
"$render" 'supersaw~est' -- "$folder/supersaw.wav" ${input:+"$input"} >"$folder/supersaw.tsv"
awk -F '\t' 'NR > 1 {
    if ($3 == "none") print "  " $1 ": no SuperSaw"
    else print "  " $1 ": " $3 " voices, detune " $4 ", on MIDI " $6 ", confidence " $5
}' "$folder/supersaw.tsv"
