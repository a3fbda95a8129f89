"""Note detection and separation by scalesep~.

The built-in weights have met the single notes and drums in DATA. Figures that count come from
poly-piano, which nothing is trained on, and from the weights in tools/scalesep/left-out, which
were each trained without one family of instruments.
"""

import matplotlib.pyplot as plt
import numpy as np

import harness
import scalesep_cases as cases
import scalesep_notes as notes
import scalesep_separation as separation
from harness import RATE, report

CHORD_SEED, CHORDS = 2026, 200  # five times the usual 40, to steady the figure
FOLDERS = {"piano": "upright-kw-piano", "guitar": "freepats-guitar", "bowed": "karoryfer-cello"}
DRUMS = {"piano": ["drum-loops/loop_breakbeat", "sms-clips/mridangam"],
         "guitar": ["drum-loops/loop_compus", "drum-loops/loop_tabla"],
         "bowed": ["drum-loops/loop_safari", "sms-clips/bendir"]}

# At their default threshold the paper's detectors mostly answer after the 100 ms that count.
DETECTORS = ("level", "level -threshold 0.2", "product", "product -threshold 0.2", "model")


def detectors(name, sound, played, kinds=DETECTORS):
    for kind in kinds:
        sent = notes.heard(sound, f"-detector {kind}")
        report(f"{name}, detector {kind}", str(notes.score(sent, played)),
               "F1 0.80" if kind == "model" else "")
    return sent


def draw_notes(played, sent):
    figure, axes = plt.subplots(figsize=(8, 3), layout="constrained")
    for onset, pitch, seconds in played:
        axes.plot([onset, onset + seconds], [pitch, pitch], color="0.75", lw=4,
                  solid_capstyle="butt")
    axes.plot([time for time, _, _ in sent], [pitch for _, pitch, _ in sent], "r|", ms=7)
    axes.set(xlim=(0, 12), xlabel="seconds", ylabel="MIDI pitch",
             title="Mozart, K. 265: keys held (grey) and note-ons as they leave the outlet (red)")
    figure.savefig(harness.plot_path("scalesep-notes.png"), dpi=80)


def draw_separation(parts):
    figure, panels = plt.subplots(1, 3, figsize=(8, 2.8), sharey=True, layout="constrained")
    for axes, part, title in zip(panels, parts, ("two notes", "outlet 0", "outlet 1")):
        axes.specgram(part[0] + 1e-9, 4096, RATE, noverlap=3584, vmin=-105, vmax=-40, cmap="magma")
        axes.set(ylim=(0, 3000), xlim=(0.3, 1.35), title=title, xlabel="seconds")
    panels[0].set_ylabel("Hz")
    figure.savefig(harness.plot_path("scalesep-separation.png"), dpi=70)


def performance():
    name = "poly-piano/mozart_k265_var1"
    played = [(float(row["onset"]), int(row["midi"]), float(row["offset"]) - float(row["onset"]))
              for row in notes.table(f"{name}.notes.tsv")]
    draw_notes(played, detectors("poly-piano", notes.recording(f"{name}.flac"), played))


def family(name, kinds):
    instrument = notes.Recorded(FOLDERS[name])
    detectors(f"{name} chords", *notes.chord_test(instrument, CHORD_SEED, CHORDS), kinds)
    for case in (cases.intervals, cases.weak_fundamentals, cases.repeats, cases.dynamics,
                 cases.levels):
        case(instrument)
    if name == "bowed":
        for folder in ("iowa-arco", "karoryfer-cello"):
            cases.held_notes(folder)
    cases.drums(DRUMS[name])
    return separation.measure(f"{name} separation", instrument)


def built_in():
    print("scalesep~ on sound that it was not trained on")
    detectors("synthesised plucked chords", *notes.chord_test(notes.Plucked, CHORD_SEED, 40))
    separation.measure("synthesised plucked separation", notes.Plucked)
    cases.quiet_sounds()
    if harness.DATA is None:
        print("  skipped: all the real recordings, which need DATA=<folder>")
        return
    performance()
    cases.vibrato()
    for kind in ("parallel", "cascade", "comb", "fraccomb"):
        guitar = notes.Recorded(FOLDERS["guitar"])
        separation.measure("guitar separation", guitar, f"-filter {kind}")
    for name in FOLDERS:
        print(f"scalesep~ on {name} notes and drums that the built-in model was trained on")
        parts = family(name, DETECTORS)
        if name == "piano":
            draw_separation(parts)


def left_out():
    builds = harness.BUILD / "scalesep"
    for name in FOLDERS if harness.DATA else ():
        harness.BUILD = builds / f"without-{name}"
        print(f"scalesep~ on {name} notes and drums that were left out of training")
        family(name, ("model",))
        separation.ceiling(f"{name} separation", notes.Recorded(FOLDERS[name]))


if __name__ == "__main__":
    plt.switch_backend("Agg")
    np.seterr(divide="ignore")
    built_in()
    left_out()
