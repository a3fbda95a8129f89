# shellcheck shell=bash disable=SC2154
# The recipes of docs/batch.md, run as they are printed.

# The first block of code under a heading.
recipe() {
    awk -v heading="## $1" '$0 == heading { found = 1 }
        found && /^```/ { if (inside) exit; inside = 1; next }
        inside' "$project/docs/batch.md"
}

make_takes() {
    mkdir -p 'takes/day 2' .parallel
    sounds make 'takes/a; b.flac' 44100 1 0.3 "$flac"
    sounds make 'takes/day 2/音.flac' 44100 1 0.3 "$flac"
}

run_script() {
    HOME=$PWD PATH=$built/neiro:$PATH with_runtime bash "$@"
}

case_the_parallel_recipe_resumes() {
    make_takes
    recipe 'A folder, with GNU parallel' >recipe.sh
    echo broken >takes/c.flac
    if run_script recipe.sh; then false; fi
    [[ $(sounds pitch 'cello/day 2/音.wav') == 150 && ! -e cello/c.wav ]]
    echo 'done before' >'cello/a; b.wav'
    cp 'takes/a; b.flac' takes/c.flac
    run_script recipe.sh
    [[ $(sounds pitch cello/c.wav) == 150 && $(cat 'cello/a; b.wav') == 'done before' ]]
}

# Slurm itself is not run: its part is played by setting the variables that it would.
case_the_slurm_script_shares_out_the_files() {
    make_takes
    recipe 'Many machines, with Slurm' >array.sh
    find takes -name '*.flac' -printf '%P\n' | sort >takes.txt
    SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_COUNT=2 run_script array.sh
    [[ $(find cello -type f | wc -l) == 1 ]]
    SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_COUNT=2 run_script array.sh
    [[ $(find cello -type f | wc -l) == 2 ]]
}

case_the_plain_patch_matches_the_renderer() {
    sounds make in.wav 44100 1 0.5 "$float_wav"
    cp "$project/docs/batch.pd" .
    recipe 'Your own patch' | sed "s|-path [^ ]*|-path '$built'|" >recipe.sh
    run_script recipe.sh
    render -o expected.wav 'cellofy~ -mode studio' in.wav
    sounds within -100 out.wav expected.wav
}
