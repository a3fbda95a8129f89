#!/bin/sh
# Trains scalesep~'s network from nothing. Run it through `make scalesep-weights`.
set -eu
data=$1
work=$2
if [ ! -d "$data/freepats-guitar" ]; then
    echo "training needs DATA=<folder> with the recordings named in tools/scalesep/recordings.py" >&2
    exit 2
fi
export SCALESEP_TRAINER_LIBRARY="$work/trainer.so" PYTHONDONTWRITEBYTECODE=1 OMP_NUM_THREADS=1

run() {
    script=$1
    shift
    echo "$script $*"
    "$PYTHON" "$(dirname "$0")/$script.py" "$@"
}

# First on synthesised sound alone, so that every later model starts without having met a recording.
run scenes "$work/synthetic.bin" --count 6000 --seed 1
run train "$work/base.npy" "$work/synthetic.bin" --steps 20000 --rate 0.002 --cooling 0.6

run scenes "$work/drills.bin" --count 400 --drills 1200 --seed 5
seed=2
for family in piano guitar bowed; do
    run scenes "$work/$family.bin" --count 900 --drills 200 --seed $seed --family $family --data "$data"
    seed=$((seed + 1))
done

# Usage: refine NAME STEPS FILE FILE FILE FILE. At least half of the tracks stay synthesised.
refine() {
    run train "$work/$1.npy" --start "$work/base.npy" --steps "$2" --rate 0.0012 --seed 2 \
        "$work/synthetic.bin" "$work/synthetic.bin" "$work/synthetic.bin" "$work/drills.bin" \
        "$work/$3.bin" "$work/$4.bin" "$work/$5.bin" "$work/$6.bin"
    run export "$work/$1.npy" "$work/$1.c"
}

refine without-piano 5000 guitar guitar bowed drills
refine without-guitar 5000 piano piano bowed drills
refine without-bowed 5000 piano piano guitar drills
refine all 14000 piano piano guitar bowed
