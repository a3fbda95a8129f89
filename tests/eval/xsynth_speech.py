"""Measures of how well an output carries a voice. They share no method with the object."""

import numpy as np

from harness import RATE

FRAME, HOP, POINTS = 1024, 256, 2048
BANDS, LOWEST_HZ, HIGHEST_HZ = 20, 150, 8000
ACTIVE_DB = 30  # frames this near the loudest are speech
DEPTH_DB = 60  # bands are floored this far under the top band of their frame
LONGEST_LAG = 24  # hops
SAW_PITCH = 48
VOWEL_FORMANTS_HZ = ((750, 1200, 2600), (500, 1850, 2500), (300, 2250, 3000), (500, 850, 2500),
                     (320, 750, 2300))


def _hertz(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def synthesizer(length, pitches=(SAW_PITCH,)):
    """Band-limited sawtooth waves, at an RMS level of -20 dB together."""
    time = np.arange(length) / RATE
    sound = np.zeros(length)
    for pitch in pitches:
        hz = _hertz(pitch)
        table = np.fft.irfft(np.r_[0, 1j / np.arange(1, int(20000 / hz))], 1 << 16)
        sound += table[(time * hz % 1 * len(table)).astype(int)]
    return 0.1 * sound / sound.std()


def vowels(seconds=3):
    """Stands in for a recording: a falling buzz that says a-e-i-o-u, at an RMS level of -20 dB."""
    time = np.arange(seconds * RATE) / RATE
    syllable = time / seconds * len(VOWEL_FORMANTS_HZ)
    centres = [np.interp(syllable, np.arange(len(track)) + 0.5, track)
               for track in np.transpose(VOWEL_FORMANTS_HZ)]
    hz = np.linspace(150, 110, len(time))
    angle = 2 * np.pi * np.cumsum(hz) / RATE
    sound = np.zeros(len(time))
    for harmonic in range(1, 70):
        gain = sum(1 / np.hypot(1, (harmonic * hz - centre) / 50) for centre in centres)
        sound += gain * np.sin(harmonic * angle) / harmonic
    sound *= abs(np.sin(np.pi * syllable))
    return 0.1 * sound / sound.std()


def _mel_bank():
    mel = np.log1p(np.fft.rfftfreq(POINTS, 1 / RATE) / 700)
    edges = np.linspace(np.log1p(LOWEST_HZ / 700), np.log1p(HIGHEST_HZ / 700), BANDS + 2)
    return np.maximum(0, 1 - abs(mel - edges[1:-1, None]) / (edges[1] - edges[0]))


def _frames(sound):
    return np.lib.stride_tricks.sliding_window_view(sound, FRAME)[::HOP] * np.hanning(FRAME)


def levels(sound):
    """RMS level in dB, frame by frame."""
    return 10 * np.log10((_frames(sound) ** 2).sum(axis=1) / (0.375 * FRAME) + 1e-20)


def bands(sound):
    decibels = 10 * np.log10(abs(np.fft.rfft(_frames(sound), POINTS)) ** 2 @ _mel_bank().T + 1e-20)
    return np.maximum(decibels, decibels.max(axis=1, keepdims=True) - DEPTH_DB)


def speaking(voice):
    level = levels(voice)
    return np.flatnonzero(level > level.max() - ACTIVE_DB)


def envelope_distance(output, voice):
    """The spread over mel bands of the difference in dB, averaged over the frames with speech.
    Peers do not report their latency, so everything is scored at its best lag."""
    frames = speaking(voice)
    wanted = bands(voice)[frames]
    heard = bands(np.pad(output, (0, LONGEST_LAG * HOP)))
    return min((heard[frames + lag] - wanted).std(axis=1).mean() for lag in range(LONGEST_LAG))


def off_harmonics(output):
    """For an output made from the single saw: dB of energy over a quarter of the spacing from any
    harmonic, against all of it."""
    power = abs(np.fft.rfft(output * np.hanning(len(output)))) ** 2
    harmonic = np.fft.rfftfreq(len(output), 1 / RATE) / _hertz(SAW_PITCH)
    return 10 * np.log10(power[abs(harmonic - harmonic.round()) > 0.25].sum() / power.sum())


def level_figures(output, voice):
    """The level against the voice's in dB, how far that wanders in dB, and the ratio of peaks."""
    difference = (levels(output) - levels(voice))[speaking(voice)]
    return (20 * np.log10(output.std() / voice.std()), difference.std(),
            abs(output).max() / abs(voice).max())
