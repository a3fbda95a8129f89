"""cellofy~'s speed beside Rubber Band's R3 engine, its block cost, slow messages and memory."""

import tempfile
from pathlib import Path

import numpy as np
import soundfile

import harness
import timing

SECONDS = 20
MESSAGES = 100


def phrase(rate):
    """Notes with vibrato, then steady double stops, all over bow noise."""
    time = np.arange(SECONDS * rate) / rate
    random = np.random.default_rng(1)
    notes = random.integers(48, 80, 2 * SECONDS)[(2 * time).astype(int)]
    stopped = time % 4 >= 2
    lower = notes + 0.3 * np.sin(2 * np.pi * 6 * time) * ~stopped
    sound = 0.002 * random.normal(size=len(time))
    for track, level in ((lower, 0.1), (notes + 4, 0.1 * stopped)):
        phase = 2 * np.pi * np.cumsum(440 * 2 ** ((track - 69) / 12)) / rate
        sound += level * sum(np.sin(number * phase) / number for number in range(1, 20))
    return sound


def peer_seconds(sound):
    with tempfile.TemporaryDirectory(prefix="neiro-") as name:
        folder = Path(name)
        soundfile.write(folder / "long.wav", sound, harness.RATE, subtype="FLOAT")
        soundfile.write(folder / "empty.wav", sound[:64], harness.RATE, subtype="FLOAT")
        return timing.command_seconds(*(
            ["rubberband", "-q", "-3", "-p", "-12", folder / file, folder / "out.wav"]
            for file in ("long.wav", "empty.wav")))


def changes():
    """A fader on `transpose`, another setting every 0.1 s, and a change of mode every second."""
    others = ("body 0.3", "highs 0.5", "filter paper", "gains 1 2 0.5", "mix 0.5", "body 1",
              "separation 4", "filter follow", "adapt 0.2")
    return ([(tick / 50, f"transpose {-12 + 11 * np.sin(tick / 30):.3f}") for tick in range(3000)]
            + [(tick / 10, others[tick % len(others)]) for tick in range(600)]
            + [(second, f"mode {('live', 'studio')[second % 2]}") for second in range(60)])


def message_ms(*texts):
    """The cost of sending these in turn, when there is a profile to read and a note to learn."""
    note = 0.5 * (np.arange(3 * harness.RATE) / 100 % 1 - 0.5)
    none, many = (timing.cpu_seconds("cellofy~", seconds=0.01, arrays={"note": note}, messages=[
        (0, text) for text in ("write body.txt", *count * texts)]) for count in (0, MESSAGES))
    return 1000 * (many - none) / MESSAGES


def report_slow_messages():
    for label, texts in (("write", ["write body.txt"]), ("read", ["read body.txt"]),
                         ("learn, a note of 3 s", ["learn source note 69"]),
                         ("the same and learn done", ["learn source note 69", "learn done"])):
        harness.report(label, f"{message_ms(*texts):.1f} ms")


def main():
    print("cellofy~")
    sound = phrase(harness.RATE)
    peer = peer_seconds(sound)
    live, studio = (timing.cpu_seconds(f"cellofy~ -mode {mode}", [sound], SECONDS)
                    for mode in ("live", "studio"))
    harness.report("Rubber Band R3, times real time", f"{SECONDS / peer:.1f}")
    harness.report("studio mode, times Rubber Band's speed", f"{peer / studio:.1f}", "2 at least")
    harness.report("live mode, share of a core", f"{live / SECONDS:.2%}", "under 3%")
    sound = phrase(timing.STAGE_RATE)
    for label, text, messages in (("live mode", "cellofy~", ()),
                                  ("studio mode", "cellofy~ -mode studio", ()),
                                  ("while settings and mode change", "cellofy~", changes())):
        cost = timing.block_cost(text, [sound], messages)
        harness.report(f"block cost, {label}", f"{cost:.1%}", "25% at most")
    report_slow_messages()
    kilobytes = timing.kilobytes_each("cellofy~ -mode studio", ["noise~"])
    harness.report("memory of each object", f"{kilobytes / 1024:.1f} MB")


if __name__ == "__main__":
    main()
