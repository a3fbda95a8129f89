"""Spectral measures of steady tones, shared by the evaluations of wshape~ and terrain~."""

import numpy as np

from harness import RATE

WINDOW = np.kaiser(RATE, 20)
TOP_HZ, HARMONIC_WIDTH_HZ = 20000, 10


def decibels(amplitude):
    return 20 * np.log10(np.maximum(amplitude, 1e-20))


def amplitudes(second):
    """Of one second of sound, at each whole number of hertz."""
    return 2 * np.abs(np.fft.rfft(second * WINDOW)) / WINDOW.sum()


def aliasing_db(second, hz):
    """Energy below 20 kHz more than 10 Hz from any harmonic, against the harmonics."""
    power = amplitudes(second)[:TOP_HZ] ** 2
    bins = np.arange(TOP_HZ)
    near = np.abs(bins - hz * np.round(bins / hz)) <= HARMONIC_WIDTH_HZ
    return 10 * np.log10(power[~near].sum() / power[near & (bins > HARMONIC_WIDTH_HZ)].sum())


def steps(values, seconds):
    """A signal that holds each value for so long."""
    return np.repeat(np.asarray(values, float), round(seconds * RATE))


def last_seconds(rendering, count, seconds):
    """The last second of each of `count` steps."""
    length = round(seconds * RATE)
    return rendering.aligned(count * length).reshape(count, length)[:, -RATE - 256:-256]


def plot_spectra(path, title, spectra):
    """One panel for each label and second of sound."""
    import matplotlib
    matplotlib.use("Agg")
    import matplotlib.pyplot as plt
    figure, panels = plt.subplots(1, len(spectra), figsize=(8, 2.6), sharey=True)
    for panel, (label, second) in zip(panels, spectra.items()):
        panel.plot(np.arange(TOP_HZ) / 1000, decibels(amplitudes(second)[:TOP_HZ]), linewidth=0.6)
        panel.set(title=f"{title}, {label}", xlabel="kHz", ylim=(-160, 5))
        panel.title.set_fontsize(9)
    panels[0].set_ylabel("dB")
    figure.tight_layout()
    figure.savefig(path, dpi=90)
