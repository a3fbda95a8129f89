"""Random curves and noises that the synthesised instruments, drums and rooms are made from."""
import numpy as np
from scipy import fft

from native import RATE, Array, Random

OCTAVES = np.linspace(4, 13, 600)  # log2 of the frequencies at which a response is drawn


def spread(random: Random, low: float, high: float) -> float:
    """A value between two bounds, uniform in its logarithm."""
    return float(low * (high / low) ** random.random())


def hertz_of(pitch: Array | float) -> Array:
    return np.asarray(440 * np.exp2((np.asarray(pitch) - 69) / 12))


def gain_of(decibels: Array | float) -> Array:
    return np.asarray(np.exp(decibels * (np.log(10) / 20)))


def wander(random: Random, count: int, step: float) -> Array:
    """A random line of about unit size that turns every `step` points."""
    knots = random.standard_normal(int(count / step) + 3)
    return np.interp(np.arange(count) / step + random.random(), np.arange(len(knots)), knots)


def roll_off(corner_hz: float, order: float) -> Array:
    """A response in dB: low-pass for a positive order, high-pass for a negative one."""
    return np.asarray(-10 * np.log10(1 + np.exp2(2 * order * (OCTAVES - np.log2(corner_hz)))))


def response_at(response: Array, hertz: Array) -> Array:
    return np.interp(np.log2(np.maximum(hertz, 1)), OCTAVES, gain_of(response))


def coloured(sound: Array, response: Array) -> Array:
    """Filter with zero phase, round the ends: for noise and smooth responses."""
    gains = response_at(response, fft.rfftfreq(len(sound), 1 / RATE)).astype(np.float32)
    return np.asarray(fft.irfft(fft.rfft(sound) * gains, len(sound)))


def noise(random: Random, count: int, response: Array) -> Array:
    """Noise of unit power."""
    sound = coloured(random.standard_normal(count, np.float32), response)
    return sound / float(sound.std() + 1e-12)


def any_colour(random: Random) -> Array:
    return (random.uniform(-7, 1) * (OCTAVES - 8) + 4 * wander(random, len(OCTAVES), 70)
            + roll_off(spread(random, 20, 300), -2))
