"""The hard cases for a note detector, each as a share of trials that come out exactly right."""

import numpy as np
from scipy import signal, stats

import scalesep_notes as notes
from harness import RATE, report

SEED = 4


def exactly_right(instrument, chords):
    random = np.random.default_rng(SEED)
    sound = notes.perform(instrument, random, notes.in_turn(chords, random))
    found = notes.pitches_by_slot(notes.heard(sound), len(chords))
    right = sum(sent == [round(pitch) for pitch in chord] for sent, chord in zip(found, chords))
    return f"{right} of {len(chords)}"


def intervals(instrument):
    report("C3, C4, C3+C4", exactly_right(instrument, [[48], [60], [48, 60]]), "3")
    report("C3+G3, C3+G4, G3, G4", exactly_right(instrument, [[48, 55], [48, 67], [55], [67]]), "4")
    report("single notes, MIDI 40-84", exactly_right(instrument, [[p] for p in range(40, 85)]))
    for name, step in (("fifths", 7), ("octaves", 12), ("twelfths", 19)):
        report(f"{name} on MIDI 43-65",
               exactly_right(instrument, [[pitch, pitch + step] for pitch in range(43, 66)]))
    detuned = [[pitch + 0.3 * (-1) ** pitch] for pitch in range(45, 81)]
    report("single notes 30 cents off", exactly_right(instrument, detuned))


def weak_fundamentals(instrument):
    """Through a high-pass that takes 17 dB more from the fundamental of E2 than from its octave."""
    random = np.random.default_rng(SEED)
    pitches = range(40, 48)
    sound = notes.perform(instrument, random, notes.in_turn([[p] for p in pitches], random))
    thin = signal.sosfilt(signal.butter(3, 200, "high", fs=RATE, output="sos"), sound)
    found = notes.pitches_by_slot(notes.heard(thin), len(pitches))
    right = sum(pitch in sent and pitch + 12 not in sent for pitch, sent in zip(pitches, found))
    report("thinned low notes, not an octave high", f"{right} of {len(pitches)}")


def repeats(instrument):
    random = np.random.default_rng(SEED)
    played = [(0.3 + 1.5 * slot + 0.2 * stroke, pitch, 0.21)
              for slot, pitch in enumerate(range(45, 82, 4)) for stroke in range(6)]
    sent = notes.heard(notes.perform(instrument, random, played))
    report("notes repeated five times a second, with no gap", str(notes.score(sent, played)))


def dynamics(instrument):
    random = np.random.default_rng(SEED)
    played = notes.in_turn([[pitch] for pitch in random.integers(45, 80, 30)], random)
    sound, decibels = notes.perform(instrument, random, played), random.uniform(-30, 0, len(played))
    for (onset, _, seconds), level in zip(played, decibels):
        sound[round(onset * RATE):round((onset + seconds) * RATE) + 1] *= 10 ** (level / 20)
    sent = notes.heard(sound)
    matches = [[velocity for time, found, velocity in sent
                if found == pitch and 0 < time - onset < 0.3] for onset, pitch, _ in played]
    pairs = [(level, match[0]) for level, match in zip(decibels, matches) if match]
    report(f"velocity against level, rank correlation ({len(pairs)} of 30 found)",
           f"{stats.spearmanr(*zip(*pairs))[0]:.2f}")


def levels(instrument):
    sound, played = notes.chord_test(instrument, SEED, 40)
    for peak_db in (0, -40):
        scaled = sound / np.abs(sound).max() * 10 ** (peak_db / 20)
        report(f"chords peaking at {peak_db} dBFS", str(notes.score(notes.heard(scaled), played)))


def held_notes(folder):
    """Each whole recording, vibrato and all, should be one note."""
    files = notes.Recorded(folder).files[::2]
    sound = np.concatenate([notes.ended(notes.recording(name), 3.5) for _, name in files])
    sent = notes.heard(sound)
    found = [[pitch for time, pitch, _ in sent if 0 <= time - 3.5 * slot < 3.5]
             for slot in range(len(files))]
    once = sum(pitches.count(pitch) == 1 for pitches, (pitch, _) in zip(found, files))
    alone = sum(pitches == [pitch] for pitches, (pitch, _) in zip(found, files))
    report(f"{folder}: sent once; and with no other note", f"{once}; {alone} of {len(files)}")


def vibrato():
    for name in ("soprano_64", "violin_59"):
        sent = notes.heard(notes.recording(f"sms-clips/{name}.flac"))
        report(f"{name}, never trained on", " ".join(f"{pitch:.0f}" for _, pitch, _ in sent),
               name[-2:])


def quiet_sounds():
    random, times = np.random.default_rng(SEED), np.arange(10 * RATE) / RATE
    hiss = random.standard_normal(len(times))
    sounds = {"silence": 0 * times, "white noise at -60 dB": 1e-3 * hiss,
              "white noise at -20 dB": 0.1 * hiss}
    for hz in (50, 60):
        hum = sum(np.sin(2 * np.pi * hz * number * times) / number for number in range(1, 8))
        for peak_db in (-60, -50):
            sounds[f"{hz} Hz hum at {peak_db} dBFS"] = (hum / hum.max() * 10 ** (peak_db / 20)
                                                        + 1e-4 * hiss)
    for name, sound in sounds.items():
        report(f"notes in 10 s of {name}", len(notes.heard(sound)), "0")


def drums(clips):
    for clip in clips:
        sound = notes.recording(f"{clip}.flac")
        report(f"notes in {len(sound) / RATE:.0f} s of {clip}", len(notes.heard(sound)))
