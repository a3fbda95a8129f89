"""terrain~: aliasing, the paper's three cases, pitch after an hour, and real landscapes."""

import numpy as np
import soundfile
from scipy import special

import harness
from aliasing import aliasing_db, amplitudes, decibels, last_seconds, plot_spectra, steps
from harness import RATE, report

STEP_SECONDS = 1.5
SINE = "-surface sine -ripple 2 -radius 1 0.5"
ORBITS = ["lissajous", "rose", "lemniscate", "limacon", "spiral"]


def play_tones(flags, tones, messages=()):
    played = harness.render(f"terrain~ {flags}", [steps(tones, STEP_SECONDS)], messages=messages)
    return last_seconds(played, len(tones), STEP_SECONDS)


def measure(flags, tones, messages=()):
    return list(map(aliasing_db, play_tones(flags, tones, messages), tones))


def sine_terrain():
    tones = sorted({1760, *np.round(np.geomspace(55, 2500, 45)).astype(int)})
    spectra = {}
    for label, target in [("antialias 1", "-80 dB"), ("antialias 0", "")]:
        sounds = dict(zip(tones, play_tones(f"{SINE} -{label}", tones)))
        found = {hz: aliasing_db(sound, hz) for hz, sound in sounds.items()}
        report(f"aliasing, sine terrain, {label}: 1760 Hz", f"{found[1760]:.1f} dB")
        report(f"  worst of {len(tones)} tones to 2.5 kHz", f"{max(found.values()):.1f} dB", target)
        spectra[label] = sounds[1760]
    plot_spectra(harness.plot_path("terrain-aliasing.png"), "1760 Hz", spectra)


def other_settings():
    random = np.random.default_rng(7)
    for label, count, extra in [("formulas and orbits", 100, lambda: "feedback 0"),
                                ("with feedback", 40,
                                 lambda: f"feedback {random.uniform(-0.3, 0.3):.3f}")]:
        tones = np.round(np.exp(random.uniform(np.log(110), np.log(1760), count))).astype(int)
        messages = [(step * STEP_SECONDS, message) for step in range(count) for message in [
            f"orbit {random.choice(ORBITS)}", f"ratio {random.integers(1, 4)}",
            f"surface {random.choice(['paraboloid', 'sine', 'saddle', 'rings', 'dunes'])}",
            f"ripple {random.uniform(0.2, 2):.3f}", f"rotate {random.uniform(0, 6):.3f}",
            "radius {:.3f} {:.3f}".format(*random.uniform(0.1, 1, 2)),
            "center {:.3f} {:.3f}".format(*random.uniform(-0.4, 0.4, 2)), extra()]]
        found = measure("", tones, messages)
        report(f"aliasing, {count} random {label}: median, worst",
               f"{np.median(found):.0f}, {max(found):.0f} dB")
    for edge in ["mirror", "clamp", "wrap"]:
        found = measure(f"-surface dunes -radius 1.4 0.5 -ripple 0.8 -edge {edge}", [439, 1759])
        report(f"aliasing across a {edge} edge: 439 Hz, 1759 Hz",
               "{:.0f}, {:.0f} dB".format(*found))


def papers_cases():
    def spectrum(flags):
        return amplitudes(play_tones(flags, [440])[0])
    ellipse = spectrum("-surface paraboloid")
    report("ellipse on the paraboloid: 880 Hz against 3/8",
           f"{decibels(ellipse[880] / 0.375):.4f} dB")
    beating = spectrum(f"-surface paraboloid -ratio {450 / 440:.9f} -phase 0.333333")
    report("440 and 450 Hz: 880 against 1/2, 900 against 1/8",
           f"{decibels(beating[880] * 2):.4f}, {decibels(beating[900] * 8):.4f} dB")
    even = np.arange(2, 44, 2)
    expected = 2 * special.jv(even, 4 * np.pi * np.hypot(1, 0.5)) * np.sin(even * np.arctan(0.5))
    error = np.abs(spectrum(SINE)[440 * even] - np.abs(expected)).max()
    report("sine terrain against Bessel's values", f"{decibels(error):.0f} dB")


def pitch_after_an_hour():
    """The saddle under a circle is cos 2u, and a whole frequency repeats every second."""
    patch = harness.Patch()
    (box,), _ = harness.build(patch, "terrain~ 997 -surface saddle -radius 1 1 -dcblock 0")
    for name, seconds in [("early", 64), ("late", 3648)]:
        patch.add(f"table {name} {RATE}")
        patch.at(seconds + 1e-4, patch.receiver(patch.add(f"tabwrite~ {name}", box)), "bang")
        patch.at(seconds + 2, patch.soundfiler, f"write -bytes 4 {name}.wav {name}")
    patch.run(3651)
    early, late = (np.fft.rfft(soundfile.read(patch.folder / f"{name}.wav")[0])[2 * 997]
                   for name in ("early", "late"))
    report("drift of f0 over an hour", f"{abs(np.angle(late / early)) / 4 / np.pi:.1e} cycles")


def landscapes():
    if not harness.DATA:
        print("  skipped without DATA: real landscapes")
        return
    tones = [int(hz) for hz in np.geomspace(55, 2500, 24)]
    for path in sorted((harness.DATA / "terrain").glob("*_*")):
        for label in ["antialias 1", "antialias 0"]:
            found = measure(f"-{label}", tones, [(-1, "read " + str(path).replace(" ", "\\ "))])
            report(f"aliasing, {path.name}, {label}: median, worst",
                   f"{np.median(found):.0f}, {max(found):.0f} dB")


if __name__ == "__main__":
    print("terrain~")
    sine_terrain()
    other_settings()
    papers_cases()
    pitch_after_an_hour()
    landscapes()
