"""wshape~ beside Csound's chebyshevpoly, its block cost while settings change, and its memory."""

import numpy as np

import csound_peer
import harness
import timing

SECONDS, COPIES = 100, 8
TONE, SWEEP = "osc~ 440", "phasor~ 0.7"


def weights(order, tilt=1):
    return [f"{harmonic ** -tilt:.5f}" for harmonic in range(1, order + 1)]


def cost(flags, inputs=(TONE,), seconds=SECONDS, arrays=None):
    cpu = timing.cpu_seconds(f"wshape~ {flags}", inputs, seconds, arrays=arrays, copies=COPIES)
    return 1e9 * cpu / (seconds * COPIES * harness.RATE)


def main():
    print("wshape~")
    peer = csound_peer.nanoseconds_per_sample(
        f"aout chebyshevpoly ain, 0, {', '.join(weights(16))}", SECONDS, COPIES,
        before="ain oscili 1, 440")
    harness.report("Csound chebyshevpoly, 16 terms", f"{peer:.1f} ns")
    sixteen = "-harmonics " + " ".join(weights(16))
    clip = {"clip": np.clip(np.linspace(-2, 2, 1025), -1, 1)}
    for label, ours, target in [
        ("16 harmonics, antialias 0", cost(sixteen + " -antialias 0"), "4x"),
        ("  and dcblock 0, as the peer", cost(sixteen + " -antialias 0 -dcblock 0"), ""),
        ("16 harmonics", cost(sixteen), "1x"),
        ("  at 1760 Hz", cost(sixteen, ("osc~ 1760",), 20), "1x"),
        ("  at 5000 Hz", cost(sixteen, ("osc~ 5000",), 20), "1x"),
        ("16 harmonics, moving index", cost(sixteen, (TONE, SWEEP), 10), ""),
        ("64 harmonics", cost("-harmonics " + " ".join(weights(64)), seconds=4), ""),
        ("hard clip in a table", cost("-table clip", seconds=4, arrays=clip), ""),
    ]:
        harness.report(f"{label}: {ours:.1f} ns a sample", f"{peer / ours:.2f}x", target)

    changes = ["harmonics " + " ".join(weights(64)), "table clip", "normalize 0", "spectrum 0.5",
               "curve drawn", "harmonics " + " ".join(weights(16, 2)), "antialias 0", "normalize 1",
               "antialias 1"]
    messages = [(step / 50, changes[step % len(changes)]) for step in range(3000)]
    share = timing.block_cost("wshape~", (TONE, SWEEP), messages, {**clip, "drawn": np.zeros(256)})
    harness.report("block cost, 50 changes a second", f"{share:.1%}", "25%")
    kilobytes = timing.kilobytes_each("wshape~", (TONE,), copies=100)
    harness.report("memory of one object", f"{kilobytes:.0f} kB")


if __name__ == "__main__":
    main()
