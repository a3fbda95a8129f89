"""Real notes and drums, replayed at other speeds."""
import csv
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from instruments import Instrument
from native import RATE, Array, Random
from shapes import spread

OVERSAMPLING = 4  # stored this finely, so that linear interpolation is clean
LONGEST_ECHO = 64  # samples
PEAK = 1.8  # about that of a synthesised note

# Each family can be left out of training, with a third of the drums, and then scored.
FOLDERS = {"piano": ["upright-kw-piano"], "guitar": ["freepats-guitar"],
           "bowed": ["iowa-arco", "karoryfer-cello", "iowa-pizz"]}
DRUMS = {"piano": ["drum-loops/loop_breakbeat", "sms-clips/mridangam"],
         "guitar": ["drum-loops/loop_compus", "drum-loops/loop_tabla"],
         "bowed": ["drum-loops/loop_safari", "sms-clips/bendir"]}


def load(path: Path) -> Array:
    sound, rate = soundfile.read(path, dtype="float32")
    return np.asarray(signal.resample_poly(signal.resample_poly(sound, RATE, rate),
                                           OVERSAMPLING, 1))


def replay(sound: Array, speed: float, count: int) -> Array:
    step = speed * OVERSAMPLING
    places = np.arange(min(count, int((len(sound) - 2) / step))) * step
    whole = places.astype(int)
    rise = sound[whole + 1] - sound[whole]
    return np.asarray(sound[whole] + (places - whole) * rise, np.float32)


class Family:
    """The recordings of one family of instruments."""

    def __init__(self, data: Path, name: str) -> None:
        self.drums = [load(data / f"{clip}.flac") for clip in DRUMS[name]]
        self.sets: list[list[tuple[float, Array]]] = []
        for folder in FOLDERS[name]:
            with open(data / folder / "index.tsv", newline="", encoding="utf-8") as index:
                self.sets.append([(float(row["measured_midi"]), load(data / folder / row["file"]))
                                  for row in csv.DictReader(index, delimiter="\t")])

    def instrument(self, random: Random) -> Instrument:
        sizes = np.array([len(notes) for notes in self.sets])
        return Sampled(random, self.sets[random.choice(len(sizes), p=sizes / sizes.sum())])

    def drumming(self, random: Random, count: int) -> Array:
        clip = self.drums[random.integers(len(self.drums))]
        sound = replay(clip, 2 ** random.uniform(-0.4, 0.3), len(clip))
        return np.resize(np.roll(sound, random.integers(len(sound))), count)


class Sampled(Instrument):
    """One of the many instruments that a set of recordings might have been.

    Transposing every note by one interval makes it larger or smaller. A tilt makes it brighter or
    duller, short echoes reshuffle each note's partials, and a detuned copy makes them beat.
    """

    def __init__(self, random: Random, notes: list[tuple[float, Array]]) -> None:
        self.random, self.notes = random, notes
        self.pitches = np.array([pitch for pitch, _ in notes])
        self.shift = random.uniform(-7, 4) * (random.random() < 0.6)
        self.lowest = max(21, round(self.pitches.min() + self.shift) - 1)
        self.highest = min(108, round(self.pitches.max() + self.shift) + 1)
        self.release_s = spread(random, 0.006, 0.09)
        self.damping = spread(random, 0.3, 5) * (random.random() < 0.3)
        self.tilt = random.uniform(-1, 1) * (random.random() < 0.6)
        self.echo = random.uniform(0.15, 0.6) * (random.random() < 0.6)
        self.chorus = random.uniform(0.02, 0.12) * (random.random() < 0.12)  # semitones

    def recoloured(self, note: Array) -> Array:
        echoed = note.copy()
        for delay in self.random.integers(1, LONGEST_ECHO, 2):
            echoed[delay:] += self.echo * self.random.uniform(-1, 1) * note[:-delay]
        pole = 1 - 0.06 ** abs(self.tilt)
        if self.tilt < 0:
            return np.asarray(signal.lfilter([1], [1, -pole], echoed))
        echoed[1:] -= pole * echoed[:-1]
        return echoed

    def play(self, pitch: float, seconds: float) -> Array:
        distance = np.abs(self.pitches + self.shift - pitch)
        recorded, sound = self.notes[np.argmin(distance + 3 * self.random.random(len(distance)))]
        note = replay(sound, 2 ** ((pitch - recorded) / 12), int(seconds * RATE))
        if self.chorus:
            copy = replay(sound, 2 ** ((pitch - self.chorus - recorded) / 12), len(note))
            note += 0.6 * copy
        note = self.recoloured(note)
        note *= PEAK / np.abs(note[:RATE // 2]).max()
        times = np.arange(len(note), dtype=np.float32) / RATE
        return np.asarray(note * np.exp(-self.damping * times), np.float32)
