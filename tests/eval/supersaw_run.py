"""Puts many sounds through supersaw~est, a few hundred to each run of Pd."""

import itertools
from dataclasses import dataclass, field

import numpy as np

import harness

SOUNDS_PER_RUN = 150  # keeps every onset a whole number that a Pd float holds


@dataclass
class Answer:
    """`voices` is 0 for `none`."""
    voices: int = 0
    detune: float = 0
    confidence: float = 0
    pitches: np.ndarray = field(default_factory=lambda: np.zeros(0))
    offsets: np.ndarray = field(default_factory=lambda: np.zeros(0))
    gains: np.ndarray = field(default_factory=lambda: np.zeros(0))


def _parse(lines):
    answers = [Answer()]
    for line in lines:
        label, _, text = line.partition(": ")
        words = text.split()
        if label == "detune":
            answers[-1].detune = (float(words[0]) + float(words[1])) / 1024
        elif label == "voices" or words == ["none"]:
            answers[-1].voices = int(words[0]) if label == "voices" else 0
            answers.append(Answer())
        elif label == "info":
            values = np.array(words[1:], float)
            setattr(answers[-1], words[0], values[0] if words[0] == "confidence" else values)
    return answers[:-1]


def _run(batch, methods, flags):
    patch = harness.Patch()
    patch.array(np.concatenate([sound for sound, _ in batch]), "sounds")
    box = patch.add(f"neiro/supersaw~est {flags}")
    patch.add("print voices", box)
    # Pd prints six digits, so the detune goes out in two parts.
    scaled = patch.add("trigger float float", patch.add("* 1024", (box, 1)))
    parts = patch.add("pack 0 0", patch.add("int", scaled), patch.add("wrap", (scaled, 1)))
    patch.add("print detune", parts)
    patch.add("print info", (box, 2))
    name = patch.receiver(box)
    onset = 0
    for index, (sound, notes) in enumerate(batch):
        seconds = index / 1000
        patch.at(seconds, name, "notes " + " ".join(f"{note:.7f}" for note in notes))
        for method in methods:
            patch.at(seconds, name, f"method {method}")
            patch.at(seconds, name, f"analyze sounds {onset} {len(sound)}")
        onset += len(sound)
    answers = _parse(patch.run(len(batch) / 1000)[0])
    assert len(answers) == len(batch) * len(methods)
    return answers


def estimate(sounds_and_notes, methods=("fit",), flags=""):
    """For each method, a list of answers."""
    remaining = iter(sounds_and_notes)
    answers = []
    while batch := list(itertools.islice(remaining, SOUNDS_PER_RUN)):
        answers += _run(batch, methods, flags)
    return [answers[index::len(methods)] for index in range(len(methods))]


def estimate_cases(cases, methods=("fit",), flags=""):
    sounds = ((case.sound(), case.notes if case.given else ()) for case in cases)
    return estimate(sounds, methods, flags)
