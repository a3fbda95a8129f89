"""grain~ beside Csound's grain3, its scaling with the number of grains, and its block cost."""

import tempfile
from pathlib import Path

import numpy as np
import soundfile

import timing
from harness import RATE, report

SECONDS = 10  # long enough that creating the object is a small part
ROUNDS = 3
LENGTH_MS = 100
NOISE = np.random.default_rng(1).uniform(-0.3, 0.3, 1 << 18)

# Both programs play Hann-windowed grains from random places in the same six seconds of sound, each
# at its own pitch from about 2 to 12 semitones up. Mode 0 is grain3's default.
ORCHESTRA = """<CsoundSynthesizer>
<CsInstruments>
sr = {rate}
ksmps = 64
nchnls = 1
0dbfs = 1
gisound ftgen 1, 0, {size}, -1, "{sound}", 0, 0, 0
giwindow ftgen 2, 0, 16384, 20, 2, 1
instr 1
  inormal = sr / {size}
  out 0.03 * grain3:a(1.55 * inormal, 0.5, 0.45 * inormal, 0.5, {length}, {density}, 1100, \\
                      gisound, giwindow, 0, 0, 1, 0)
endin
</CsInstruments>
<CsScore>
{score}
</CsScore>
</CsoundSynthesizer>
"""


def csound_seconds(grains):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        soundfile.write(folder / "sound.wav", NOISE, RATE, subtype="FLOAT")
        commands = []
        for index, score in enumerate([f"i 1 0 {SECONDS}", f"f 0 {SECONDS}"]):
            path = folder / f"{index}.csd"
            path.write_text(ORCHESTRA.format(
                rate=RATE, size=len(NOISE), sound=folder / "sound.wav", length=LENGTH_MS / 1000,
                density=grains * 1000 / LENGTH_MS, score=score))
            commands.append(["csound", "-n", "-d", "-m0", str(path)])
        return timing.command_seconds(*commands)


def cloud(grains, flags):
    return (f"grain~ -length {LENGTH_MS} -density {grains * 1000 / LENGTH_MS} -maxgrains 8192 "
            f"-pitch 7 -pitchspread 5 -panspread 1 -order random {flags}")


def our_seconds(grains, flags="-array sound -loop 1"):
    return timing.cpu_seconds(cloud(grains, flags), [NOISE], SECONDS, arrays={"sound": NOISE})


def compare():
    """The programs take turns, so that a busy spell on the machine does not fall on one alone."""
    cases = [("from an array", "-array sound -loop 1", "3x"), ("from the inlet", "", "3x"),
             ("of a sine", "-source sine", "")]
    peer, *ours = np.min([[csound_seconds(1000), *(our_seconds(1000, case[1]) for case in cases)]
                          for _ in range(ROUNDS)], axis=0)
    report("Csound grain3, 1,000 transposed grains", f"{SECONDS / peer:.1f}x real time")
    for (label, _, target), seconds in zip(cases, ours):
        report(f"1,000 transposed grains {label}, against grain3", f"{peer / seconds:.2f}x", target)
    best = our_seconds(200, "-array sound -loop 1 -quality best")
    report("200 transposed grains at `quality best`", f"{SECONDS / best:.1f}x real time")


def scale():
    for grains in (200, 800, 2000, 8000):
        nanoseconds = 1e9 * our_seconds(grains) / (SECONDS * RATE * grains)
        report(f"cost of a grain's sample, {grains} sounding", f"{nanoseconds:.2f} ns", "level")


def block_costs():
    changes = ["pitch 24", "length 200", "window gaussian", "bands 8", "stretch 4", "align 1",
               "freeze 1", "position 5000", "freeze 0", "source spectrum", "windowarray shape",
               "bands 1", "array sound", "source array", "play", "density 400", "grain",
               "quality best", "pitch 0", "density 40", "length 50", "array", "quality auto",
               "reset", "info"]
    score = [(index / 20, changes[index % len(changes)]) for index in range(1200)]
    arrays = {"sound": NOISE, "shape": np.hanning(512)}
    for label, text, messages, target in [
            ("defaults", "grain~", (), "25%"),
            ("20 changes of settings a second", "grain~", score, "25%"),
            ("aligned and stretched", "grain~ -align 1 -stretch 4", (), "25%"),
            ("live spectrum", "grain~ -source spectrum", (), "25%"),
            ("8 bands", "grain~ -bands 8 -pitch 5", (), "25%"),
            ("1,000 transposed grains", cloud(1000, "-array sound -loop 1"), (), "")]:
        meter = timing.meter(text, [NOISE], messages=messages, arrays=arrays)[0]
        report(f"block cost, {label}", f"{meter.percentile:.1%}", target)


def memory():
    kilobytes = timing.kilobytes_each("grain~", [NOISE], seconds=11)
    report("memory of one object, with its buffer full", f"{kilobytes / 1024:.1f} MB")
    early, late = timing.meter(cloud(200, ""), [NOISE], (15, 60))
    report("memory gained by a live cloud from 15 to 60 s",
           f"{late.kilobytes - early.kilobytes:.0f} kB", "0")


if __name__ == "__main__":
    print("grain~")
    compare()
    scale()
    block_costs()
    memory()
