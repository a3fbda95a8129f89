"""What every object must show on stage: block cost, cost of copies, cost of tails, flat memory."""

import os

import numpy as np

import harness
import timing

RATE = timing.STAGE_RATE
SOUND_SECONDS = 4
HOUR_SECONDS = float(os.environ.get("HOUR_SECONDS", 3600))


def plucked_chords(pitches):
    """A chord of detuned saws each half second."""
    time = np.arange(RATE // 2) / RATE
    chords = []
    for root in np.resize(pitches, 2 * SOUND_SECONDS):
        hz = 440 * 2 ** ((root + np.add.outer([0, 4, 7], [-0.2, 0, 0.2]).ravel() - 69) / 12)
        saws = sum(np.sin(2 * np.pi * k * np.outer(hz, time) + k).sum(axis=0) / k
                   for k in range(1, 20))
        chords.append(0.03 * saws * np.exp(-4 * time) * np.minimum(1, 100 * time[::-1]))
    return np.concatenate(chords)


FIRST, SECOND = plucked_chords([57, 60, 53, 55]), plucked_chords([45, 50])
SUBJECTS = [
    ("supersaw~est -every 500", [FIRST]), ("supersaw~", [220]), ("xsynth~", [FIRST, SECOND]),
    ("scalesep~", [FIRST]), ("wshape~", [FIRST]), ("grain~", [FIRST]), ("terrain~", [220]),
    ("cellofy~", [FIRST]), ("cellofy~ -mode studio", [FIRST]),
]


def tail_ratio(text, inputs):
    """The dearest stretch of the silence after a sound, against the sound."""
    if np.isscalar(inputs[0]):
        return None
    marks = [SOUND_SECONDS * step for step in range(1, 6)]
    padded = [np.concatenate([signal, np.zeros(marks[-1] * RATE)]) for signal in inputs]
    runs = [[stretch.mean for stretch in timing.meter(text, padded, marks)]
            for _ in range(timing.REPEATS)]
    sound, *tail = np.min(runs, axis=0)
    return max(tail) / sound


def copies_ratio(text, inputs):
    """Forty copies against four, once they are made and running."""
    def cost(copies):
        return min(timing.meter(text, inputs, (1, 1 + SOUND_SECONDS), copies=copies)[1].mean
                   for _ in range(timing.REPEATS))
    empty = cost(0)
    return (cost(40) - empty) / (cost(4) - empty)


def main():
    print(f"Every object at {RATE} Hz, without flush-to-zero")
    print(f"  {'':<26}{'mean':>7}{'block cost':>12}{'10x copies':>12}{'tail':>7}"
          f"{'memory':>11}{'growth':>9}")
    empty = timing.meter("abs~", [FIRST], marks=(1,))[0]
    for text, inputs in SUBJECTS:
        minute, hour = timing.meter(text, inputs, marks=(60, max(61, HOUR_SECONDS)))
        tail = tail_ratio(text, inputs)
        arrays = (len(inputs) - 1 - np.isscalar(inputs[0])) * len(FIRST) * 8 / 1024
        print(f"  {text:<26}{minute.mean:>7.2%}{minute.percentile:>12.1%}"
              f"{copies_ratio(text, inputs):>11.1f}x{f'{tail:.2f}' if tail else '-':>7}"
              f"{(minute.kilobytes - empty.kilobytes - arrays) / 1024:>8.1f} MB"
              f"{hour.kilobytes - minute.kilobytes:>6.0f} kB", flush=True)
    print(f"  Targets: block cost 25%, copies 10x, tail 1, no growth over {HOUR_SECONDS:.0f} s."
          f" A block is {harness.PD_BLOCK} samples.")


if __name__ == "__main__":
    main()
