"""cellofy~ beside Rubber Band's R3 engine, an octave down."""

import matplotlib.pyplot as plt
import numpy as np
from scipy import signal

import cellofy_fidelity as fidelity
import cellofy_timbre as timbre
import harness
from cellofy_sounds import PEER, decibels, hertz

COMPARISONS = (("D3 to D2, C string", 50, "sulC"), ("E5 to E4, A string", 76, "sulA"))
PLAYERS = (("Rubber Band", PEER, "0.6"), ("filter paper", "-mode studio -filter paper", "C1"),
           ("filter follow", "-mode studio", "C0"))


def draw_harmonics(axes, samples, pitch, **style):
    frequencies, power = signal.welch(samples, harness.RATE, nperseg=8192)
    levels = np.bincount(np.rint(frequencies / hertz(pitch)).astype(int), power)[1:-1]
    axes.semilogx(hertz(pitch) * np.arange(1, len(levels) + 1), decibels(levels / levels.sum()),
                  **style)


def draw_comparisons(folds):
    """The paper's figures 3 and 4, with profiles that have not heard these notes."""
    figure, rows = plt.subplots(2, figsize=(8, 6), sharex=True, layout="constrained")
    for axes, (title, midi, string) in zip(rows, COMPARISONS):
        viola, cello = next(pair for pair in folds.pairs
                            if (pair[0].midi, pair[0].kind) == (midi, string))
        draw_harmonics(axes, cello.samples, cello.pitch, color="black", label="real cello")
        for label, player, colour in PLAYERS:
            (output,) = folds.play(player, midi % 2, [viola.samples])
            draw_harmonics(axes, output, viola.pitch - 12, color=colour, label=label, linewidth=1)
        axes.set(title=title, ylabel="level of each harmonic (dB)", ylim=(-100, 3),
                 xlim=(60, 20000))
        axes.grid(alpha=0.3)
    rows[0].legend(loc="lower left")
    rows[1].set_xlabel("frequency (Hz)")
    path = harness.plot_path("cellofy-spectra.png")
    figure.savefig(path, dpi=90)
    print(f"  drew {path}")


def main():
    print("cellofy~")
    fidelity.report_synthetic()
    fidelity.report_transparency()
    fidelity.report_timing()
    if harness.DATA is None:
        print("  skipped timbre, phrases and pizzicato, which need DATA=<folder>")
        return
    folds = timbre.Folds()
    fidelity.report_recordings(folds.violas)
    fidelity.report_pizzicato()
    timbre.report_known_viola(folds)
    timbre.report_other_instruments(folds)
    draw_comparisons(folds)


if __name__ == "__main__":
    plt.switch_backend("Agg")
    main()
