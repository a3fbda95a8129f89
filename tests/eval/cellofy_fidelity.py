"""What the shift must not harm: pitch, vibrato, double stops, attacks, loudness and timing."""

import numpy as np
from scipy import signal

import harness
from cellofy_sounds import (MODES, bowed, compare, decibels, heading, hertz, octave_up, read_notes,
                            shift)
from harness import RATE

TIME = np.arange(int(1.8 * RATE)) / RATE
SETTLED = slice(int(0.7 * RATE), int(1.5 * RATE))
SHIFTER_ALONE = "-body 0 -highs 0"
CENTS_PER_RATIO = 1200 / np.log(2)
LEAD_IN = RATE // 4  # samples of silence before an attack
MS = RATE / 1000

TRACKS = {"vibrato on A3": 57 + 0.3 * np.sin(2 * np.pi * 6 * TIME),
          "vibrato on D5": 74 + 0.4 * np.sin(2 * np.pi * 6 * TIME),
          "slide of a fifth in 0.3 s": 60 + 7 * np.clip((TIME - 0.9) / 0.3, 0, 1)}
STOPS = ((48, 55), (55, 59), (52, 60), (55, 64), (62, 66), (62, 67), (69, 72), (67, 76))
REAL_STOPS = (((48, "sulC"), (55, "sulG")), ((52, "sulC"), (60, "sulG")),
              ((55, "sulG"), (64, "sulD")), ((59, "sulG"), (62, "sulD")),
              ((55, "sulC"), (59, "sulG")), ((66, "sulD"), (69, "sulA")),
              ((57, "sulG"), (62, "sulD")), ((65, "sulD"), (74, "sulA")))


def partial_along(output, track, phase, number):
    """A harmonic's complex amplitude, against where an exact shift would put it."""
    window = signal.get_window("blackmanharris", int(4 * RATE / hertz(track.min() - 12)) | 1, False)
    turned = output * np.exp(-0.5j * number * phase)
    return signal.fftconvolve(turned, window / window.sum(), "same")[SETTLED]


def warble(player, track):
    """Of the first 15 harmonics: the mean flutter of level in dB, and the pitch error in cents."""
    sound, phase = bowed(track)
    (output,) = shift(player, [sound])
    partials = [partial_along(output, track, phase, number) for number in range(1, 16)]
    error_hz = np.diff(np.unwrap(np.angle(partials[1]))) * RATE / (2 * np.pi)
    cents = CENTS_PER_RATIO * error_hz / hertz(track[SETTLED][1:])
    return np.mean([np.std(decibels(abs(partial) ** 2)) for partial in partials]), \
        np.sqrt(np.mean(cents ** 2))


def stray_energy(player):
    """For each double stop, the energy more than 4.5 Hz from a right partial, in dB."""
    sounds = [sum(bowed(0 * TIME + pitch)[0] for pitch in stop) for stop in STOPS]
    levels = []
    for stop, output in zip(STOPS, shift(player, sounds)):
        steady = output[SETTLED]
        power = abs(np.fft.rfft(steady * np.kaiser(len(steady), 9))) ** 2
        frequencies = np.fft.rfftfreq(len(steady), 1 / RATE)[:, None]
        spacings = hertz(stop) / 2
        right = (abs(frequencies - np.rint(frequencies / spacings) * spacings) < 4.5).any(axis=1)
        levels.append(decibels(power[~right].sum() / power[right].sum()))
    return np.array(levels)


def real_stops(violas):
    notes = {(note.midi, note.kind): np.resize(note.samples, len(TIME)) / 2 for note in violas}
    return [(notes[low], notes[high]) for low, high in REAL_STOPS]


def stops_with_vibrato():
    return [[bowed(pitch + 0.2 * np.sin(2 * np.pi * 5.7 * TIME + 0.3 * finger))[0]
             for finger, pitch in enumerate(stop)] for stop in STOPS]


def interference(player, stops):
    """Two notes shifted together, against the two shifted apart: the spectral error in dB."""
    sounds = [sound for low, high in stops for sound in (low, high, low + high)]
    spectra = [abs(signal.stft(output[SETTLED], nperseg=16384, boundary=None)[2])
               for output in shift(player, sounds)]
    apart = [np.hypot(low, high) for low, high in zip(spectra[0::3], spectra[1::3])]
    return np.array([decibels(((both - ideal) ** 2).sum() / (ideal ** 2).sum())
                     for both, ideal in zip(spectra[2::3], apart)])


def envelope(samples):
    power = abs(signal.hilbert(samples)) ** 2
    return np.sqrt(np.convolve(power, np.ones(int(2 * MS)) / int(2 * MS), "same"))


def attack(samples):
    """Rise time from 10% to 90% in ms, and the 50 ms before the onset against the 50 ms after."""
    shape = envelope(samples)[:LEAD_IN + int(60 * MS)]
    rise = np.argmax(shape > 0.9 * shape.max()) - np.argmax(shape > 0.1 * shape.max())
    before = samples[LEAD_IN - int(50 * MS):LEAD_IN]
    after = samples[LEAD_IN:LEAD_IN + int(50 * MS)]
    return rise / MS, max(-120, decibels((before @ before) / (after @ after)))


def period_track(samples, longest, length, centres):
    """The period in samples at each centre, by YIN; NaN where it is unclear."""
    periods = np.full(len(centres), np.nan)
    for index, centre in enumerate(centres):
        frame = samples[centre - length:centre + length]
        squares = np.cumsum(np.r_[0, frame ** 2])
        lags = np.arange(longest)
        match = signal.fftconvolve(frame, frame[::-1])[len(frame) - 1:][:longest]
        gap = (squares[len(frame) - lags] + squares[-1] - squares[lags] - 2 * match) \
            / (len(frame) - lags)
        gap /= 2 * squares[-1] / len(frame) + 1e-30
        dips = signal.argrelmin(gap)[0]
        dips = dips[gap[dips] < min(0.05, 0.01 + gap[dips].min(initial=1))]
        if len(dips):
            before, here, after = gap[dips[0] - 1:dips[0] + 2]
            periods[index] = dips[0] + 0.5 * (before - after) / (before - 2 * here + after)
    return periods


def pitch_errors(sound, output):
    """Cents from an octave down, every 50 ms where both have one clear pitch."""
    centres = np.arange(2048, len(sound) - 2048, RATE // 20)
    cents = 1200 * np.log2(2 * period_track(sound, 400, 1536, centres)
                           / period_track(output, 800, 1536, centres))
    return cents[abs(cents) < 600]  # beyond that, YIN has taken the wrong octave


def largest_loudness_change(sounds, outputs):
    return max(abs(decibels((output @ output) / (sound @ sound)))
               for sound, output in zip(sounds, outputs))


def lag_ms(sound, output):
    """How late the output's envelope is."""
    shapes = [envelope(samples) for samples in (output, sound)]
    match = signal.correlate(*(shape - shape.mean() for shape in shapes))
    return (np.argmax(match) - len(sound) + 1) / MS


def bursts():
    time = TIME[:RATE // 8]
    burst = bowed(0 * time + 69)[0] * np.sin(np.pi * time / time[-1]) ** 2
    return np.concatenate([np.r_[np.zeros(gap), burst] for gap in (9000, 3000, 5000, 1000)]
                          + [np.zeros(RATE // 2)])


def lag_after(mode, seconds):
    """Loops some bursts for that long, and then measures the whole delay."""
    patch = harness.Patch()
    source = patch.source(bursts(), loop=True)
    for name, box in (("dry", source), ("wet", patch.add(f"neiro/cellofy~ -mode {mode}", source))):
        patch.add(f"table {name} {8 * RATE}")
        patch.at(seconds, patch.receiver(patch.add(f"tabwrite~ {name}", box)), "bang")
        patch.at(seconds + 9, patch.soundfiler, f"write -bytes 4 {name}.wav {name}")
    patch.run(seconds + 9)
    return lag_ms(*(harness.read_sound(patch.folder / f"{name}.wav") for name in ("dry", "wet")))


def report_timing():
    heading("timing")
    rows = {"latency as reported, ms": lambda mode: harness.render(
                f"cellofy~ -mode {mode}", [0], seconds=0.1).latency / MS,
            "latency as measured, ms": lambda mode: lag_after(mode, 0),
            "the same after an hour, ms": lambda mode: lag_after(mode, 3600)}
    for label, measure in rows.items():
        harness.report(label, "".join(f"{measure(mode):8.2f}" for mode in MODES) + 8 * " ",
                       "live: 30 at most")


def played(flags, sound, messages=()):
    return harness.render(f"cellofy~ {flags}", [sound], messages=messages).aligned(len(sound))


def error_db(flags):
    """Of noise, against the input delayed by the reported latency."""
    noise = 0.125 * np.random.default_rng(1).normal(size=len(TIME)).astype(np.float32)
    error = played(flags, noise) - noise
    return decibels((error @ error) / (noise @ noise))


def splatter_db(flags):
    """A sine of 440 Hz while `transpose` jumps about: the peak above 2 kHz, against the sine."""
    jumps = [(0.7 + 0.15 * step, f"transpose {semitones}")
             for step, semitones in enumerate((-24, 0, -19, -5, -12))]
    output = played(f"{flags} {SHIFTER_ALONE}", 0.5 * np.sin(2 * np.pi * 440 * TIME), jumps)
    clicks = signal.sosfilt(signal.butter(12, 2000, "highpass", fs=RATE, output="sos"), output)
    return decibels(np.max((clicks[SETTLED] / 0.5) ** 2))


def tail_db(flags):
    """The peak from 0.2 s after a note has ended."""
    output = played(flags, np.r_[bowed(0 * TIME + 57)[0], np.zeros(RATE)])
    return decibels(np.max(output[len(TIME) + RATE // 5:] ** 2))


def report_transparency():
    heading("what should leave no trace")
    rows = {"error at transpose 0, body 0, highs 0":
            lambda flags: error_db(f"{flags} -transpose 0 {SHIFTER_ALONE}"),
            "error at mix 0": lambda flags: error_db(f"{flags} -mix 0"),
            "clicks while transpose jumps": splatter_db, "silence after a note": tail_db}
    for label, measure in rows.items():
        harness.report(f"{label}, dB",
                       "".join(f"{measure(f'-mode {mode}'):8.1f}" for mode in MODES) + 8 * " ")


def report_synthetic():
    heading("synthesised tones, the shifter alone")
    for name, track in TRACKS.items():
        for index, unit in enumerate(("flutter, dB", "pitch error, cents RMS")):
            compare(name, lambda player: warble(player, track)[index], unit, flags=SHIFTER_ALONE,
                    digits=2)
    for name, summary in (("median", np.median), ("worst", np.max)):
        compare(f"double stops, stray energy, {name}", lambda player: summary(stray_energy(player)),
                "dB", flags=SHIFTER_ALONE)
        compare(f"double stops with vibrato, interference, {name}",
                lambda player: summary(interference(player, stops_with_vibrato())), "dB",
                flags=SHIFTER_ALONE)
    heading("synthesised tones, the defaults")
    for name in list(TRACKS)[:2]:
        compare(name, lambda player: warble(player, TRACKS[name])[0], "flutter, dB", digits=2)
    compare("double stops, stray energy, median", lambda player: np.median(stray_energy(player)),
            "dB")


def report_recordings(violas):
    heading("recordings")
    clips = harness.DATA / "sms-clips"
    phrases = [octave_up(harness.read_sound(clips / f"{name}.flac"))
               for name in ("cello-phrase", "cello-double", "cello-double-2")]
    phrases += [harness.read_sound(clips / f"{name}.flac")
                for name in ("violin_59", "sax-phrase-short", "singing-female")]
    for name, sounds in (("viola notes", [note.samples for note in violas[::3]]),
                         ("phrases", phrases)):
        def errors(player):
            return [pitch_errors(*pair) for pair in zip(sounds, shift(player, sounds))]
        compare(f"{name}: worst tuning", lambda player: max(
            abs(np.median(cents)) for cents in errors(player) if len(cents) > 4), "cents",
            "3 at most")
        compare(f"{name}: pitch error, 90th percentile",
                lambda player: np.percentile(abs(np.concatenate(errors(player))), 90), "cents")
        compare(f"{name}: worst change of loudness",
                lambda player: largest_loudness_change(sounds, shift(player, sounds)), "dB",
                "3 at most")
    for name, summary in (("median", np.median), ("worst", np.max)):
        compare(f"double stops, interference, {name}",
                lambda player: summary(interference(player, real_stops(violas))), "dB",
                flags=SHIFTER_ALONE)


def pre_echo_over_a_tone(player, plucks):
    """Silence before a pluck is easy to keep. This holds a high tone, and filters it out after."""
    sounds = [pluck + 0.2 * np.sin(2 * np.pi * 14000 * TIME[:len(pluck)]) for pluck in plucks]
    lowpass = signal.butter(12, 3000, fs=RATE, output="sos")
    return np.median([attack(signal.sosfilt(lowpass, output))[1]
                      for output in shift(player, sounds)])


def report_pizzicato():
    plucks = [np.r_[np.zeros(LEAD_IN), note.samples] for note in read_notes("iowa-pizz", "viola")]
    heading(f"pizzicato (the input rises in {np.median([attack(p)[0] for p in plucks]):.1f} ms)")
    for index, (name, unit) in enumerate((("rise time", "ms"), ("pre-echo", "dB"))):
        for word, summary in (("median", np.median), ("worst", np.max)):
            compare(f"{name}, {word}", lambda player: summary(
                [attack(output)[index] for output in shift(player, plucks)]), unit)
    compare("pre-echo over a held tone, median",
            lambda player: pre_echo_over_a_tone(player, plucks), "dB")
    compare("worst change of loudness",
            lambda player: largest_loudness_change(plucks, shift(player, plucks)), "dB",
            "3 at most")
