"""The share of one core that scalesep~ takes at 48 kHz, and its block cost. It has no peer."""

import numpy as np

import timing
from harness import report

SECONDS = 30
SELECTION = "48 52 55 60"


def music():
    """Four seconds of decaying four-note chords."""
    random, times = np.random.default_rng(1), np.arange(timing.STAGE_RATE // 2) / timing.STAGE_RATE
    return np.concatenate([
        sum(0.05 / number * np.exp(-3 * times) * np.sin(2 * np.pi * number * hz * times)
            for hz in 440 * 2 ** (random.integers(-29, 15, 4) / 12) for number in range(1, 12))
        for _ in range(8)])


def changes():
    """Every setting in turn, ten messages a second."""
    turn = ["select 60", "tuning 442", "range 21 108", "filter parallel", "harmonics 12",
            "detector product", "bandwidth 8", "filter fraccomb", "detector model", "harmonics 0",
            "filter adaptive", f"select {SELECTION}", "tuning 440", "threshold 0.6", "reset",
            "range 36 96", "bandwidth 0", "levels levels", "select"]
    return [(0.1 * (step + 1), turn[step % len(turn)]) for step in range(590)]


def main():
    print("scalesep~")
    sound = [music()]
    for flags, target in (("", "2%"), ("-range 21 108", "3%"), ("-range 60 67", ""),
                          (f"-select {SELECTION}", "3%"), ("-detector product", "")):
        cpu = timing.cpu_seconds(f"scalesep~ {flags}", sound, SECONDS, rate=timing.STAGE_RATE)
        report(f"share of a core {flags}", f"{cpu / SECONDS:.2%}", target)
    cost = timing.block_cost(f"scalesep~ -select {SELECTION}", sound)
    report("block cost while separating", f"{cost:.1%}", "25%")
    cost = timing.block_cost("scalesep~", sound, changes(), {"levels": np.zeros(88)})
    report("block cost while settings change", f"{cost:.1%}", "25%")
    empty = timing.meter("abs~", sound, marks=(1,))[0]
    early, late = timing.meter(f"scalesep~ -select {SELECTION}", sound, marks=(10, 120))
    report("memory after 10 s", f"{early.kilobytes - empty.kilobytes:.0f} kB")
    report("its growth by 120 s", f"{late.kilobytes - early.kilobytes:.0f} kB", "0")


if __name__ == "__main__":
    main()
