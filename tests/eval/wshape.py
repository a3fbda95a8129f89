"""wshape~: aliasing, the accuracy of its harmonics, and its behaviour while it is played."""

import numpy as np
from scipy import signal, special

import harness
from aliasing import aliasing_db, amplitudes, decibels, last_seconds, plot_spectra, steps
from harness import RATE, report

STEP_SECONDS = 1.5
TONES = sorted({1760, 3520, 4999, *np.round(np.geomspace(55, 4990, 45)).astype(int)})
CLIP = {"clip": np.clip(np.linspace(-2, 2, 1025), -1, 1)}


def sawtooth(order):
    return "harmonics " + " ".join(f"{1 / harmonic:.8f}" for harmonic in range(1, order + 1))


def cosine(frequencies):
    return np.cos(2 * np.pi * (np.cumsum(frequencies) % RATE) / RATE)


def play_tones(flags, tones, arrays=None):
    played = harness.render(f"wshape~ {flags}", [cosine(steps(tones, STEP_SECONDS))], arrays=arrays)
    return last_seconds(played, len(tones), STEP_SECONDS)


def aliasing():
    spectra = {}
    for label, flags, target in [
        ("16 harmonics", f"-{sawtooth(16)}", "-96 dB"),
        ("64 harmonics", f"-{sawtooth(64)}", ""),
        ("hard clip", "-table clip", ""),
        ("16 harmonics, antialias 0", f"-{sawtooth(16)} -antialias 0", ""),
    ]:
        sounds = dict(zip(TONES, play_tones(flags, TONES, CLIP)))
        found = {hz: aliasing_db(sound, hz) for hz, sound in sounds.items()}
        report(f"aliasing, {label}: 1760 Hz, 3520 Hz", f"{found[1760]:.0f}, {found[3520]:.0f} dB")
        report(f"  worst of {len(TONES)} tones to 5 kHz", f"{max(found.values()):.1f} dB", target)
        spectra[label] = sounds[4999]
    plot_spectra(harness.plot_path("wshape-aliasing.png"), "4999 Hz",
                 {label: sound for label, sound in spectra.items() if label.startswith("16")})
    high = list(range(5501, 20000, 1103))
    worst = max(map(aliasing_db, play_tones(f"-{sawtooth(16)}", high), high))
    report("aliasing, 16 harmonics, worst from 5 to 20 kHz", f"{worst:.1f} dB")
    from_pd = harness.render(f"wshape~ -{sawtooth(16)}", ["osc~ 1760"], 2).outputs[0][-RATE:]
    report("aliasing, 16 harmonics of Pd's osc~ 1760", f"{aliasing_db(from_pd, 1760):.1f} dB")
    oscillator = harness.render("+~ 0", ["osc~ 1760"], 2).outputs[0][-RATE:]
    report("  the same through an ideal shaper", f"{aliasing_db(ideal(oscillator), 1760):.1f} dB")


def ideal(sound, factor=16):
    """16 harmonics by Fourier interpolation, in double precision. The sound is taken to repeat."""
    fine = signal.resample(sound, len(sound) * factor)
    shaped = np.polynomial.chebyshev.chebval(fine, [0, *(1 / np.arange(1, 17))])
    return signal.resample(shaped, len(sound))


def recordings():
    """Two seconds of each, cut off at 19 kHz and peaking at 0.95."""
    if not harness.DATA:
        print("  skipped without DATA: recordings")
        return
    lowpass = signal.firwin(401, 19000, window=("kaiser", 14), fs=RATE)
    errors = {"antialias 1": [], "antialias 0": []}
    for path in sorted((harness.DATA / "sms-clips").glob("*.flac")):
        sound = harness.read_sound(path)[:2 * RATE]
        sound = signal.fftconvolve(np.pad(sound, (1000, 2 * RATE + 500 - len(sound))), lowpass)
        sound *= 0.95 / np.abs(sound).max()
        wanted = signal.fftconvolve(ideal(sound), lowpass, "valid")
        for label, found in errors.items():
            played = harness.render(f"wshape~ -{sawtooth(16)} -normalize 0 -dcblock 0 -{label}",
                                    [sound]).aligned(len(sound))
            error = signal.fftconvolve(played, lowpass, "valid") - wanted
            found.append(decibels(error.std() / wanted.std()))
    for label, found in errors.items():
        report(f"error on {len(found)} recordings, {label}: median, worst",
               f"{np.median(found):.0f}, {max(found):.0f} dB")


def accuracy():
    for order, tones in [(16, [28, 55, 110, 440, 1201]), (64, [28, 55, 110, 307])]:
        harmonics = np.arange(1, order + 1)
        sounds = play_tones(f"-normalize 0 -{sawtooth(order)}", tones)
        worst = max(np.abs(decibels(amplitudes(sound)[hz * harmonics] * harmonics)).max()
                    for sound, hz in zip(sounds, tones))
        report(f"largest error of {order} harmonics, from 28 Hz up", f"{worst:.4f} dB", "0.01 dB")

    indices = np.linspace(0, 1, 11)
    tone = cosine(steps([307] * len(indices), STEP_SECONDS))
    asked = [(0, f"spectrum {index:.1f}") for index in indices]
    for label, flags in [("64 harmonics", f"-{sawtooth(64)}"), ("hard clip", "-table clip")]:
        played = harness.render(f"wshape~ -normalize 0 {flags}",
                                [tone, steps(indices, STEP_SECONDS)], messages=asked, arrays=CLIP)
        worst = max(np.abs(amplitudes(sound)[307:307 * 65:307] - np.abs(event.atoms[2:])).max()
                    for sound, event in zip(last_seconds(played, 11, STEP_SECONDS), played.events))
        report(f"`spectrum` against the sound at 11 indices, {label}", f"{decibels(worst):.0f} dB")


def sweeps():
    time = np.arange(4 * RATE) / RATE
    tone = cosine(steps([441], 4))
    index = np.where(time < 1, 0, 0.5 - 0.5 * np.cos(2 * np.pi * 2 * time))
    played = harness.render(f"wshape~ -{sawtooth(16)}", [tone, index]).aligned(len(time))
    cycles = played[RATE:].reshape(-1, 100)
    levels = decibels(np.sqrt(2) * cycles.std(axis=1))
    report("index 0 to 1 in 250 ms: level of each cycle",
           f"{levels.min():+.2f} to {levels.max():+.2f} dB")
    lows = signal.butter(8, 60, fs=RATE, output="sos")
    thump = np.abs(signal.sosfilt(lows, played)[RATE:]).max()
    report("  peak below 60 Hz", f"{decibels(thump):.0f} dB")

    changes = [(1 + step / 4, sawtooth([4, 16, 2, 9][step % 4])) for step in range(10)]
    played = harness.render("wshape~", [tone], messages=changes).aligned(len(time))
    highs = signal.butter(12, 12000, "high", fs=RATE, output="sos")
    for label, band in [("below 60 Hz", lows), ("above 12 kHz", highs)]:
        peak = np.abs(signal.sosfilt(band, played)[RATE:-RATE // 4]).max()
        report(f"changing the weights: peak {label}", f"{decibels(peak):.0f} dB")


def frequency_modulation():
    x = np.linspace(-1, 1, 1025)
    tone = cosine(steps([200], 2))
    carrier = np.exp(2j * np.pi * 5000 * np.arange(RATE) / RATE)
    parts = [harness.render("wshape~ -table curve -normalize 0 -dcblock 0", [tone, 0.5],
                            arrays={"curve": curve(10 * x)}).outputs[0][RATE:2 * RATE]
             for curve in (np.cos, np.sin)]
    sidebands = np.arange(-15, 16)
    found = amplitudes(((parts[0] + 1j * parts[1]) * carrier).real)[5000 + 200 * sidebands]
    error = np.abs(found - np.abs(special.jv(sidebands, 5))).max()
    report("FM of index 5 from two tables, against Bessel's values", f"{decibels(error):.0f} dB")


if __name__ == "__main__":
    print("wshape~")
    aliasing()
    recordings()
    accuracy()
    sweeps()
    frequency_modulation()
