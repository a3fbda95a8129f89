"""Timbre bias: how far the shifted viola's spectrum is from a real cello's, on average."""

import shutil
from dataclasses import replace

import numpy as np
from scipy import signal

import harness
from cellofy_sounds import (MODES, PEER, compare, decibels, heading, hertz, octave_up, read_notes,
                            recolouring, room, shift)
from harness import RATE

BANDS = 25  # third octaves from 63 Hz to 16 kHz
FLOOR_DB = 60
OCTAVES = ((36, 47), (48, 59), (60, 127))
CELLO_STRINGS = {"sulC": 36, "sulG": 43, "sulD": 50, "sulA": 57}


def band_levels(samples, pitch):
    """Each bin goes to its nearest harmonic, and each harmonic to its band. Empty ones are NaN."""
    frequencies, power = signal.welch(samples, RATE, nperseg=8192)
    harmonics = np.bincount(np.rint(frequencies / hertz(pitch)).astype(int), power)[1:]
    centres = hertz(pitch) * np.arange(1, len(harmonics) + 1)
    bands = np.rint(3 * np.log2(centres / 1000)).astype(int) + 12
    inside = (bands >= 0) & (bands < BANDS)
    levels = decibels(np.bincount(bands[inside], harmonics[inside], BANDS))
    filled = np.bincount(bands[inside], minlength=BANDS) > 0
    return np.where(filled, np.maximum(levels, levels.max() - FLOOR_DB), np.nan)


def octave_biases(pairs, outputs):
    differences = np.array([band_levels(output, viola.pitch - 12)
                            - band_levels(cello.samples, cello.pitch)
                            for (viola, cello), output in zip(pairs, outputs)])
    differences -= np.nanmean(differences, axis=1, keepdims=True)
    pitches = np.array([cello.midi for _, cello in pairs])
    biases = []
    for low, high in OCTAVES:
        rows = differences[(pitches >= low) & (pitches <= high)]
        biases.append(np.std(np.nanmean(rows[:, np.isfinite(rows).sum(axis=0) >= 3], axis=0)))
    return np.array(biases)


def learn(violas, cellos, name):
    """Makes a profile with the `learn` message, and returns the flag that reads it."""
    patch = harness.Patch()
    _, receiver = harness.build(patch, "cellofy~")
    for side, notes, octave in (("source", violas, 12), ("target", cellos, 0)):
        for note in notes:
            patch.at(-1, receiver, f"learn {side} {patch.array(note.samples)} {note.pitch} "
                                   f"{CELLO_STRINGS[note.kind] + octave}")
    patch.at(-1, receiver, "learn done")
    patch.at(-1, receiver, f"write {name}")
    patch.run(0.01)
    shutil.copy(patch.folder / name, harness.BUILD / name)  # which is on Pd's path
    return f"-read {name}"


class Folds:
    """Pairs of even and of odd pitch, each scored alone with a profile learned from the others."""

    def __init__(self):
        self.violas = read_notes("iowa-arco", "viola")
        self.cellos = read_notes("iowa-arco", "cello")
        self.pairs = [(viola, cello) for viola in self.violas for cello in self.cellos
                      if (cello.midi + 12, cello.kind) == (viola.midi, viola.kind)]
        self.profiles = [learn([note for note in self.violas if note.midi % 2 != parity],
                               [note for note in self.cellos if note.midi % 2 != parity],
                               f"cellofy-fold{parity}.txt") for parity in (0, 1)]

    def play(self, player, parity, sounds, fresh=True):
        flags = player if player == PEER else f"{player} {self.profiles[parity]}"
        return shift(flags, sounds, fresh)

    def biases(self, player, response=(1,), fresh=True):
        scores = []
        for parity in (0, 1):
            pairs = [pair for pair in self.pairs if pair[0].midi % 2 == parity]
            pairs = [pairs[index] for index in np.random.default_rng(1).permutation(len(pairs))]
            sounds = [signal.fftconvolve(viola.samples, response) for viola, _ in pairs]
            scores.append(octave_biases(pairs, self.play(player, parity, sounds, fresh)))
        return np.mean(scores, axis=0)


def report_known_viola(folds):
    heading(f"timbre bias, cross-validated on {len(folds.pairs)} pairs")
    for label, flags, target in (("defaults", "", "2.3 at most; the modes within 0.5"),
                                 ("body 0", "-body 0", "no octave better than the defaults")):
        scores = {player: folds.biases(player)
                  for player in [f"-mode {mode} {flags}" for mode in MODES] + [PEER]}
        compare(label, lambda player: scores[player].mean(), "dB", target, flags, 2)
        for index, (low, _) in enumerate(OCTAVES):
            compare(f"  cello octave from {low}", lambda player: scores[player][index], "dB",
                    flags=flags, digits=2)
    for flags in ("-adapt 0", "-filter paper", "-highs 0"):
        compare(flags[1:], lambda player: folds.biases(player).mean(), "dB", flags=flags, digits=2)
    compare("all notes in one take", lambda player: folds.biases(player, fresh=False).mean(), "dB",
            digits=2)


def report_other_instruments(folds):
    heading("timbre bias on other instruments")
    target = "0.8 of Rubber Band's"
    for label, response in (("recoloured viola 1", recolouring(1)),
                            ("recoloured viola 2", recolouring(2)),
                            ("viola with nothing over 15 kHz", signal.firwin(511, 15000, fs=RATE)),
                            ("viola in a room", room(3)),
                            ("recoloured viola in a room",
                             signal.fftconvolve(recolouring(4), room(4)))):
        compare(label, lambda player: folds.biases(player, response).mean(), "dB", target, digits=2)
    second = [note for note in read_notes("karoryfer-cello", "cello") if note.kind in ("f", "mf")]
    raised = [replace(note, midi=note.midi + 12, pitch=note.pitch + 12,
                      samples=octave_up(note.samples)) for note in second]
    for label, violas, cellos in (("second cello, raised, as the viola", raised, folds.cellos),
                                  ("second cello as the reference", folds.violas, second)):
        pairs = [(viola, cello) for viola in violas for cello in cellos
                 if cello.midi + 12 == viola.midi]
        sounds = [viola.samples for viola, _ in pairs]
        compare(label, lambda player: octave_biases(pairs, shift(player, sounds)).mean(), "dB",
                target, digits=2)
