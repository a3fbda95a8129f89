"""How cleanly `select` takes one of two notes that sound together."""

import numpy as np

import harness
from harness import RATE, report

SEED = 11
PAIRS = 40
NOTE_S, SLOT_S = 1.0, 1.4
EXCLUDED_INTERVALS = (0, 12, 19)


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


def measure(name, instrument, flags=""):
    """Returns the mixture, outlet 0 and outlet 1, a row for each pair."""
    wanted, others, messages = mixtures(instrument)
    rendering = harness.render(f"scalesep~ {flags}", [(wanted + others).ravel()], messages=messages)
    selected, rest = (rendering.aligned(wanted.size, outlet).reshape(wanted.shape)
                      for outlet in (0, 1))
    ratios = 10 * np.log10(np.sum(wanted ** 2, axis=1) / np.sum((selected - wanted) ** 2, axis=1))
    report(f"{name} {flags}", f"mean {ratios.mean():4.1f}  median {np.median(ratios):4.1f}  "
           f"least {ratios.min():4.1f} dB  {np.mean(ratios >= 12):4.0%} reach 12")
    return wanted + others, selected, rest
