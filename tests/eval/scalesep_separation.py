"""How cleanly `select` takes one of two notes that sound together."""

import numpy as np
from scipy import signal

import harness
from harness import RATE, report

SEED = 11
PAIRS = 100
NOTE_S, SLOT_S = 1.0, 1.4
EXCLUDED_INTERVALS = (0, 12, 19)
FRAME = 3748  # 85 ms


def mixtures(instrument):
    """The selected notes, the other notes, and the messages that select in the gaps."""
    random = np.random.default_rng(SEED)
    tracks, messages = np.zeros((2, PAIRS, round(SLOT_S * RATE))), []
    while len(messages) < PAIRS:
        pitches = random.integers(40, 85, 2)
        if abs(pitches[0] - pitches[1]) not in EXCLUDED_INTERVALS:
            for track, pitch in zip(tracks, pitches):
                sound = instrument.note(random, pitch, NOTE_S)
                track[len(messages), -len(sound):] = 0.03 * sound / sound.std()
            messages.append((len(messages) * SLOT_S + 0.25, f"select {pitches[0]}"))
    return tracks[0], tracks[1], messages


def summary(selected, wanted):
    ratios = 10 * np.log10(np.sum(wanted ** 2, axis=1) / np.sum((selected - wanted) ** 2, axis=1))
    return (f"mean {ratios.mean():4.1f}  median {np.median(ratios):4.1f}  "
            f"least {ratios.min():4.1f} dB  {np.mean(ratios >= 12):4.0%} reach 12")


def ceiling(name, instrument):
    """A Wiener mask that is told the true spectrum of each note, in frames as long as ours."""
    wanted, others, _ = mixtures(instrument)
    frames = {"nperseg": FRAME, "noverlap": FRAME * 3 // 4}
    selected = []
    for pair in zip(wanted, others):
        own, other = signal.stft(pair, **frames)[2]
        mask = np.abs(own) ** 2 / (np.abs(own) ** 2 + np.abs(other) ** 2 + 1e-30)
        selected.append(signal.istft(mask * (own + other), **frames)[1][:wanted.shape[1]])
    report(f"{name}, ideal mask", summary(np.array(selected), wanted))


def measure(name, instrument, flags=""):
    """Returns the mixture, outlet 0 and outlet 1, a row for each pair."""
    wanted, others, messages = mixtures(instrument)
    rendering = harness.render(f"scalesep~ {flags}", [(wanted + others).ravel()], messages=messages)
    selected, rest = (rendering.aligned(wanted.size, outlet).reshape(wanted.shape)
                      for outlet in (0, 1))
    report(f"{name} {flags}", summary(selected, wanted))
    return wanted + others, selected, rest
