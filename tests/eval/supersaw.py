"""Quality of supersaw~est and supersaw~. In the environment, STRIDE=N takes one case in N for a
quick look, and SEED=N draws other cases."""

import os

import matplotlib
import numpy as np
import scipy.signal

import harness
import supersaw_cases as cases
from harness import RATE, report
from supersaw_run import estimate, estimate_cases

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

STRIDE = int(os.environ.get("STRIDE") or 1)
SEED = int(os.environ.get("SEED") or 41_000_000)  # tune on another
METHODS = ("fit", "paper")
CONFIDENT = 0.5
NOTE_TOLERANCE = 0.03  # semitones


def draw(make, count):
    return cases.draw(make, max(count // STRIDE, 10), SEED)


def counted(tried, answers):
    return np.array([answer.voices == case.voices for case, answer in zip(tried, answers)])


def trusted(answers):
    return np.array([answer.confidence >= CONFIDENT for answer in answers])


def detune_errors(tried, answers):
    return np.array([abs(answer.detune - case.detune) for case, answer in zip(tried, answers)])


def has_notes(case, answer):
    centres = case.notes + (case.offsets[0] + case.offsets[-1]) / 2
    return (len(answer.pitches) == len(centres)
            and np.abs(answer.pitches - centres).max() < NOTE_TOLERANCE)


def report_accuracy(name, tried, answers, targets=("", "")):
    right = counted(tried, answers)
    errors = detune_errors(tried, answers)[right]
    report(f"{name}: wrong counts of {len(tried)}", f"{np.sum(~right)} ({np.mean(~right):.2%})",
           targets[0])
    report(f"{name}: mean detune error, right counts (semitones)", f"{errors.mean():.1e}",
           targets[1])
    report(f"{name}: worst detune error, right counts", f"{errors.max():.1e}")


def break_down(tried, results):
    """The paper's figures 4 and 5, as a table and as a plot."""
    factors = {"length (s)": [case.seconds for case in tried],
               "notes": [len(case.notes) for case in tried],
               "root (Hz)": [round(440 * 2 ** ((case.notes[0] - 69) / 12)) for case in tried],
               "voices": [case.voices for case in tried],
               "detune": [round(case.detune, 2) for case in tried]}
    scores = [(counted(tried, answers), detune_errors(tried, answers)) for answers in results]
    figure, axes = pyplot.subplots(2, len(factors), figsize=(10, 4), sharex="col", sharey="row")
    print(f"  {'':<18}" + "".join(f"{method + ' wrong':>14}{'error':>10}" for method in METHODS))
    for column, (factor, values) in enumerate(factors.items()):
        levels = sorted(set(values))
        rows = np.array([[(100 * np.mean(~right[chosen]), errors[chosen & right].mean())
                          for right, errors in scores]
                         for chosen in (np.equal(values, level) for level in levels)])
        for level, row in zip(levels, rows):
            print(f"  {factor:<11}{level:<7}" + "".join(f"{a:13.2f}%{b:10.1e}" for a, b in row))
        axes[0, column].plot(levels, rows[:, :, 0], ".-")
        axes[1, column].semilogy(levels, rows[:, :, 1], ".-")
        axes[1, column].set_xlabel(factor)
    axes[0, 0].set_ylabel("wrong counts (%)")
    axes[1, 0].set_ylabel("detune error (semitones)")
    axes[0, 0].legend(METHODS)
    figure.tight_layout()
    figure.savefig(harness.plot_path("supersaw-grid.png"), dpi=80)


def paper_grid():
    print("The paper's grid, notes given")
    tried = cases.grid(SEED)[::STRIDE]
    results = estimate_cases(tried, METHODS)
    report_accuracy("fit", tried, results[0], ("0", "< 1e-5"))
    report_accuracy("paper", tried, results[1])
    break_down(tried, results)


def off_the_grid():
    print("Between the grid's points, notes given")
    tried = draw(cases.off_grid, 2000)
    report_accuracy("fit", tried, estimate_cases(tried)[0], ("0", "< 1e-5"))


def unknown_notes():
    print("No notes given: right counts, right notes, confident, confident wrong counts")
    for name, make, target in [
            ("between the grid's points", cases.off_grid_unknown, ""),
            ("clean, MIDI 36-96", cases.unknown_notes, ""),
            ("naive, aliasing saws", cases.aliased(cases.unknown_notes), ""),
            ("low-passed, decaying, noisy", cases.realistic(), "95% counts"),
            ("and reverberant", cases.realistic(before_noise=[cases.reverb]), ""),
            ("and drifting up to 3 cents", cases.realistic(before_noise=[cases.wow]), ""),
            ("and high-passed", cases.realistic(before_noise=[cases.high_pass]), ""),
            ("and Ogg Vorbis", cases.realistic(after_noise=[cases.coded("OGG")]), ""),
            ("and MP3", cases.realistic(after_noise=[cases.coded("MP3")]), ""),
            ("chords under a closing resonant filter", cases.produced(cases.filter_sweep), ""),
            ("chords over a sub-bass", cases.produced(cases.sub_bass), ""),
            ("saturated chords", cases.produced(cases.saturation), ""),
            ("chords through a chorus", cases.produced(cases.chorus), ""),
            ("stabs of 0.2 s", cases.produced(cases.low_pass, cases.decay, seconds=0.2), "")]:
        tried = draw(make, 400)
        answers, = estimate_cases(tried)
        right, confident = counted(tried, answers), trusted(answers)
        shares = [right, list(map(has_notes, tried, answers)), confident, confident & ~right]
        report(f"{name} ({len(tried)})", " ".join(f"{np.mean(s):6.1%}" for s in shares), target)


def wide_stacks():
    print("Stacks wider than the default maxdetune: right counts, confident wrong ones")
    tried = draw(cases.wide, 200)
    for flags in ("", "-maxdetune 2"):
        answers, = estimate_cases(tried, flags=flags)
        right, confident = counted(tried, answers), trusted(answers)
        report(f"{flags or 'defaults'} ({len(tried)})",
               f"{right.mean():6.1%} {np.mean(confident & ~right):6.1%}")


def report_stacks(name, wanted, answers):
    """`wanted` holds the pitches of the lowest note's voices, and their gains."""
    pairs = [(pitches, gains, answer) for (pitches, gains), answer in zip(wanted, answers)
             if answer.voices == len(pitches)]
    cents = max(100 * np.abs(a.pitches[0] + a.offsets - pitches).max() for pitches, _, a in pairs)
    decibels = max(np.abs(20 * np.log10(a.gains / gains)).max() for _, gains, a in pairs)
    report(f"{name}: right counts", f"{len(pairs)} of {len(answers)}")
    report(f"{name}: worst offset error (cents)", f"{cents:.3f}", "1")
    report(f"{name}: worst gain error (dB)", f"{decibels:.2f}", "2")


def replay(answer, pitch):
    messages = [(-1, name + "".join(f" {value}" for value in getattr(answer, name)))
                for name in ("offsets", "gains")]
    hertz = 440 * 2 ** ((pitch - 69) / 12)
    return harness.render("supersaw~", [hertz], seconds=1, messages=messages).outputs[0]


def uneven_stacks():
    print("Uneven stacks, half with their notes given")
    for name, make in [("JP-8000", cases.jp8000), ("one voice 15 dB down", cases.uneven)]:
        tried = draw(make, 400)
        answers, = estimate_cases(tried)
        report_stacks(name, [(c.notes[0] + c.offsets, c.gains) for c in tried], answers)
    firsts = answers[:40]
    pitches = np.linspace(40, 90, len(firsts))
    seconds, = estimate((replay(first, pitch), ()) for first, pitch in zip(firsts, pitches))
    report_stacks("round trip on another note",
                  [(pitch + a.offsets, a.gains) for a, pitch in zip(firsts, pitches)], seconds)


def calibration():
    print("Confidence, on sounds that are often too hard")
    tried = draw(cases.harsh, 1500)
    answers, = estimate_cases(tried)
    right = counted(tried, answers)
    confidence = np.array([answer.confidence for answer in answers])
    edges = [0, 0.1, 0.5, 0.9, 1]
    for index, (low, high) in enumerate(zip(edges, edges[1:])):
        chosen = np.digitize(confidence, edges[1:-1]) == index
        report(f"confidence {low} to {high}: right counts",
               f"{right[chosen].sum()} of {chosen.sum()}")
    report(f"wrong answers that score under {CONFIDENT}",
           f"{np.mean(confidence[~right] < CONFIDENT):.1%}")


def excerpts(pattern):
    for path in sorted(harness.DATA.glob(pattern)):
        sound = harness.read_sound(path)
        for start in range(0, max(1, len(sound) - RATE), RATE * STRIDE):
            yield sound[start:start + RATE]


def other_sounds():
    print("Other sounds, 1 s each: confident answers, highest confidence")
    random = np.random.default_rng(SEED)
    groups = {"silence": [np.zeros(RATE)],
              "white to brown noise": [
                  scipy.signal.lfilter([0.01], [1, -pole], random.standard_normal(RATE))
                  for pole in 1 - np.logspace(0, -3, 50)]}
    if harness.DATA:
        groups.update({"piano notes": excerpts("upright-kw-piano/*.flac"),
                       "piano piece": excerpts("poly-piano/*.flac"),
                       "speech": excerpts("sms-clips/speech*.flac"),
                       "drums": excerpts("drum-loops/*.flac")})
    else:
        print("  piano, speech and drums are skipped without DATA=<folder>")
    for name, sounds in groups.items():
        scores = np.array([answer.confidence for answer in estimate((s, ()) for s in sounds)[0]])
        report(f"{name} ({len(scores)})", f"{np.sum(scores >= CONFIDENT)}   {scores.max():.2f}")


def aliasing_db(hertz):
    sound = harness.render("supersaw~ -voices 1", [hertz], seconds=1.1).outputs[0][-RATE:]
    power = np.abs(np.fft.rfft(sound * np.kaiser(RATE, 20)))[:20000] ** 2
    on_harmonic = np.abs((np.arange(len(power)) + hertz / 2) % hertz - hertz / 2) <= 10
    return 10 * np.log10(power[~on_harmonic].sum() / power[on_harmonic].sum())


def generator():
    print("supersaw~")
    tones = [55, 233, 440, 1760, 3520, 4999, 7919, 12007, 17011]
    report("worst aliasing, 55 Hz to 17 kHz (dB)", f"{max(map(aliasing_db, tones)):.1f}", "-90")


if __name__ == "__main__":
    for section in (unknown_notes, uneven_stacks, wide_stacks, calibration, other_sounds,
                    generator, off_the_grid, paper_grid):
        section()
