"""terrain~ beside Csound's wterrain2, its block cost while settings change, memory and loading."""

import tempfile
from pathlib import Path

import numpy as np

import csound_peer
import harness
import timing

SECONDS, COPIES = 10, 8
SINE = "-surface sine -ripple 2 -radius 1 0.5"


def cost(text, seconds=SECONDS, arrays=None):
    cpu = timing.cpu_seconds(f"terrain~ {text}", (), seconds, arrays=arrays, copies=COPIES)
    return 1e9 * cpu / (seconds * COPIES * harness.RATE)


def speed(arrays):
    peer = csound_peer.nanoseconds_per_sample(
        "aout wterrain2 1, 440, 0.5, 0.5, 0.5, 0.25, 0, 1, 1, 0, 0", SECONDS, COPIES,
        tables="gisine ftgen 1, 0, 4096, 10, 0, 0, 0, 1")
    harness.report("Csound wterrain2", f"{peer:.1f} ns")
    for label, ours, target in [
        ("sine terrain, 440 Hz", cost(f"440 {SINE}"), "1.5x"),
        ("sine terrain, 1760 Hz", cost(f"1760 {SINE}"), "1.5x"),
        ("sine terrain, 2500 Hz", cost(f"2500 {SINE}"), "1.5x"),
        ("grid of 128 by 128, 220 Hz", cost("220 -grid land 128", 3, arrays), ""),
        ("scanned, 220 Hz", cost("220 -surface scanned -drive 1", 3), ""),
    ]:
        harness.report(f"{label}: {ours:.1f} ns a sample", f"{peer / ours:.2f}x", target)


def block_cost(arrays):
    changes = ["orbit rose", "ripple 2", "surface scanned", "pluck", "radius 0.7 0.7",
               "waveform drawn", "morph 0.5", "grid small 32", "orbit lissajous", "slice drawn",
               "surface sine", "morph 0", "feedback 0.1", "ratio 1.5", "feedback 0", "ratio 1"]
    messages = [(step / 50, changes[step % len(changes)]) for step in range(3000)]
    share = timing.block_cost("terrain~", (), messages, arrays)
    harness.report("block cost, 50 changes a second", f"{share:.1%}", "25%")
    heaviest = ("terrain~ 5000 -orbit spiral -surface scanned -surface2 grid -grid land 128 "
                "-morph 0.5 -feedback 0.5 -spin 1 -drive 1")
    share = timing.meter(heaviest, marks=(3,), arrays=arrays)[0].mean
    harness.report("mean block cost with everything on", f"{share:.1%}")


def memory():
    kilobytes = timing.kilobytes_each("terrain~", copies=100)
    harness.report("memory of one object", f"{kilobytes:.0f} kB")


def loading():
    kilobytes_without = timing.meter("terrain~", marks=(1,))[0].kilobytes
    row = np.random.default_rng(1).integers(0, 65536, 4096)
    files = {"large.pgm": b"P5 4096 4096 65535\n" + row.astype(">u2").tobytes() * 4096,
             "large.csv": (",".join(f"{level / 10:.1f}" for level in row) + "\n").encode() * 4096}
    with tempfile.TemporaryDirectory(prefix="neiro-") as folder:
        for name, contents in files.items():
            (Path(folder) / name).write_bytes(contents)
            patch = harness.Patch()
            harness.build(patch, f"terrain~ -read {folder}/{name}")
            harness.report(f"reading {name}, 4096 by 4096", f"{patch.run(0)[1]:.2f} s")
        playing = timing.meter(f"terrain~ 55 -read {folder}/large.pgm -spin 1", marks=(1, 11))[1]
        harness.report("  block cost on it, at 55 Hz", f"{playing.percentile:.1%}", "25%")
        harness.report("  its memory", f"{(playing.kilobytes - kilobytes_without) / 1024:.0f} MB")


if __name__ == "__main__":
    print("terrain~")
    generator = np.random.default_rng(0)
    ARRAYS = {"land": generator.uniform(-1, 1, 128 * 128), "drawn": np.zeros(256),
              "small": generator.uniform(-1, 1, 32 * 32)}
    speed(ARRAYS)
    block_cost(ARRAYS)
    memory()
    loading()
