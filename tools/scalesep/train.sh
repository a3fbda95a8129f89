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

run scenes "$work/synthetic.bin" --count 6000 --seed 1
run train "$work/all.npy" "$work/synthetic.bin" --steps 7000 --rate 0.002 --cooling 0
run export "$work/all.npy" "$work/all.c"
