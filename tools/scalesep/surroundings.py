"""What lies between an instrument and the inlet, and what else is heard: rooms, noise, drums."""
import numpy as np
from scipy import signal

import native
from instruments import control_times
from native import RATE, Array, Random
from shapes import OCTAVES, any_colour, gain_of, noise, roll_off, spread

MEMBRANE_MODES = np.array([1, 1.59, 2.14, 2.3, 2.65, 2.92, 3.16, 3.5, 4.06])


def in_room(random: Random, sound: Array) -> Array:
    decay_s = spread(random, 0.15, 2.2)
    times = np.arange(int(min(decay_s, 1.5) * RATE)) / RATE
    tail = noise(random, len(times), roll_off(spread(random, 1000, 7000), 1))
    tail *= np.exp(-6.9 * times / decay_s) * (times > random.uniform(0.004, 0.03))
    tail[random.integers(30, 700, 6)] += random.normal(0, 6, 6)
    tail *= gain_of(random.uniform(-20, 2)) / np.sqrt(np.sum(tail ** 2))
    tail[0] = 1
    return np.asarray(signal.fftconvolve(sound, tail.astype(np.float32))[:len(sound)])


def equalised(random: Random, sound: Array) -> Array:
    """Three peaks or dips and a high-pass, as a microphone and its placing give."""
    sections = list(signal.butter(2, spread(random, 20, 200), "high", fs=RATE, output="sos"))
    for _ in range(3):
        angle = 2 * np.pi * spread(random, 80, 5000) / RATE
        gain, width = float(gain_of(random.normal(0, 2.5))), np.sin(angle) / spread(random, 1, 5)
        middle = -2 * np.cos(angle)
        sections.append(np.array([1 + width * gain, middle, 1 - width * gain,
                                  1 + width / gain, middle, 1 - width / gain]) / (1 + width / gain))
    return np.asarray(signal.sosfilt(np.array(sections), sound + 1e-12), np.float32)


def hum(random: Random, count: int) -> Array:
    """Mains hum of unit peak."""
    number = np.arange(1, random.integers(2, 16))
    levels = number ** -random.uniform(0.3, 2) * gain_of(random.normal(0, 4, len(number)))
    steady = np.ones(count // native.CONTROL_STEP + 1)
    sound = native.partials(np.outer(number * random.choice([50.0, 60.0]), steady),
                            np.outer(levels, steady), random.random(len(number)))
    return sound / float(np.abs(sound).max())


def drum_stroke(random: Random) -> Array:
    """A kick, tom, snare, hand drum, cymbal or click: falling membrane modes and noise."""
    times, kind = control_times(0.7), random.random()
    base_hz = spread(random, 42, 110) if kind < 0.3 else spread(random, 80, 480)
    glide = 1 + random.uniform(0.03, 1.5 if kind < 0.3 else 0.3) * np.exp(
        -times / spread(random, 0.01, 0.12))
    ratios = MEMBRANE_MODES * np.exp(random.normal(0, 0.04, len(MEMBRANE_MODES)))
    levels = ratios ** -random.uniform(0.5, 4) * gain_of(random.normal(0, 5, len(ratios)))
    envelopes = levels[:, None] * np.exp(-np.outer(ratios ** 0.7, times) * spread(random, 8, 50))
    skin = native.partials(np.outer(ratios * base_hz, glide), envelopes, random.random(len(ratios)))
    colour = any_colour(random) + (kind > 0.7) * 6 * (OCTAVES - 8)
    rattle = noise(random, len(skin), colour) * np.exp(
        -np.arange(len(skin)) / (RATE * spread(random, 0.003, 0.15)))
    sound = skin * (kind < 0.7) + rattle * gain_of(random.uniform(-22, 0))
    return np.asarray(sound / np.abs(sound).max() * np.linspace(1, 0, len(sound)))


def drumming(random: Random, count: int) -> Array:
    sound, beat = np.zeros(count + RATE, np.float32), int(spread(random, 0.1, 0.4) * RATE)
    for _ in range(random.integers(2, 6)):
        stroke, busy = drum_stroke(random), random.uniform(0.15, 0.6)
        for start in range(RATE // 10, count, beat):
            if random.random() < busy:
                sound[start:start + len(stroke)] += stroke * gain_of(random.normal(0, 4))
    return sound[:count]
