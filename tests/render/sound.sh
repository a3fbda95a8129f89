# shellcheck shell=bash disable=SC2154,SC2016
# What comes out. An effect at `mix 0` is a plain delay, so its render must equal its input.

case_lines_up_to_the_sample() {
    sounds make in.wav 44100 2 0.7 "$float_wav"
    for object in xsynth~ wshape~ 'grain~ -pitch 3' cellofy~ 'cellofy~ -mode studio'; do
        render -o out.wav "$object -mix 0" in.wav
        sounds within -130 out.wav in.wav
    done
}

case_reads_each_format_at_its_own_rate_and_channels() {
    while read -r name rate channels format; do
        sounds make "$name" "$rate" "$channels" 0.3 "$format"
        render -o out.wav 'wshape~ -mix 0' "$name"
        sounds within -130 out.wav "$name"
    done <<FILES
8-bit.wav 8000 1 0x10005
law.wav 11025 2 0x10010
five.wav 96000 5 0x130003
double.wav 192000 1 0x10007
in.aiff 22050 3 0x20002
in.flac 48000 2 $flac
in.ogg 44100 2 0x200060
in.mp3 44100 2 0x230082
FILES
}

case_writes_each_format() {
    sounds make in.wav 48000 2 0.5 "$float_wav"
    for name in out.aiff OUT.FLAC out.caf out.w64; do
        render -o "$name" 'wshape~ -mix 0' in.wav
        sounds within -120 "$name" in.wav
    done
    for name in out.ogg out.opus out.mp3; do
        render -o "$name" 'wshape~ -mix 0' in.wav
        sounds within -15 "$name" in.wav
    done
}

case_keeps_very_short_files() {
    for seconds in 0 0.0001 0.02; do
        sounds make in.wav 40000 1 "$seconds" "$float_wav"
        render -o out.wav 'cellofy~ -mode studio' in.wav
        [[ $(sounds facts out.wav) == "$(sounds facts in.wav)" ]]
    done
}

case_resamples_without_delay() {
    sounds make expected.wav 44100 2 0.5 "$float_wav"
    for rate in 8000 48000 96000; do
        sounds make in.wav $rate 2 0.5 "$float_wav"
        render -o out.wav -r 44100 'wshape~ -mix 0' in.wav
        sounds within -90 out.wav expected.wav
    done
}

case_resamples_the_second_input() {
    sounds make first.wav 44100 1 0.5 "$float_wav"
    sounds make second.wav 32000 1 0.5 "$float_wav"
    render -o expected.wav 'wshape~ -harmonics 0 1 -normalize 0' first.wav first.wav
    render -o out.wav 'wshape~ -harmonics 0 1 -normalize 0' first.wav second.wav
    sounds within -80 out.wav expected.wav
}

case_generators_take_a_length_and_a_frequency() {
    render -o saw.wav -d 0.5 'supersaw~ -voices 1' 330
    [[ $(sounds facts saw.wav) == '48000 2 24000' && $(sounds pitch saw.wav) == 330 ]]
    render -o bowl.wav -d 0.5 -r 44100 'terrain~ 200 -surface paraboloid -radius 1 0.5'
    [[ $(sounds facts bowl.wav) == '44100 1 22050' && $(sounds pitch bowl.wav) == 400 ]]
}

case_loads_arrays() {
    sounds make in.wav 44100 1 0.5 "$float_wav"
    render -o out.wav -d 1 -a tone=in.wav 'grain~ -array tone -pitch 12 -play'
    [[ $(sounds facts out.wav) == '44100 2 44100' ]]
    (($(sounds pitch out.wav) > 550 && $(sounds pitch out.wav) < 650))
}

case_warns_of_clipping() {
    sounds make in.wav 44100 1 0.2 "$float_wav"
    render -o out.flac 'wshape~ -harmonics 4 -normalize 0' in.wav 2>said
    grep 'warning.*clipped' said
    render -o out.flac 'wshape~ -mix 0' in.wav 2>said
    [[ $(grep -c warning said) == 0 ]]
}

# 6.0206 dB is a factor of two.
case_applies_a_gain() {
    sounds make in.wav 44100 1 0.2 "$float_wav"
    render -o half.wav -g -6.0206 'wshape~ -mix 0' in.wav
    sounds within -6 half.wav in.wav
    render -o back.wav -g 6.0206 'wshape~ -mix 0' half.wav
    sounds within -100 back.wav in.wav
    if sounds within -6.05 half.wav in.wav; then false; fi
}

case_file_names_stay_text() {
    sounds make in.wav 44100 1 0.1 "$float_wav"
    for name in 'a b' 'a,b' 'a; pd quit 3' "it's \"so\"" '$1 $HOME $(id)' 007 '音色' -o - 'a\b'; do
        mkdir "./$name.d"
        cp in.wav "./$name"
        render -o "./$name.d/$name.wav" 'wshape~ -mix 0' -- "$name"
        sounds within -130 "./$name.d/$name.wav" in.wav
    done
}

case_file_names_in_flags_stay_text() {
    printf '0 1 0\n1 5 2\n3 0 1\n' >plain.txt
    render -o expected.wav -d 0.1 'terrain~ -read plain.txt' 200
    cp plain.txt '$1; 音, x.txt'
    cp plain.txt 007
    for flag in '"$1; 音, x.txt"' '$1;\ 音,\ x.txt' 007; do
        render -o out.wav -d 0.1 "terrain~ -read $flag" 200
        cmp out.wav expected.wav
    done
}

case_names_a_new_output_and_never_an_old_one() {
    sounds make in.flac 44100 1 0.1 "$flac"
    [[ $(render xsynth~ in.flac in.flac) == in-xsynth.wav && -f in-xsynth.wav ]]
    refuses 2 'exists already' xsynth~ in.flac in.flac
}
