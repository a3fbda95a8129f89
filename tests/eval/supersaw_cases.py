"""SuperSaw sounds with known answers, made from the paper's equations and not by supersaw~."""
import dataclasses
import functools
import io
import itertools

import numpy as np
import scipy.fft
import scipy.signal
import soundfile

from harness import RATE

CHORDS = {"root": [0], "power": [0, 7], "major": [0, 4, 7], "minor": [0, 3, 7],
          "major 7": [0, 4, 7, 11], "minor 7": [0, 3, 7, 10]}
# Frequency ratio less 1 at full detune. Adam Szabo, "How to Emulate the Super Saw" (2010).
JP8000 = np.array([-0.11002313, -0.06288439, -0.01952356, 0, 0.01991221, 0.06216538, 0.10745242])


@dataclasses.dataclass
class Case:
    notes: np.ndarray
    offsets: np.ndarray
    seconds: float
    seed: int = 0
    given: bool = True
    gains: np.ndarray = None
    effects: tuple = ()  # each takes the sound and a random generator
    aliased: bool = False

    @property
    def voices(self):
        return len(self.offsets)

    @property
    def detune(self):
        return (self.offsets[-1] - self.offsets[0]) / 2

    def sound(self):
        random = np.random.default_rng(self.seed)
        gains = np.ones(self.voices) if self.gains is None else self.gains
        pitches = np.add.outer(self.notes, self.offsets).ravel()
        make = ramps if self.aliased else saws
        sound = make(440 * 2 ** ((pitches - 69) / 12), np.tile(gains, len(self.notes)),
                     random.random(len(pitches)), round(self.seconds * RATE))
        for effect in self.effects:
            sound = effect(sound, random)
        return (0.5 * sound / np.abs(sound).max()).astype(np.float32)


def saws(frequencies, gains, phases, length):
    """Equations 2 and 4, with every harmonic below the Nyquist frequency."""
    counts = np.ceil(RATE / 2 / frequencies).astype(int) - 1
    owner = np.repeat(np.arange(len(counts)), counts)
    k = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts) + 1
    amplitudes = 2 / np.pi * gains[owner] / k * np.exp(2j * np.pi * k * (phases[owner] + 0.5)) * 1j
    return sinusoids(k * frequencies[owner] / RATE, amplitudes, length)


def ramps(frequencies, gains, phases, length):
    """Naive saws, as from phasor~."""
    sound, time = np.zeros(length), np.arange(length) / RATE
    for frequency, gain, phase in zip(frequencies, gains, phases):
        turns = frequency * time + phase
        sound += gain * (turns - np.rint(turns))
    return sound


def sinusoids(cycles, amplitudes, length):
    """The real part of the sum of a exp(2 pi i c t), with t = 0 in the middle, by Gaussian
    gridding: far cheaper than the sum itself."""
    size = scipy.fft.next_fast_len(2 * length, real=True)
    size += size % 2
    half_width, variance = 6, 1.27
    cells = (cycles * size).astype(int)[:, None] + np.arange(1 - half_width, half_width + 1)
    values = amplitudes[:, None] * np.exp(-(cells - cycles[:, None] * size) ** 2 / (2 * variance))
    cells = cells.ravel() % size
    mirrored = cells > size // 2
    cells = np.where(mirrored, size - cells, cells)
    grid = np.empty(size // 2 + 1, np.complex64)
    grid.real = np.bincount(cells, values.real.ravel(), len(grid))
    grid.imag = np.bincount(cells, np.where(mirrored, -1, 1) * values.imag.ravel(), len(grid))
    grid[[0, -1]] *= 2
    time = np.arange(length) - length // 2
    scale = np.exp(2 * variance * (np.pi * time / size) ** 2) / np.sqrt(2 * np.pi * variance)
    return scipy.fft.irfft(grid, size)[time] * scale * size / 2


def even(voices, detune):
    return np.linspace(-detune, detune, voices) if voices > 1 else np.zeros(1)


def grid(seed=0):
    """Section 4.1 of the paper."""
    points = itertools.product([0.3, 0.5], CHORDS.values(), np.linspace(57, 81, 10),
                               range(2, 17), np.linspace(0.05, 0.5, 10))
    return [Case(root + np.array(chord), even(voices, detune), seconds, seed + index)
            for index, (seconds, chord, root, voices, detune) in enumerate(points)]


def random_notes(random):
    """One to four different keys from MIDI 36 to 96, tuned together anywhere between the keys."""
    keys = np.sort(random.choice(np.arange(36, 97), random.integers(1, 5), replace=False))
    return keys + random.uniform(-0.5, 0.5)


def random_chord(random):
    return random.uniform(57, 81) + np.array(list(CHORDS.values())[random.integers(len(CHORDS))])


def low_pass(sound, random):
    sections = scipy.signal.butter(random.choice([2, 4]), random.uniform(2500, 9000), fs=RATE,
                                   output="sos")
    return scipy.signal.sosfilt(sections, sound)


def high_pass(sound, random):
    sections = scipy.signal.butter(2, random.uniform(200, 800), "high", fs=RATE, output="sos")
    return scipy.signal.sosfilt(sections, sound)


def decay(sound, random):
    return sound * 10 ** (-random.uniform(6, 40) / 20 * np.arange(len(sound)) / RATE)


def noise(sound, random, decibels=30):
    return sound + random.standard_normal(len(sound)) * sound.std() * 10 ** (-decibels / 20)


def reverb(sound, random):
    """A room of 0.5 to 2.5 s, from 10 dB under the direct sound to as loud as it."""
    fall = 1e-3 ** (np.arange(len(sound)) / RATE / random.uniform(0.5, 2.5))
    response = random.standard_normal(len(sound)) * fall
    response *= 10 ** (random.uniform(-10, 0) / 20) / np.linalg.norm(response)
    return sound + scipy.signal.fftconvolve(sound, response)[:len(sound)]


def wow(sound, random):
    """Slow pitch drift of up to 3 cents, as from tape or a warm oscillator."""
    time = np.arange(len(sound))
    rate = random.uniform(0.3, 5) * 2 * np.pi / RATE
    depth = 2 ** (random.uniform(0, 3) / 1200) - 1
    places = time + depth / rate * np.sin(rate * time + random.uniform(0, 2 * np.pi))
    return np.interp(8 * places, np.arange(8 * len(sound)), scipy.signal.resample_poly(sound, 8, 1))


def chorus(sound, random):
    """A copy 3 dB down, delayed by 10 to 14 ms and back at 0.3 to 1 Hz."""
    time = np.arange(len(sound))
    angles = 2 * np.pi * (random.uniform(0.3, 1) * time / RATE + random.random())
    return sound + 0.7 * np.interp(time - RATE * (0.012 + 0.002 * np.sin(angles)), time, sound)


def filter_sweep(sound, random):
    """A resonant low-pass that closes from 5-14 kHz to 0.5-2 kHz, as in a pluck."""
    start, end = random.uniform(5000, 14000), random.uniform(500, 2000)
    seconds, resonance = random.uniform(0.08, 0.5), random.uniform(0.7, 4)
    step, state, swept = 128, np.zeros(2), np.empty_like(sound)
    for first in range(0, len(sound), step):
        angle = 2 * np.pi * (end + (start - end) * np.exp(-first / RATE / seconds)) / RATE
        damping, cosine = np.sin(angle) / (2 * resonance), np.cos(angle)
        swept[first:first + step], state = scipy.signal.lfilter(
            np.array([0.5, 1, 0.5]) * (1 - cosine), [1 + damping, -2 * cosine, 1 - damping],
            sound[first:first + step], zi=state)
    return swept


def sub_bass(sound, random):
    """A sine of 45 to 110 Hz, 3 dB above the rest."""
    angle = 2 * np.pi * random.uniform(45, 110) / RATE
    return sound + 2 * sound.std() * np.sin(angle * np.arange(len(sound)))


def saturation(sound, random):
    return np.tanh(random.uniform(0.3, 1) * sound / sound.std())


def coded(container):
    def effect(sound, _):
        file = io.BytesIO()
        soundfile.write(file, 0.5 * sound / np.abs(sound).max(), RATE, format=container)
        file.seek(0)
        return soundfile.read(file)[0][:len(sound)]
    return effect


def off_grid(random):
    return Case(random_chord(random), even(random.integers(2, 17), random.uniform(0.05, 0.5)),
                random.uniform(0.3, 0.5))


def off_grid_unknown(random):
    return dataclasses.replace(off_grid(random), given=False)


def unknown_notes(random):
    return Case(random_notes(random), even(random.integers(1, 10), random.uniform(0.1, 0.5)),
                1, given=False)


def realistic(before_noise=(), after_noise=()):
    def make(random):
        return Case(random_notes(random), even(random.integers(2, 10), random.uniform(0.15, 0.5)),
                    1, given=False, effects=(low_pass, decay, *before_noise, noise, *after_noise))
    return make


def aliased(make):
    return lambda random: dataclasses.replace(make(random), aliased=True)


def produced(*effects, seconds=1):
    def make(random):
        return Case(random_chord(random) - 12,
                    even(random.integers(2, 10), random.uniform(0.15, 0.5)), seconds, given=False,
                    effects=(*effects, noise))
    return make


def wide(random):
    """Beyond the default `maxdetune`: an even stack on a chord, or the JP-8000 turned well up."""
    if random.random() < 0.5:
        return Case(random_chord(random) - 12,
                    even(random.integers(3, 10), random.uniform(0.6, 1.2)), 1, given=False)
    return Case(np.array([random.uniform(40, 80)]),
                12 * np.log2(1 + JP8000 * random.uniform(0.35, 1)), 1, given=False)


def uneven(random):
    """3 to 9 voices at least 3 cents apart and off centre, within 6 dB but for one 15 dB down."""
    voices = random.integers(3, 10)
    span = random.uniform(0.3, 0.9)
    gaps = 0.03 + random.dirichlet(np.ones(voices - 1)) * (span - 0.03 * (voices - 1))
    offsets = np.concatenate([[0], np.cumsum(gaps)]) - span / 2 + random.uniform(-0.1, 0.1)
    decibels = random.uniform(-6, 0, voices)
    weak = random.integers(voices)
    decibels[weak] = np.delete(decibels, weak).mean() - 15
    is_chord = random.random() < 0.5
    notes = random_chord(random) - 12 if is_chord else np.array([random.uniform(36, 96)])
    return Case(notes, offsets, 1, given=random.random() < 0.5,
                gains=10 ** ((decibels - decibels.max()) / 20))


def jp8000(random):
    """The JP-8000's spacing and Szabo's curves for its mix knob."""
    mix = random.uniform(0.2, 1)
    gains = np.full(7, -0.73764 * mix ** 2 + 1.2841 * mix + 0.044372)
    gains[3] = 0.99785 - 0.55366 * mix
    offsets = 12 * np.log2(1 + JP8000 * random.uniform(0.06, 0.28))
    return dataclasses.replace(uneven(random), offsets=offsets, gains=gains / gains.max())


def harsh(random):
    """Often beyond what can be told from the sound: short, crowded, dull, noisy or drifting."""
    level = random.uniform(-10, 30)
    effects = [low_pass, decay, reverb, wow, functools.partial(noise, decibels=level)]
    return Case(random_notes(random), even(random.integers(2, 17), 0.02 * 25 ** random.random()),
                0.1 * 10 ** random.random(), given=random.random() < 0.5,
                effects=tuple(effect for effect in effects if random.random() < 0.5))


def draw(make, count, seed):
    return [dataclasses.replace(make(np.random.default_rng([seed, index])), seed=seed + index)
            for index in range(count)]
