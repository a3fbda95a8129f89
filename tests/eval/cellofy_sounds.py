"""The sounds that cellofy~ is measured on, and the shifters that play them."""

import csv
import hashlib
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

import harness
from harness import RATE

GAP = RATE // 2  # samples of silence between the sounds of one run
PEER = "Rubber Band"
MODES = ("live", "studio")


@dataclass
class Note:
    midi: int
    pitch: float  # as measured
    kind: str  # the string, or the dynamic
    samples: np.ndarray


def hertz(pitch):
    return 440 * 2 ** ((np.asarray(pitch, float) - 69) / 12)


def decibels(power):
    return 10 * np.log10(power + 1e-30)


def read_notes(folder, instrument):
    with open(harness.DATA / folder / "index.tsv") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    return [Note(int(row["midi"]), float(row["measured_midi"]), row["file"][:-5].split("_")[2],
                 harness.read_sound(harness.DATA / folder / row["file"]))
            for row in rows if row["instrument"] == instrument and "/" not in row["file"]]


def bowed(track, harmonics=30):
    """A sawtooth-like tone that follows a track of MIDI pitches, and its phase."""
    phase = 2 * np.pi * np.cumsum(hertz(track)) / RATE
    count = min(harmonics, int(18000 / hertz(track.max())))
    return 0.2 * sum(np.sin(n * phase + n * n) / n for n in range(1, count + 1)), phase


def octave_up(samples):
    return signal.resample_poly(samples, 1, 2)


def recolouring(seed):
    """Another viola and microphone: a tilt, broad bumps of 3 dB RMS and resonances of 2 dB."""
    random = np.random.default_rng(seed)
    octaves = np.arange(5, 15, 1 / 24)
    bumps = [ndimage.gaussian_filter1d(random.normal(size=len(octaves)), width) for width in (8, 2)]
    curve = 3 * bumps[0] / bumps[0].std() + 2 * bumps[1] / bumps[1].std()
    curve += random.uniform(-1.5, 1.5) * (octaves - 10)
    grid = np.linspace(0, RATE / 2, 2049)
    gains = 10 ** (np.interp(np.log2(grid + 1), octaves, curve) / 20)
    return signal.firwin2(2049, grid, gains / gains.max(), fs=RATE)


def room(seed, seconds=1.2):
    """A response with as much reverberation as direct sound; the highs die twice as fast."""
    time = np.arange(int(seconds * RATE)) / RATE
    noise = np.random.default_rng(seed).normal(size=len(time)) * (time > 0.01)
    low = signal.sosfilt(signal.butter(2, 3000, fs=RATE, output="sos"), noise)
    tail = low * 1000 ** (-time / seconds) + (noise - low) * 1000 ** (-2 * time / seconds)
    return 0.3 * (signal.unit_impulse(len(time)) + tail / np.linalg.norm(tail))


def _joined(sounds):
    starts = np.cumsum([GAP] + [len(sound) + GAP for sound in sounds])
    whole = np.zeros(starts[-1])
    for start, sound in zip(starts, sounds):
        whole[start:start + len(sound)] = sound
    return whole, starts


def _rubber_band(samples):
    """Its R3 engine, an octave down. Results are kept in the build folder."""
    folder = harness.BUILD / "rubberband"
    folder.mkdir(exist_ok=True)
    result = folder / f"{hashlib.sha1(samples.tobytes()).hexdigest()}.wav"
    if not result.exists():
        with tempfile.TemporaryDirectory(dir=folder) as own:
            soundfile.write(Path(own, "in.wav"), samples / 4, RATE, subtype="FLOAT")
            harness.timed(["rubberband", "-q", "-3", "-p", "-12", "in.wav", "out.wav"], cwd=own)
            Path(own, "out.wav").rename(result)
    return 4 * harness.read_sound(result)


def shift(player, sounds, fresh=True):
    """Plays the sounds through PEER, or through cellofy~ with `player` as its flags. With `fresh`
    the object is reset before each, so that it knows nothing of the instrument."""
    whole, starts = _joined(sounds)
    if player == PEER:
        output = _rubber_band(whole)
    else:
        resets = [((start - GAP // 8) / RATE, "reset") for start in starts if fresh]
        output = harness.render(f"cellofy~ {player}", [whole], messages=resets).aligned(len(whole))
    return [output[start:start + len(sound)] for start, sound in zip(starts, sounds)]


def compare(label, measure, unit, target="", flags="", digits=1):
    """Reports measure(player) for both modes and the peer."""
    values = [measure(f"-mode {mode} {flags}") for mode in MODES] + [measure(PEER)]
    harness.report(f"{label}, {unit}", "".join(f"{value:8.{digits}f}" for value in values), target)


def heading(title):
    harness.report("", "")
    harness.report(title.upper(), "".join(f"{name:>8}" for name in (*MODES, "R.Band")))
