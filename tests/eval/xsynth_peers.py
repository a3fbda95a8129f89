"""The cross-synthesizers that xsynth~ is compared with. Each is a function from a source and a
filter sound to an output."""

import shutil
from pathlib import Path

import numpy as np
import soundfile

import harness

FFTEASE = ("cross~", "taint~", "shapee~")
STAMP_EXAMPLE = "doc/3.audio.examples/I06.timbre.stamp.pd"
STAMP_SIZE = 1024


def ours(flags):
    def play(source, voice):
        return harness.render(f"xsynth~ {flags}", [source, voice]).aligned(len(source))
    return play


def fftease(name):
    def play(source, voice):
        return harness.render(f"fftease/{name} 2048 4", [source, voice]).outputs[0]
    return play


def stamp_example():
    """The installed copy of Pd's timbre stamp, or None."""
    prefix = Path(shutil.which("pd") or "/usr/bin/pd").resolve().parents[1]
    places = [prefix / folder / STAMP_EXAMPLE for folder in (".", "share/puredata", "lib/pd")]
    return next((place for place in places if place.exists()), None)


def timbre_stamp(squelch):
    """Runs the example's own [pd fft-analysis] as an abstraction."""
    def play(source, voice):
        text = stamp_example().read_text()
        start = text.index("#N canvas", 1)
        inside = text[text.index("\n", start):text.index("#X restore", start)]
        patch = harness.Patch()
        (patch.folder / "stamp.pd").write_text(
            "#N canvas 0 0 600 700 12;" + inside.replace("\\$0-hann", "hann"))
        patch.array(np.hanning(STAMP_SIZE + 1)[:-1], "hann")
        for name in ("window-size", "squelch-set"):
            patch.add(f"receive {name}")
        stamp = patch.add("stamp", patch.source(source), patch.source(voice))
        length = len(source) + 2 * STAMP_SIZE
        patch.add(f"table output {length}")
        patch.at(0, patch.receiver(patch.add("tabwrite~ output", stamp)), "bang")
        patch.at(0, "squelch", str(squelch))
        end = length / harness.RATE + 0.01
        patch.at(end, patch.soundfiler, "write -bytes 4 output.wav output")
        patch.run(end)
        return soundfile.read(patch.folder / "output.wav")[0]
    return play
