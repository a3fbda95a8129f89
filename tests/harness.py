"""Runs the installed objects in `pd -batch` for the evaluations and the benchmarks."""

import os
import re
import resource
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import soundfile

RATE = 44100
BUILD = Path(os.environ.get("BUILD") or "build").resolve()
DATA = Path(os.environ["DATA"]).expanduser().resolve() if os.environ.get("DATA") else None
PD_BLOCK = 64

# Signal outlets and message outlets (info is the last); any other class has one signal outlet.
OUTLETS = {
    "supersaw~est": (0, 3), "supersaw~": (2, 1), "xsynth~": (1, 1), "scalesep~": (2, 2),
    "wshape~": (1, 1), "grain~": (2, 1), "terrain~": (1, 1), "cellofy~": (1, 1),
}


def escaped(text):
    return re.sub(r"([;,$])", r" \\\1 ", text)


class Patch:
    """A patch under construction, in a folder of its own, with timed messages."""

    def __init__(self, rate=RATE):
        self.rate = rate
        self._folder = tempfile.TemporaryDirectory(prefix="neiro-")
        self.folder = Path(self._folder.name)
        self._boxes, self._cords, self._score, self._loads = [], [], [], []
        self._names = 0
        self.soundfiler = self.receiver(self.add("soundfiler"))

    def add(self, text, *sources, kind="obj"):
        """Adds a box, with a cord from each source (a box, or box and outlet) to its inlets."""
        self._boxes.append(f"#X {kind} 0 0 {escaped(text)};")
        box = len(self._boxes) - 1
        for inlet, source in enumerate(sources):
            if source is not None:
                self.connect(source, box, inlet)
        return box

    def connect(self, source, box, inlet=0):
        origin, outlet = source if isinstance(source, tuple) else (source, 0)
        self._cords.append(f"#X connect {origin} {outlet} {box} {inlet};")

    def _name(self):
        self._names += 1
        return f"harness{self._names}"

    def receiver(self, *boxes):
        """A name that `at` can send to these boxes by."""
        name = self._name()
        source = self.add(f"receive {name}")
        for box in boxes:
            self.connect(source, box)
        return name

    def at(self, seconds, receiver, message):
        """A negative time means before DSP starts."""
        self._score.append((seconds, f"{receiver} {message}"))

    def array(self, samples, name=None):
        name = name or self._name()
        soundfile.write(self.folder / f"{name}.wav", np.asarray(samples, np.float32), self.rate,
                        subtype="FLOAT")
        self.add(f"table {name} {len(samples)}")
        self._loads.append(f"{self.soundfiler} read {name}.wav {name}")
        return name

    def source(self, signal, loop=False):
        """A box that gives `signal`: samples, a constant, or the text of a Pd object."""
        if isinstance(signal, str):
            return self.add(signal)
        if np.isscalar(signal):
            return self.add(f"sig~ {signal}")
        player = self.add(f"tabplay~ {self.array(signal)}")
        self.at(0, self.receiver(player), "bang")
        if loop:
            self.connect((player, 1), player)
        return player

    def run(self, seconds, libraries=()):
        """Runs for `seconds` of logical time. Returns the lines printed and the CPU time."""
        score = sorted(self._score + [(seconds, "pd quit")], key=lambda event: event[0])
        lines = self._loads + [message for time, message in score if time < 0] + ["pd dsp 1"]
        now = 0
        for time, message in score:
            if time >= 0:
                lines.append(f"{(time - now) * 1000:.6f} {message}")
                now = time
        (self.folder / "score.txt").write_text("".join(f"{line};\n" for line in lines))
        self.add("qlist", self.add("read score.txt, bang", self.add("loadbang"), kind="msg"))
        text = "\n".join(["#N canvas 0 0 400 300 12;"] + self._boxes + self._cords) + "\n"
        (self.folder / "main.pd").write_text(text)
        command = [os.environ.get("PD") or "pd", "-noprefs", "-nogui", "-batch", "-nosound",
                   "-nomidi", "-nrt", "-r", str(self.rate), "-path", str(BUILD),
                   "-path", str(BUILD / "tests"), *libraries, "-open", str(self.folder / "main.pd")]
        output, cpu = timed(command)
        if re.search(r"^error|couldn't create|connection failed", output, re.MULTILINE):
            raise RuntimeError(f"Pd complained:\n{output[-2000:]}")
        return output.splitlines(), cpu


def timed(command, **options):
    """Runs a command. Returns what it printed and its CPU time in seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", timeout=3600, **options)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} exited with {done.returncode}:\n{done.stdout[-2000:]}")
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


@dataclass
class Event:
    """A message from an outlet. `atoms` starts with the selector, unless it is a float or list."""
    seconds: float
    outlet: int
    atoms: list


@dataclass
class Rendering:
    outputs: list
    events: list
    latency: int
    arrays: dict = field(default_factory=dict)

    def aligned(self, length, outlet=0):
        """`length` samples of an outlet, without the latency."""
        return self.outputs[outlet][self.latency:self.latency + length]


def _atom(word):
    try:
        return float(word)
    except ValueError:
        return word


def build(patch, text, inputs=(), messages=(), arrays=None, copies=1, loop=False):
    """Adds `copies` of an object (ours need no prefix), fed and sent its timed messages."""
    for name, samples in (arrays or {}).items():
        patch.array(samples, name)
    sources = [None if signal is None else patch.source(signal, loop) for signal in inputs]
    prefix = "neiro/" if text and text.split()[0] in OUTLETS else ""
    boxes = [patch.add(prefix + text, *sources) for _ in range(copies)]
    name = patch.receiver(*boxes)
    for seconds, message in messages:
        patch.at(seconds, name, message)
    return boxes, name


def _log_messages(patch, box, outlets):
    timer = patch.add("timer")
    patch.at(0, patch.receiver(timer), "bang")
    for outlet in outlets:
        trigger = patch.add("trigger anything bang", (box, outlet))
        patch.connect((trigger, 1), timer, 1)
        patch.add(f"print event{outlet}", patch.add("list prepend", trigger, timer))


def render(text, inputs=(), seconds=None, messages=(), arrays=None, rate=RATE, read_back=()):
    """Plays `inputs` through the object `text`, such as "cellofy~ -mode studio".

    Each input is as for Patch.source, or None. `messages` are (seconds, text) pairs; `arrays` maps
    names to samples, and those in `read_back` are returned as they end up. The default duration is
    the longest input and one second more.
    """
    if seconds is None:
        seconds = max(len(signal) for signal in inputs if np.ndim(signal) > 0) / rate + 1
    patch = Patch(rate)
    (box,), name = build(patch, text, inputs, messages, arrays)
    signal_count, message_count = OUTLETS.get(text.split()[0], (1, 0))
    length = round(seconds * rate)
    end = (length + 2 * PD_BLOCK) / rate
    recorded = [f"outlet{outlet}" for outlet in range(signal_count)]
    for outlet, table in enumerate(recorded):
        patch.add(f"table {table} {length}")
        patch.at(0, patch.receiver(patch.add(f"tabwrite~ {table}", (box, outlet))), "bang")
    for table in [*recorded, *read_back]:
        patch.at(end, patch.soundfiler, f"write -bytes 4 {table}-out.wav {table}")
    _log_messages(patch, box, range(signal_count, signal_count + message_count))
    if message_count:
        patch.at(end, name, "latency")
    lines, _ = patch.run(end)
    found = (re.fullmatch(r"event(\d+): (\S+) ?(.*)", line) for line in lines)
    events = [Event(float(match[2]) / 1000, int(match[1]), [_atom(w) for w in match[3].split()])
              for match in found if match]
    latency = int(events.pop().atoms[1]) if message_count else 0
    saved = {table: soundfile.read(patch.folder / f"{table}-out.wav")[0]
             for table in [*recorded, *read_back]}
    return Rendering([saved.pop(table) for table in recorded], events, latency, saved)


def read_sound(path):
    """Mono samples of a file at RATE."""
    samples, rate = soundfile.read(path, always_2d=True)
    if rate != RATE:
        raise ValueError(f"{path} is at {rate} Hz, not {RATE}")
    return samples.mean(axis=1)


def plot_path(name):
    """Where a figure goes: build/plots/."""
    (BUILD / "plots").mkdir(parents=True, exist_ok=True)
    return BUILD / "plots" / name


def report(label, value, target=""):
    """Prints one figure, in the layout that all scripts share."""
    print(f"  {label:<62} {value:>14}" + (f"   (target {target})" if target else ""), flush=True)
