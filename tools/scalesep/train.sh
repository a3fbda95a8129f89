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
for seed in 1 2 3 5; do
    run scenes "$work/synthetic-$seed.bin" --count 1050 --seed $seed
done
run scenes "$work/drills.bin" --count 0 --drills 1000 --seed 4
run train "$work/rough.npy" "$work"/synthetic-[123].bin --steps 8000 --rate 0.003 --cooling 0
run train "$work/base.npy" "$work"/synthetic-[1235].bin "$work/drills.bin" \
    --start "$work/rough.npy" --steps 16000 --rate 0.002 --cooling 0 --seed 2

seed=6
for family in piano guitar bowed; do
    run scenes "$work/$family.bin" --count 750 --drills 200 --seed $seed --family $family --data "$data"
    seed=$((seed + 1))
done

# Usage: refine NAME STEPS FAMILY... Most of the tracks stay synthesised.
refine() {
    name=$1
    steps=$2
    shift 2
    for family; do
        shift
        set -- "$@" "$work/$family.bin"
    done
    run train "$work/$name.npy" "$work"/synthetic-[1235].bin "$work/drills.bin" "$@" \
        --start "$work/base.npy" --steps "$steps" --rate 0.0016 --seed 3
    run export "$work/$name.npy" "$work/$name.c"
}

refine without-piano 8000 guitar guitar bowed
refine without-guitar 8000 piano piano bowed
refine without-bowed 8000 piano piano guitar
refine all 28000 piano piano guitar bowed
