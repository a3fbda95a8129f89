"""Instruments drawn at random, far more varied than any set of recordings.

None imitates a real one closely. Between them they cover what real ones do: stretched and beating
partials, weak fundamentals, formants, knocks, breath, slow attacks, scoops and vibrato.
"""
import numpy as np

import native
from native import CONTROL_RATE, CONTROL_STEP, RATE, Array, Random
from shapes import (OCTAVES, gain_of, hertz_of, noise, response_at, roll_off, spread, wander)

MOST_PARTIALS = 36


class Instrument:
    """What a scene needs of anything that plays notes."""
    lowest, highest = 21, 108
    release_s = 0.03

    def play(self, pitch: float, seconds: float) -> Array:
        """A note that is still held after `seconds`, or has died away."""
        raise NotImplementedError


class Additive(Instrument):
    """The spectrum that struck and sustained instruments share."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.slope_db = random.uniform(1, 11) if random.random() < 0.85 else random.uniform(11, 28)
        self.place = random.uniform(0.06, 0.3) if random.random() < 0.6 else 0.0
        self.even_db = -random.uniform(5, 35) if random.random() < 0.15 else 0.0
        self.scatter_db = random.uniform(0.5, 6.5)
        self.fundamental_db = random.uniform(-12, 4) * (random.random() < 0.5)
        self.fixed_db = random.uniform(0, 4) * random.standard_normal(MOST_PARTIALS)
        self.body = (random.uniform(0, 6) * wander(random, len(OCTAVES), 50)
                     + random.uniform(0, 6) * wander(random, len(OCTAVES), random.uniform(4, 14))
                     + roll_off(spread(random, 40, 380), -random.uniform(1, 3))
                     + roll_off(spread(random, 600, 9000), random.uniform(1, 3)))
        self.modes = np.array([spread(random, 55, 900) for _ in range(6)])
        self.mode_db = random.uniform(-40, -12)
        self.mode_decays = np.array([spread(random, 3, 40) for _ in self.modes])

    def ringing(self, times: Array) -> Array:
        """The body and idle strings, which any note sets off."""
        levels = gain_of(self.mode_db + self.random.normal(0, 5, len(self.modes)))
        envelopes = np.exp(-self.mode_decays[:, None] * times) * (1 - np.exp(-times / 0.006))
        return native.partials(self.modes[:, None] + 0 * times, levels[:, None] * envelopes,
                               self.random.random(len(self.modes)))

    def harmonics(self, pitch: float) -> tuple[Array, Array]:
        """Harmonic numbers and their levels before the body."""
        random = self.random
        number = np.arange(1.0, 1 + min(max(7600 // float(hertz_of(pitch)), 1), MOST_PARTIALS))
        decibels = (-(self.slope_db + random.normal(0, 1)) * np.log2(number)
                    + self.even_db * (number % 2 == 0) + self.fixed_db[:len(number)]
                    + self.scatter_db * random.standard_normal(len(number)))
        decibels[0] += self.fundamental_db * np.clip((76 - pitch) / 24, 0, 1.3)
        levels = gain_of(decibels)
        if self.place:
            place = self.place * random.uniform(0.85, 1.15)
            levels *= 0.08 + np.abs(np.sin(np.pi * number * place))
        return number, levels


def control_times(seconds: float) -> Array:
    return np.arange(int(seconds * CONTROL_RATE) + 2, dtype=np.float32) / np.float32(CONTROL_RATE)


class Struck(Additive):
    """Pianos, guitars, harps, harpsichords, electric pianos and tuned bars."""

    def __init__(self, random: Random) -> None:
        super().__init__(random)
        self.piano = random.random() < 0.45
        self.bar = not self.piano and random.random() < 0.12
        self.lowest = 21 if self.piano else 48 if self.bar else 28
        self.highest = 108 if self.piano or self.bar else 96
        self.stiffness = spread(random, 1.2e-4, 6e-4) if self.piano else spread(random, 1e-6, 1e-4)
        self.decay = spread(random, 0.7, 5) if random.random() < 0.85 else spread(random, 5, 14)
        self.treble_decay = spread(random, 0.3, 8)
        self.beating = random.uniform(0.2, 0.9) if self.piano else random.uniform(0, 0.4)
        self.attack_s = spread(random, 0.001, 0.012)
        self.release_s = spread(random, 0.008, 0.09)
        self.bend = 0.0 if self.piano else random.uniform(0, 0.25) * random.random()
        self.knock_db = random.uniform(-30, -2)
        self.knock_s = spread(random, 0.008, 0.09)
        self.knock = noise(random, RATE, 0.6 * self.body + roll_off(spread(random, 150, 3000), 1.3))
        self.scrape_s = random.uniform(0, 0.025) * (random.random() < 0.4)

    def play(self, pitch: float, seconds: float) -> Array:
        random, times = self.random, control_times(seconds)
        number, levels = self.harmonics(pitch)
        stiffness = self.stiffness * random.uniform(0.7, 1.4)
        if self.piano:
            stiffness *= 2 ** (max(pitch - 56, -8) / 9)
            levels *= number ** -max((pitch - 62) / 20, 0)
        ratios = number * np.sqrt((1 + stiffness * number ** 2) / (1 + stiffness))
        if self.bar:
            ratios = np.array([1, random.normal(3.98, 0.04), random.uniform(9, 10.5)])
            levels = gain_of(np.array([0, random.uniform(-30, -6), random.uniform(-40, -14)]))
        hertz = ratios * hertz_of(pitch)
        levels = levels * response_at(self.body, hertz)
        audible = levels > 2e-3 * levels.max()
        hertz, levels = hertz[audible], levels[audible] / np.sqrt(np.sum(levels ** 2))
        envelopes = levels[:, None] * self.envelopes(pitch, hertz, times)
        bend = np.exp2(self.bend / 12 * np.exp(-times / 0.08))
        knock_db = self.knock_db + random.normal(0, 3) + 0.2 * (pitch - 64)
        envelopes *= 1 - np.exp(-times / self.attack_s)
        sound = native.partials(hertz[:, None] * bend, envelopes, random.random(len(hertz)))
        sound += self.ringing(times)
        count, start = min(len(sound), RATE // 3), random.integers(RATE // 2)
        sound[:count] += (gain_of(min(knock_db, 2)) * self.knock[start:start + count]
                          * np.exp(-np.arange(count) / (self.knock_s * RATE)))
        # A finger or key is heard a moment before the string.
        scrape = self.knock[:int(self.scrape_s * RATE * random.random())]
        return np.concatenate([scrape * np.float32(gain_of(random.uniform(-35, -16))), sound])

    def envelopes(self, pitch: float, hertz: Array, times: Array) -> Array:
        """Each partial falls quickly, then slowly, and beats against a second string."""
        def draw(low: float, high: float) -> Array:
            return self.random.uniform(low, high, (len(hertz), 1)).astype(np.float32)
        rates = self.decay * 2 ** ((pitch - 60) / 26) + self.treble_decay * (hertz / 1500) ** 1.5
        fall = np.exp(-rates[:, None].astype(np.float32) * np.exp(draw(-0.8, 0.8)) * times)
        fall += draw(0, 0.3) * np.sqrt(np.sqrt(fall))
        beat = np.minimum(hertz[:, None] * 0.012, 30).astype(np.float32) * draw(0, 1)
        depth = self.beating * draw(0, 0.6)
        return np.asarray(fall * (1 - depth + depth * np.cos(beat * times + draw(-1, 1))))


class Sustained(Additive):
    """Bows, winds, voices and sections of them."""

    def __init__(self, random: Random, voice_share: float = 0.22) -> None:
        super().__init__(random)
        self.lowest, self.highest = 28, 100
        voice = random.random() < voice_share
        if voice:
            self.lowest, self.highest, self.even_db, self.place = 40, 84, 0.0, 0.0
            self.slope_db = random.uniform(6, 14)
            self.body = roll_off(4000, 3) + sum(
                random.uniform(10, 22) / (1 + ((OCTAVES - np.log2(random.uniform(*band))) * 6) ** 2)
                for band in ((280, 850), (850, 2200), (2400, 3300)))
        elif random.random() < 0.25:  # brass and double reeds peak well above the fundamental
            self.slope_db = random.uniform(-2, 3)
            self.body += roll_off(spread(random, 500, 2200), 2.5)
        self.vibrato = random.uniform(0.05, 0.45) * (random.random() < 0.6)
        if voice:
            self.vibrato = random.uniform(0.05, 1.1)
        self.attack_s = spread(random, 0.004, 0.13)
        self.release_s = spread(random, 0.01, 0.1)
        self.scoop = random.uniform(0, 1.2 if voice else 0.5) * random.random()
        self.drift = spread(random, 0.01, 0.16 if voice else 0.08)
        self.shimmer = spread(random, 0.02, 0.35)
        self.tremolo = random.uniform(0, 0.35) * random.random()
        self.players = 1 if voice or random.random() < 0.8 else 3
        self.breath_db = random.uniform(-45, -16)
        self.chiff = spread(random, 0.3, 12)
        self.scratch = spread(random, 0.1, 1.2) * (not voice and random.random() < 0.45)
        self.breath = noise(random, RATE, 0.8 * self.body + roll_off(spread(random, 500, 5000), 1))

    def play(self, pitch: float, seconds: float) -> Array:
        times = control_times(seconds)
        return self.play_line(np.full(len(times), pitch), np.ones(len(times)))

    def play_line(self, pitches: Array, gains: Array) -> Array:
        """One unbroken tone that follows a pitch and a gain given at the control rate."""
        random = self.random
        times = (np.arange(len(pitches)) / CONTROL_RATE).astype(np.float32)
        sound = sum(self.one_player(pitches, gains, times) for _ in range(self.players))
        if self.scratch:
            sound = sound + self.ringing(times)
        swell = (1 - np.exp(-times / 0.01)) * (1 + self.chiff * np.exp(-times / 0.05)) * gains
        hiss = np.repeat(np.minimum(gain_of(self.breath_db) * swell[:-1], 0.4), CONTROL_STEP)
        breath = np.resize(np.roll(self.breath, random.integers(RATE)), len(hiss))
        return np.asarray(sound / np.sqrt(self.players) + hiss * breath, np.float32)

    def one_player(self, pitches: Array, gains: Array, times: Array) -> Array:
        random, count = self.random, len(times)
        cycle = np.sin(2 * np.pi * (random.uniform(4.3, 7.2) * times + random.random()
                                    + 0.08 * wander(random, count, 150)))
        cycle *= np.minimum(times / spread(random, 0.02, 0.5), 1)
        bent = (pitches + self.vibrato * random.uniform(0.6, 1.1) * cycle
                + self.drift * (wander(random, count, 120) + 0.5 * wander(random, count, 10))
                + self.scoop * random.normal(-0.5, 0.6)
                * np.exp(-times / spread(random, 0.015, 0.06))
                + (random.normal(0, 0.09) if self.players > 1 else 0))
        number, levels = self.harmonics(float(pitches.min()))
        hertz = number[:, None] * hertz_of(bent)
        levels = levels[:, None] * response_at(self.body, hertz[:, ::4])
        power = np.sum(levels ** 2, axis=0)
        levels *= (power * power.mean()) ** -0.25
        knots = random.standard_normal((len(number), levels.shape[1] // 16 + 2))
        place = np.arange(levels.shape[1]) / 16
        whole, part = place.astype(int), place % 1
        levels *= np.exp(self.shimmer * (knots[:, whole] * (1 - part) + knots[:, whole + 1] * part))
        attacks = (self.attack_s * random.uniform(0.6, 1.5) * number ** random.uniform(-0.3, 0.5)
                   * np.exp(random.normal(0, 0.3, len(number)))).astype(np.float32)
        rise = (1 - np.exp(-times / attacks[:, None])) ** 2
        loudness = gains * (1 + self.tremolo * cycle) * np.exp(0.2 * wander(random, count, 250))
        envelopes = np.repeat(levels.astype(np.float32), 4, axis=1)[:, :count] * rise
        if self.scratch:  # a bow or reed takes a while to settle into a period
            early = min(count, 150)
            unrest = self.scratch * np.exp(-times[:early] / spread(random, 0.015, 0.07))
            hertz[:, :early] += 70 * unrest * random.standard_normal((len(number), early))
        return native.partials(hertz, envelopes * loudness.astype(np.float32),
                               random.random(len(number)))


class Singer(Sustained):
    """A voice that slides into each note, overshoots it and swings widely around it."""

    def __init__(self, random: Random) -> None:
        super().__init__(random, voice_share=1)
        self.vibrato = random.uniform(0.2, 1.2)
        self.scoop = 0.0
        self.attack_s = spread(random, 0.008, 0.06)

    def play_line(self, pitches: Array, gains: Array) -> Array:
        random, times = self.random, np.arange(len(pitches)) / CONTROL_RATE
        swing = np.cos(2 * np.pi * random.uniform(3, 8) * times + random.normal(0, 0.5))
        settling = random.normal(-0.9, 0.9) * np.exp(-times / spread(random, 0.04, 0.2))
        return super().play_line(pitches + settling * swing, gains)


class Electronic(Instrument):
    """Exact waveforms, FM and drawbars: no noise, no scatter and no stretch."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.lowest = 24
        number = np.arange(1.0, MOST_PARTIALS + 1)
        odd = number % 2
        drawbars = np.isin(number, (1, 2, 3, 4, 6, 8)) * random.random(len(number)) ** 2
        index = random.uniform(0.5, 4)
        turn = np.arange(256) * (2 * np.pi / 256)
        modulated = np.abs(np.fft.rfft(np.sin(turn + index * np.sin(random.integers(1, 4) * turn))))
        spectra = [1 / number, odd / number, odd / number ** 2, 1.0 * (number == 1),
                   np.abs(np.sin(np.pi * number * random.uniform(0.08, 0.45))) / number,
                   drawbars + 0.6 * (number == 1),
                   modulated[1:MOST_PARTIALS + 1] + 20 / number ** 2,
                   number ** -random.uniform(0.5, 2.5),
                   number ** -random.uniform(0.5, 1.5) * (number <= random.integers(3, 12))]
        self.spectrum = spectra[random.integers(len(spectra))]
        self.cutoff_hz = spread(random, 700, 20000)
        self.sweep = random.uniform(0, 6) * (random.random() < 0.3)
        self.attack_s = spread(random, 0.0005, 0.02)
        self.release_s = spread(random, 0.002, 0.06)
        self.decay = spread(random, 0.5, 8) * (random.random() < 0.5)
        self.vibrato = random.uniform(0.1, 0.7) * (random.random() < 0.2)
        is_single = random.random() < 0.8
        self.detunes = np.zeros(1) if is_single else random.uniform(0.03, 0.2) * np.arange(-1, 2)
        self.coherent = random.random() < 0.5 and is_single

    def play(self, pitch: float, seconds: float) -> Array:
        random, times = self.random, control_times(seconds)
        number = 1 + np.flatnonzero(self.spectrum > 1e-3 * self.spectrum.max())
        number = number[(number * hertz_of(pitch) < 7600) | (number == 1)][:, None]
        sweep = 1 + self.sweep * np.exp(-times / 0.1)
        cutoff = np.maximum(self.cutoff_hz, hertz_of(pitch)) * sweep
        levels = self.spectrum[number - 1] / (1 + (number * hertz_of(pitch) / cutoff) ** 2)
        levels *= (np.exp(-self.decay * times) * (1 - np.exp(-times / self.attack_s))
                   / np.sqrt(np.sum(levels[:, 0] ** 2) * len(self.detunes)))
        turns = random.uniform(4.5, 7) * times.astype(float)
        bent = pitch + self.vibrato * np.sin(2 * np.pi * turns)
        voices = [native.partials(number * hertz_of(bent + detune), levels,
                                  random.random(len(number)) * (not self.coherent))
                  for detune in self.detunes]
        return np.asarray(sum(voices))


def any_synthetic(random: Random) -> Instrument:
    choice = random.random()
    if choice < 0.5:
        return Struck(random)
    return Sustained(random) if choice < 0.87 else Electronic(random)
