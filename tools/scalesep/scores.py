"""What the training instruments play: chords, runs, repeats and broken chords."""
from typing import Callable, NamedTuple

import numpy as np

from native import Random
from shapes import spread


class Note(NamedTuple):
    start: float
    length: float
    pitch: int
    decibels: float


CHORDS = [(0, 4, 7), (0, 3, 7), (0, 4, 7, 10), (0, 3, 7, 10), (0, 4, 7, 11), (0, 7), (0, 5, 7),
          (0, 3, 6, 9)]
PARTIAL_INTERVALS = [12, 12, 12, 19, 19, 7, 24, 28]


def any_chord(random: Random, low: int, high: int) -> list[int]:
    kind = random.random()
    if kind < 0.5:
        pitches = list(random.integers(low, high + 1, random.integers(1, 5)))
    elif kind < 0.68:
        root = int(random.integers(low, max(high - 11, low + 1)))
        pitches = [root] + [root + random.choice(PARTIAL_INTERVALS)] * (random.random() < 0.7)
    else:
        root = int(random.integers(low, max(high - 14, low + 1)))
        shape = CHORDS[random.integers(len(CHORDS))]
        tones = [root + step for step in range(1, 30) if step % 12 in shape]
        pitches = [root, *random.choice(tones, random.integers(2, 6))]
    return sorted({int(pitch) for pitch in pitches if pitch <= high})


def chords(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    notes, time = [], random.uniform(0.02, 0.4)
    beat, held = spread(random, 0.3, 1.3), random.uniform(0.4, 1.15)
    strum = random.choice([0, 0.003, 0.012, 0.03]) * random.random()
    unevenness = random.uniform(0.5, 4)
    pitches: list[int] = []
    while time < seconds:
        if not pitches or random.random() < 0.85:
            pitches = any_chord(random, low, high)
        length, accent = beat * random.choice([0.5, 1, 1, 1, 2]), random.normal(0, 3)
        notes += [Note(time + strum * (place + random.random()), length * held, pitch,
                       accent + random.normal(0, unevenness))
                  for place, pitch in enumerate(pitches)]
        time += length
    return notes


def doublings(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    """Single notes, half of them with a second note on one of their partials."""
    notes, time, beat = [], random.uniform(0.02, 0.3), random.uniform(0.25, 0.6)
    while time < seconds:
        root, length = int(random.integers(low, high - 11)), beat * random.uniform(0.5, 1)
        pitches = [root] + [root + random.choice([12, 12, 12, 19, 24])] * (random.random() < 0.5)
        notes += [Note(time + 0.004 * random.random(), length, int(pitch), random.normal(0, 2))
                  for pitch in pitches if pitch <= high]
        time += beat
    return notes


def melody(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    notes, time = [], random.uniform(0.02, 0.6)
    beat = spread(random, 0.085, 0.7)
    held = random.choice([random.uniform(0.4, 0.9), 1, random.uniform(1, 1.6)])
    pitch = int(random.integers(low, high + 1))
    repeats, unevenness = random.choice([0.03, 0.1, 0.6]), random.uniform(1, 4.5)
    while time < seconds:
        length = beat * random.choice([1, 1, 1, 1, 1, 2, 2, 4]) * random.uniform(0.92, 1.08)
        if random.random() < 0.93:
            notes.append(Note(time, max(length * held, 0.06), pitch, random.normal(0, unevenness)))
        time += length
        if length < 0.11 or random.random() > repeats:
            step = random.choice([1, 1, 1, 2, 2, 2, 2, 3, 4, 5, 7, 9, 12]) * random.choice([-1, 1])
            pitch = int(np.clip(pitch + step if low <= pitch + step <= high else pitch - step,
                                low, high))
    return notes


def broken_chords(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    """Notes that ring on under the next ones, as with a pedal or open strings."""
    notes, time, beat = [], random.uniform(0.02, 0.4), spread(random, 0.12, 0.45)
    while time < seconds:
        pitches, count = any_chord(random, low, high), int(random.integers(3, 9))
        for place in range(count):
            in_order = random.random() < 0.7
            pitch = pitches[place % len(pitches)] if in_order else random.choice(pitches)
            notes.append(Note(time, beat * (count - place), int(pitch), random.normal(0, 3)))
            time += beat * random.uniform(0.92, 1.08)
    return notes


def long_notes(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    notes, time = [], random.uniform(0.02, 0.4)
    while time < seconds:
        length = random.uniform(1, 4)
        notes.append(Note(time, length, int(random.integers(low, high + 1)), random.normal(0, 3)))
        time += length + random.uniform(0, 0.5)
    return notes


def two_hands(random: Random, low: int, high: int, seconds: float) -> list[Note]:
    """A melody over a bass, which often strikes with it and often doubles it octaves below."""
    middle = (low + high) // 2
    notes, every = melody(random, middle, high, seconds), int(random.integers(2, 5))
    leaders, held, balance = notes[::every], random.uniform(0.3, 1), random.uniform(-8, 3)
    for note, following in zip(leaders, leaders[1:]):
        below = note.pitch - random.choice([12, 12, 15, 16, 19, 24, 28, 9, 8])
        pitches = [below] if random.random() < 0.5 else any_chord(random, low, middle)[:3]
        notes += [Note(max(note.start + random.normal(0, 0.01), 0),
                       max((following.start - note.start) * held, 0.07), int(pitch),
                       balance + random.normal(0, 2.5)) for pitch in pitches if pitch >= low]
    return notes


Texture = Callable[[Random, int, int, float], list[Note]]
TEXTURES: list[Texture] = [chords, chords, chords, chords, melody, melody, two_hands, two_hands,
                           broken_chords, long_notes]
