"""grain~: exactness, timing, aliasing, stretched notes, loudness and the live buffer."""

import matplotlib
import numpy as np
from scipy import signal

import aliasing
import harness
from harness import RATE, report

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

WINDOWS = ("gaussian", "hann", "hamming", "triangle", "tukey")
DENSITIES = (40, 100, 400, 2000, 10000)
NOTES = ("karoryfer-cello/cello_39_mf", "karoryfer-cello/cello_54_mf",
         "karoryfer-cello/cello_72_mf", "sms-clips/violin_59")
# The scatter that evens the level was tuned on loop_tabla, among others; the rest are held out.
CLIPS = ("sms-clips/speech-female", "sms-clips/orchestra", "sms-clips/sax-phrase-short",
         "drum-loops/loop_safari", "drum-loops/loop_tabla")
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, 4 * RATE).astype(np.float32)


def decibels(power_ratio):
    return 10 * np.log10(max(power_ratio, 1e-30))


def recordings(names):
    return [harness.read_sound(harness.DATA / f"{name}.flac") for name in names if harness.DATA]


def tone(hz, seconds, rate=RATE):
    return 0.5 * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)


def saw(hz, seconds):
    return sum(tone(hz * harmonic, seconds) / harmonic for harmonic in range(1, int(20000 / hz)))


def play(flags, sound, seconds):
    return harness.render(f"grain~ -array sound {flags}", seconds=seconds, messages=[(0, "play")],
                          arrays={"sound": sound})


def settled_second(rendering):
    return rendering.outputs[0][RATE // 2:][:RATE]


def identity():
    print("Stretch 1 against the source, first sample to last: from an array, from the inlet")
    sound = np.concatenate([NOISE[:RATE], *(clip[:RATE] for clip in recordings(CLIPS))])
    cases = {"the defaults": [""],
             "worst of five windows": [f"-window {name}" for name in WINDOWS],
             "worst of lengths 1 ms to 2 s": ["-length 1 -density 2500", "-length 7.3 -density 333",
                                              "-length 2000 -density 1.5"],
             "worst of 2, 4 and 8 bands": [f"-bands {count}" for count in (2, 4, 8)]}
    for label, settings in cases.items():
        errors = np.max([[decibels(np.var(rendering.aligned(len(sound)) - sound) / sound.var())
                          for rendering in (play(flags, sound, len(sound) / RATE + 1),
                                            harness.render(f"grain~ {flags}", [sound]))]
                         for flags in settings], axis=0)
        report(label, "".join(f"{error:7.1f} dB" for error in errors), "-100 dB")


def durations():
    print("Two seconds of noise, stretched: error in the time until 99.9% of the energy")
    for stretch in (0.25, 0.5, 2, 10):
        output = play(f"-stretch {stretch}", NOISE[:2 * RATE], 2 * stretch + 1).outputs[0]
        energy = np.cumsum(output ** 2)
        seconds = np.searchsorted(energy, 0.999 * energy[-1]) / RATE
        report(f"stretch {stretch}", f"{1000 * (seconds - 0.999 * 2 * stretch):+.1f} ms")


def timing():
    print("Timing and tuning")
    density = 97
    output = harness.render(f"grain~ -source sine -freq 3000 -window gaussian -length 5 "
                            f"-density {density} -normalize 0", seconds=1).outputs[0]
    time, period = np.arange(RATE), RATE / density
    slots = (time / period + 0.25).astype(int)
    middles = (np.bincount(slots, time * output ** 2) / np.bincount(slots, output ** 2).clip(1e-30))
    errors = middles[:density] - period * np.arange(density) - 0.0025 * RATE
    report(f"worst error in the time of {density} grains", f"{abs(errors).max():.1e} samples")
    for rate in (22050, 48000, 96000):
        second = settled_second(play(f"-rate {rate}", tone(1000, 2, rate), 1.5))
        phase = np.unwrap(np.angle(signal.hilbert(second)))[RATE // 10:-RATE // 10]
        hz = np.polyfit(np.arange(len(phase)), phase, 1)[0] * RATE / (2 * np.pi)
        report(f"a tone in an array at {rate} Hz", f"{1200 * np.log2(hz / 1000):+.4f} cents")


def transposition():
    print("Two octaves up: aliasing of a saw at 437 Hz; the loudest of 12 tones that must vanish")
    source = saw(437, 7)
    tones = [tone(hz, 2) for hz in np.geomspace(RATE / 8, 21500, 12)]
    seconds = {}
    for quality in ("best", "auto", "fast"):
        flags = f"-pitch 24 -quality {quality}"
        seconds[f"quality {quality}"] = settled_second(play(f"{flags} -stretch 0.25", source, 1.5))
        left = max(settled_second(play(flags, sound, 1.5)).var() / sound.var() for sound in tones)
        folded = aliasing.aliasing_db(seconds[f"quality {quality}"], 4 * 437)
        report(f"quality {quality}", f"{folded:7.1f} dB{decibels(left):7.1f} dB",
               "-60 dB" if quality == "best" else "")
    del seconds["quality auto"]
    aliasing.plot_spectra(harness.plot_path("grain-aliasing.png"), "A saw, two octaves up", seconds)


def harmonic_figures(sound, near_hz):
    """The pitch at which a comb gathers most energy, and the energy that it misses, in dB."""
    size = 1 << 20
    power = abs(np.fft.rfft(sound * np.kaiser(len(sound), 12), size))[:size * 5000 // RATE] ** 2
    hz = np.arange(len(power)) * RATE / size
    pitches = near_hz * 2 ** np.linspace(-1 / 6, 1 / 6, 4001)
    harmonics = np.arange(1, int(4000 / near_hz))
    pitch = pitches[np.argmax(np.interp(np.outer(pitches, harmonics), hz, power).sum(axis=1))]
    stray = abs(hz - pitch * np.round(hz / pitch)) > 5 + 0.01 * hz
    return pitch, decibels(power[stray].sum() / power.sum())


def stretched_notes():
    print("A note stretched 4 times: worst pitch error, mean energy away from its harmonics")
    groups = {"four saws": [(saw(hz, 1.5), hz) for hz in (55.3, 146.8, 311.1, 987.8)]}
    if harness.DATA:
        groups["four bowed notes"] = [
            (sound, 440 * 2 ** ((int(name.split("_")[1]) - 69) / 12))
            for name, sound in zip(NOTES, recordings(NOTES))]
    for group, notes in groups.items():
        sources = [harmonic_figures(sound[RATE // 2:][:RATE], hz) for sound, hz in notes]
        pitches, stray = np.transpose(sources)
        report(f"{group}, the source", f"{stray.mean():7.1f} dB")
        for align in (0, 1):
            outputs = [play(f"-stretch 4 -align {align}", sound, 6).outputs[0][2 * RATE:]
                       for sound, _ in notes]
            found, stray = np.transpose(list(map(harmonic_figures, outputs, pitches)))
            cents = abs(1200 * np.log2(found / pitches)).max()
            report(f"{group}, align {align}", f"{cents:6.1f} cents{stray.mean():7.1f} dB")


def draw_stretch(sound):
    figure, panels = pyplot.subplots(1, 3, figsize=(9, 2.6), sharey=True)
    sounds = {"the source": sound, **{
        f"stretch 4, align {align}":
        play(f"-stretch 4 -align {align}", sound, 4 * len(sound) / RATE).outputs[0]
        for align in (0, 1)}}
    for panel, (title, shown) in zip(panels, sounds.items()):
        panel.specgram(shown / sound.std() + 1e-9, 4096, RATE, noverlap=3584, vmin=-70, vmax=-10,
                       cmap="gray_r")
        panel.set(title=title, xlabel="seconds", ylim=(0, 2000))
    panels[0].set_ylabel("Hz")
    figure.tight_layout()
    figure.savefig(harness.plot_path("grain-stretch.png"), dpi=80)


def loudness():
    print(f"Level against the source at densities {DENSITIES}: lowest, highest")
    sounds = {"noise": NOISE, "a saw": saw(220, 4),
              **{name.split("/")[1]: np.resize(sound, 4 * RATE)
                 for name, sound in zip(CLIPS, recordings(CLIPS))}}
    clouds = {"a fifth up": "-pitch 7", "scattered": "-positionspread 100 -timespread 1"}
    for name, sound in sounds.items():
        for label, flags in clouds.items():
            levels = [decibels(play(f"{flags} -density {density}", sound, 4).outputs[0].var()
                               / sound.var()) for density in DENSITIES]
            report(f"{name}, {label}", f"{min(levels):+5.1f} dB {max(levels):+5.1f} dB")


def record_head():
    print("A 150 Hz tone for 15 s through the shortest buffer: the highest peak above 8 kHz")
    high_pass = signal.butter(8, 8000, "highpass", fs=RATE, output="sos")
    source = tone(150.1, 15)
    source *= signal.windows.tukey(len(source), 0.01)  # grains would repeat a sudden start
    for flags in ("-pitch 24", "-pitch -24", "-reverse 1", "-stretch 3", "-order reverse",
                  "-pitchspread 36 -reverse 0.5 -order random -length 500"):
        output = harness.render(f"grain~ -buffer 100 {flags}", [source], 15).outputs[0]
        clicks = signal.sosfilt(high_pass, output)
        report(flags, f"{decibels((abs(clicks).max() / source.max()) ** 2):.1f} dB")


if __name__ == "__main__":
    identity()
    durations()
    timing()
    transposition()
    stretched_notes()
    loudness()
    record_head()
    draw_stretch((recordings(["sms-clips/sax-phrase-short"]) or [saw(146.8, 2)])[0])
