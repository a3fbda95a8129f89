"""Speed of supersaw~est and supersaw~."""

import sys
from pathlib import Path

import numpy as np

import harness
import timing
from harness import RATE, report

sys.path.append(str(Path(__file__).resolve().parents[1] / "eval"))
from supersaw_cases import Case, even  # noqa: E402

ANALYSES = 20
NOTE, CHORD, LOW_CHORD = [57], [57, 61, 64, 68], [36, 40, 43, 47]
DIRECT_SUMS = harness.BUILD / "tests" / "supersaw-direct"


def sound_of(notes, voices, seconds=0.5):
    return Case(np.array(notes), even(voices, 0.25), seconds).sound()


def analysis_ms(flags, sound):
    def run(count):
        return timing.cpu_seconds(f"supersaw~est {flags}", seconds=0.01, arrays={"sound": sound},
                                  messages=[(0, "analyze sound")] * count)
    return 1000 * (run(ANALYSES + 1) - run(1)) / ANALYSES


def given(notes):
    return "-notes " + " ".join(map(str, notes))


def arrays():
    print("supersaw~est on half a second (ms): notes given, notes found, method paper")
    for name, notes, target in [("one note", NOTE, "5"), ("four notes", CHORD, "20"),
                                ("one low note", LOW_CHORD[:1], "5"),
                                ("four low notes", LOW_CHORD, "20")]:
        for voices in (7, 16):
            sound = sound_of(notes, voices)
            times = [analysis_ms(flags, sound)
                     for flags in (given(notes), "", given(notes) + " -method paper")]
            report(f"{name}, {voices} voices", " ".join(f"{ms:5.1f}" for ms in times),
                   f"{target} for fit")


def against_direct_sums():
    print("Against the paper's sums done directly, one note of 7 voices")
    sound = sound_of(NOTE, 7)
    direct_ms = float(harness.timed([DIRECT_SUMS])[0])
    report("direct sums (ms)", f"{direct_ms:.0f}")
    for method in ("fit", "paper"):
        ours_ms = analysis_ms(f"{given(NOTE)} -method {method}", sound)
        report(f"method {method}: times faster", f"{direct_ms / ours_ms:.0f}", "5")


def scaling():
    print("Ten times the work: ratio of CPU time")
    few, many = (timing.cpu_seconds(f"supersaw~ -voices {voices}", seconds=120)
                 for voices in (3, 30))
    report("supersaw~, 30 voices against 3", f"{many / few:.1f}", "10")
    report("supersaw~, each voice (ns a sample)", f"{1e9 * many / (120 * RATE * 30):.1f}")
    one, eight = (analysis_ms(given(notes), sound_of(notes, 7))
                  for notes in ([60], [60, 62, 63, 65, 66, 68, 69, 71]))
    report("supersaw~est, 8 notes against 1", f"{eight / one:.1f}", "8")


def block_costs():
    print("Block cost, 99.9th percentile")
    changes = ["window 1000", "method paper", "notes 57 61 64 68", "maxdetune 1", "bang",
               "window 300", "notes", "method fit", "reset"]
    for name, flags, notes, messages in [
            ("supersaw~est, always analysing a chord", "-every 1", CHORD, []),
            ("the same, with 2 s of a low chord", "-every 1 -window 2000", LOW_CHORD, []),
            ("the same, with settings changing", "-every 1", CHORD, changes)]:
        timed = [(step / 4, message) for step, message in enumerate(messages * 25)]
        cost = timing.block_cost(f"supersaw~est {flags}", [sound_of(notes, 16, 6)], timed)
        report(name, f"{cost:.1%}", "25%")
    changes = ["voices 32", "detune 1", "width 1", "seed 1", "voices 2", "offsets 0 0.1 0.4"]
    timed = [(step / 20, message) for step, message in enumerate(changes * 200)]
    report("supersaw~, with settings changing", f"{timing.block_cost('supersaw~', (), timed):.1%}",
           "25%")


def memory():
    print("Memory (kB): one instance, and growth over 30 s more")
    sound = [sound_of(CHORD, 7, 2)]
    for text, inputs in [("supersaw~est -every 500", sound), ("supersaw~", ())]:
        empty, = timing.meter(text, inputs, marks=(1,), copies=0)
        early, late = timing.meter(text, inputs, marks=(3, 33))
        report(text, f"{early.kilobytes - empty.kilobytes:.0f} "
                     f"{late.kilobytes - early.kilobytes:6.0f}", "no growth")


if __name__ == "__main__":
    for section in (arrays, against_direct_sums, scaling, block_costs, memory):
        section()
