"""xsynth~: sidebands, exactness, and how well it carries a voice, beside its peers."""

import matplotlib
import numpy as np

import harness
import xsynth_peers as peers
import xsynth_speech as speech
from harness import RATE, report

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

SIZE = 2048
PERIODS = 200
SETTLE_SAMPLES = 20000
OTHER_PERIODS = ((37, 39), (100, 103), (300, 310), (441, 450), (500, 77.7), (333, 510), (700, 710),
                 (1000, 1010), (2000, 2010), (3000, 510))
FLATTENERS = ("-whiten 1", "-method lpc", "-method cepstrum")
# The defaults were chosen on speech-male and cello-double-2, so those are not scored.
VOICES = ("speech-female", "singing-female", "vignesh")
CELLO = "cello-double"
DRUMS = "loop_safari"
CHORD = (45, 57, 61, 64)


def decibels(ratio):
    return f"{10 * np.log10(max(ratio, 1e-30)):.1f} dB"


def pulse_spectrum(play, pulse_period=500, filter_period=510, wave=np.sin):
    end = SETTLE_SAMPLES + PERIODS * pulse_period
    time = np.arange(end + 2 * SIZE)
    output = play(1.0 * (time % pulse_period == 0), wave(2 * np.pi * time / filter_period))
    return abs(np.fft.rfft(output[SETTLE_SAMPLES:end])) ** 2


def saw(angle):
    return sum(np.sin(harmonic * angle) / harmonic for harmonic in range(1, 50)) / 2


def inharmonic(power):
    harmonic = np.arange(len(power)) % PERIODS == 0
    return power[~harmonic].sum() / power[harmonic].sum()


def sidebands():
    print("Inharmonic energy: a pulse every 500 samples through a sine of period 510")
    players = {f"xsynth~ {flags}": peers.ours(flags)
               for flags in ("", "-phase minimum", *FLATTENERS, "-method crossfade")}
    players.update({f"FFTease {name}": peers.fftease(name) for name in peers.FFTEASE})
    spectra = {label.strip(): pulse_spectrum(play) for label, play in players.items()}
    for label, power in spectra.items():
        report(label, decibels(inharmonic(power)), "-110 dB" if label == "xsynth~" else "")
    worst = max(inharmonic(pulse_spectrum(peers.ours(""), *pair)) for pair in OTHER_PERIODS)
    report(f"xsynth~, worst of {len(OTHER_PERIODS)} other pairs of periods", decibels(worst),
           "-110 dB")
    for label, pair in (("a sine of period 3000, too low to be heard", (500, 3000)),
                        ("periods 25 and 44.4, which share no frequency", (25, 44.4))):
        report(f"xsynth~, {label}", decibels(inharmonic(pulse_spectrum(peers.ours(""), *pair))))
    for period in (200, 510):
        power = pulse_spectrum(peers.ours(""), 500, period, saw)
        report(f"xsynth~, a saw of period {period} in place of the sine",
               decibels(inharmonic(power)))
    shown = ("xsynth~", "xsynth~ -method crossfade", "FFTease cross~")
    figure, panels = pyplot.subplots(1, len(shown), figsize=(9, 2.6), sharey=True)
    for panel, label in zip(panels, shown):
        power = spectra[label][:6 * PERIODS]
        panel.plot(np.arange(len(power)) * RATE / 500 / PERIODS,
                   10 * np.log10(power / power.max() + 1e-30), linewidth=0.6)
        panel.set(title=label, xlabel="Hz", ylim=(-170, 5))
    panels[0].set_ylabel("dB")
    figure.tight_layout()
    figure.savefig(harness.plot_path("xsynth-sidebands.png"), dpi=80)


def convolution():
    print("A random fixed response against direct convolution")
    random = np.random.default_rng(1)
    source = random.uniform(-0.5, 0.5, RATE).astype(np.float32)
    for size in (64, SIZE, 16384):
        gains = random.uniform(0, 1, size // 2 + 1).astype(np.float32)
        taps = np.roll(np.fft.irfft(gains), size // 4)[:size // 2 + 1] * np.hanning(size // 2 + 1)
        expected = np.convolve(source, taps)[size // 4:][:RATE]
        output = harness.render(f"xsynth~ -size {size} -response gains", [source],
                                arrays={"gains": gains}).aligned(RATE)
        report(f"error at size {size}", decibels(np.var(output - expected) / expected.var()),
               "-120 dB")


def clip(name, folder="sms-clips"):
    sound = harness.read_sound(harness.DATA / folder / f"{name}.flac")
    return 0.1 * sound / sound.std()


def sources(length):
    saws = [speech.synthesizer(length), speech.synthesizer(length, CHORD)]
    return saws + [np.resize(clip(CELLO), length)] if harness.DATA else saws


def vocoders():
    players = {f"xsynth~ {flags}": peers.ours(flags)
               for flags in ("", *FLATTENERS, "-whiten 1 -size 1024", "-method lpc -phase minimum")}
    if peers.stamp_example():
        players.update({f"timbre stamp, squelch {squelch}": peers.timbre_stamp(squelch)
                        for squelch in (30, 100)})
    else:
        print("  Pd's timbre stamp is skipped: its example is not installed (puredata-doc)")
    players.update({f"FFTease {name}": peers.fftease(name) for name in peers.FFTEASE})
    return players


def intelligibility(kind, voices):
    names = "saw, chord, cello" if harness.DATA else "saw, chord"
    print(f"Envelope distance from {kind} ({names}); energy off the saw's harmonics")
    pairs = [(voice, sources(len(voice))) for voice in voices]
    for label, play in {"the source alone": lambda source, _: source, **vocoders()}.items():
        outputs = [[play(source, voice) for source in group] for voice, group in pairs]
        distances = np.mean([[speech.envelope_distance(output, voice) for output in group]
                             for voice, group in zip(voices, outputs)], axis=0)
        stray = np.mean([speech.off_harmonics(group[0]) for group in outputs])
        report(label, "".join(f"{value:6.2f}" for value in distances) + f" dB {stray:7.1f} dB")


def loudness(voices):
    print("Level on the chord against the voice: overall, spread over frames, ratio of peaks")
    for flags in ("", *FLATTENERS):
        outputs = [peers.ours(flags)(speech.synthesizer(len(voice), CHORD), voice)
                   for voice in voices]
        gains, spreads, peaks = np.transpose(list(map(speech.level_figures, outputs, voices)))
        report(f"xsynth~ {flags}",
               f"{gains.mean():5.1f} dB {spreads.mean():4.1f} dB {peaks.max():5.2f}")


def percussion(voice):
    print("A drum loop through speech: level against either input, peak over the higher input's")
    drums = np.resize(clip(DRUMS, "drum-loops"), len(voice))
    for flags in ("", "-method lpc", "-method lpc -phase minimum"):
        output = peers.ours(flags)(drums, voice)
        report(f"xsynth~ {flags}", f"{decibels(output.var() / voice.var())} "
               f"{abs(output).max() / max(abs(drums).max(), abs(voice).max()):5.2f}")


def noise_floors(voice):
    print("Output level with noise at -80 dB in place of one input, and the other at -20 dB")
    noise = 1e-4 * np.random.default_rng(2).standard_normal(len(voice))
    for flags in FLATTENERS:
        play = peers.ours(flags)
        report(f"xsynth~ {flags}: source, filter sound",
               f"{decibels(play(noise, voice).var())} "
               f"{decibels(play(speech.synthesizer(len(voice)), noise).var())}")


def draw_speech(voice):
    output = peers.ours("-method lpc")(speech.synthesizer(len(voice), CHORD), voice)
    figure, panels = pyplot.subplots(1, 2, figsize=(9, 2.6), sharey=True)
    for panel, sound, title in zip(panels, (voice, output), ("voice", "chord, method lpc")):
        panel.specgram(sound + 1e-9, 1024, RATE, noverlap=768, vmin=-110, vmax=-35, cmap="gray_r")
        panel.set(title=title, xlabel="seconds", ylim=(0, 8000))
    panels[0].set_ylabel("Hz")
    figure.tight_layout()
    figure.savefig(harness.plot_path("xsynth-speech.png"), dpi=80)


if __name__ == "__main__":
    sidebands()
    convolution()
    if harness.DATA:
        recordings = [clip(name) for name in VOICES]
        intelligibility("speech", recordings[:1])
        intelligibility("singing", recordings[1:])
        loudness(recordings)
        percussion(recordings[0])
        noise_floors(recordings[0])
        draw_speech(recordings[0])
    else:
        synthetic = speech.vowels()
        intelligibility("synthetic vowels", [synthetic])
        loudness([synthetic])
        noise_floors(synthetic)
