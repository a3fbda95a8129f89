"""Sounds with known notes for scalesep~, and the scoring of the notes that it sends."""

import csv
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy import signal

import harness
from harness import RATE

NOTE_OUTLET = 2
EARLIEST_S, LATEST_S = -0.05, 0.1
LATE_UNTIL_S = 0.4
C3 = 48


@lru_cache(maxsize=None)
def recording(name):
    return harness.read_sound(harness.DATA / name)


def table(name):
    with open(harness.DATA / name, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def ended(sound, seconds):
    """Exactly `seconds` long, with a 10 ms fade."""
    sound = np.pad(sound, (0, max(0, round(seconds * RATE) - len(sound))))[:round(seconds * RATE)]
    return sound * np.minimum(np.arange(len(sound))[::-1] / (0.01 * RATE), 1)


class Recorded:
    """The single notes in one folder. A pitch that it lacks is resampled from the nearest."""

    def __init__(self, folder):
        self.files = [(int(row["midi"]), f"{folder}/{row['file']}")
                      for row in table(f"{folder}/index.tsv") if "off-pitch" not in row["file"]]

    def note(self, random, pitch, seconds):
        distances = np.abs([recorded - pitch for recorded, _ in self.files])
        recorded, name = self.files[random.choice(np.flatnonzero(distances == distances.min()))]
        speed = Fraction(2 ** ((pitch - recorded) / 12)).limit_denominator(200)
        sound = recording(name)[:round((seconds + 0.02) * speed * RATE)]
        sound = signal.resample_poly(sound, speed.denominator, speed.numerator)
        return ended(sound / np.abs(sound).max(), seconds)


class Plucked:
    """Karplus and Strong's string, for when there are no recordings. Training never uses it."""

    @staticmethod
    def note(random, pitch, seconds):
        period = RATE / (440 * 2 ** ((pitch - 69) / 12))
        whole, part = divmod(period - 0.5, 1)
        loop = np.zeros(int(whole) + 3)
        loop[0], loop[-3:] = 1, -0.997 * np.array([1 - part, 1, part]) / 2
        pluck = signal.lfilter([1], [1, -0.95], random.standard_normal(int(period)))
        sound = signal.lfilter([1], loop, ended(pluck - pluck.mean(), seconds))
        return ended(sound / np.abs(sound).max(), seconds)


def perform(instrument, random, notes, peak_db=-6):
    """Mixes (onset, pitch, seconds) notes."""
    mix = np.zeros(round((max(onset + seconds for onset, _, seconds in notes) + 0.2) * RATE))
    for onset, pitch, seconds in notes:
        sound = instrument.note(random, pitch, seconds)
        mix[round(onset * RATE):round(onset * RATE) + len(sound)] += sound
    return mix * 10 ** (peak_db / 20) / np.abs(mix).max()


def in_turn(chords, random):
    """One chord each 0.6 s, 0.45 s long. A few milliseconds of jitter keep them off any grid."""
    onsets = 0.3 + 0.6 * np.arange(len(chords)) + random.uniform(0, 0.01, len(chords))
    return [(onset, pitch, 0.45) for onset, chord in zip(onsets, chords) for pitch in chord]


def chord_test(instrument, seed, chord_count):
    random = np.random.default_rng(seed)
    chords = [40 + random.choice(45, random.integers(1, 5), replace=False)
              for _ in range(chord_count)]
    notes = in_turn(chords, random)
    return perform(instrument, random, notes), notes


def heard(sound, flags="", rate=RATE):
    """The (time, pitch, velocity) of each note-on."""
    events = harness.render(f"scalesep~ {flags}", [sound], rate=rate).events
    return [(event.seconds, *event.atoms) for event in events
            if event.outlet == NOTE_OUTLET and event.atoms[1] > 0]


@dataclass
class Score:
    precision: float
    recall: float
    f1: float
    delays_ms: list  # of the hits from C3 up
    late: float  # the share of the notes that came too late to count

    def __str__(self):
        delay = f"{np.median(self.delays_ms):3.0f}" if self.delays_ms else "  -"
        return (f"P {self.precision:.2f}  R {self.recall:.2f}  F1 {self.f1:.2f}  delay {delay} ms  "
                f"late {self.late:3.0%}")


def score(sent, notes):
    unmatched, hits, missed = list(sent), [], []
    for onset, pitch, _ in sorted(notes):
        match = next((event for event in unmatched if event[1] == round(pitch)
                      and EARLIEST_S <= event[0] - onset <= LATEST_S), None)
        if match:
            unmatched.remove(match)
            hits.append((pitch, 1000 * (match[0] - onset)))
        else:
            missed.append((onset, pitch))
    late = sum(any(found == round(pitch) and 0 < time - onset < LATE_UNTIL_S
                   for time, found, _ in unmatched) for onset, pitch in missed)
    return Score(len(hits) / max(len(sent), 1), len(hits) / len(notes),
                 2 * len(hits) / (len(sent) + len(notes)),
                 [delay for pitch, delay in hits if pitch >= C3], late / len(notes))


def pitches_by_slot(sent, count):
    """The pitches sent during each chord of `in_turn`."""
    return [sorted(int(pitch) for time, pitch, _ in sent if 0 <= time - 0.3 - 0.6 * slot < 0.6)
            for slot in range(count)]
