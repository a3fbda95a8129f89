"""xsynth~ beside FFTease, and its block cost while settings change."""

import itertools

import numpy as np

import harness
import timing

SECONDS = 30
PEER = "fftease/cross~ 2048 4"
VARIANTS = ("-method crossfade", "-whiten 1", "-method lpc", "-method cepstrum", "-phase minimum",
            "-method lpc -phase minimum")
CHANGES_PER_SECOND = 20
BLOCK_TARGET = "25%"


def inputs():
    """A saw and noise: a filter sound that never stands still."""
    return ["phasor~ 110", 0.1 * np.random.default_rng(1).standard_normal(harness.RATE)]


def speed():
    peer = timing.cpu_seconds(PEER, inputs(), 2 * SECONDS) / 2
    harness.report(PEER, f"{SECONDS / peer:.0f}x real time")
    for flags in ("", *VARIANTS):
        ours = timing.cpu_seconds(f"xsynth~ {flags}", inputs(), SECONDS, copies=2) / 2
        harness.report(f"xsynth~ {flags or 'at its defaults'}, against that", f"{peer / ours:.1f}x",
                       "" if flags else "4x")


def in_turn(*messages):
    times = np.arange(1, 60 * CHANGES_PER_SECOND) / CHANGES_PER_SECOND
    return list(zip(times, itertools.cycle(messages)))


def block_costs():
    sizes = [f"size {size}" for size in (64, 16384, 512, 4096, 128, 8192, 2048, 256, 1024)]
    methods = [f"method {name}" for name in ("lpc", "crossfade", "cepstrum", "linear")]
    others = ["whiten 1", "formant 5", "amount 0.5", "order 256", "freeze 1", "response curve",
              "mix 0.5", "normalize 0", "whiten 0", "formant 0", "amount 1", "order 128",
              "freeze 0", "response", "mix 1", "normalize 1"]
    everything = [*sizes, *methods, *others, "phase minimum", "phase linear"]
    shuffled = np.random.default_rng(1).choice(everything, 60 * CHANGES_PER_SECOND)
    cases = [("at its defaults", "", []),
             ("size changing", "", in_turn(*sizes)),
             ("method changing", "", in_turn(*methods)),
             ("the other settings changing", "", in_turn(*others)),
             ("everything changing", "", in_turn(*shuffled)),
             ("size 64, lpc, minimum phase", "-size 64 -method lpc -phase minimum", []),
             ("size 16384, lpc, minimum phase", "-size 16384 -method lpc -phase minimum", [])]
    for label, flags, messages in cases:
        cost = timing.block_cost(f"xsynth~ {flags}", inputs(), messages,
                                 {"curve": np.linspace(1, 0, 1025)})
        harness.report(f"block cost, {label}", f"{cost:.1%}", BLOCK_TARGET)


if __name__ == "__main__":
    speed()
    block_costs()
