"""Make training scenes: six seconds of sound each, stored as evidence with the right answers."""
import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import ndimage

import native
import scores
import surroundings
from instruments import Instrument, Singer, Struck, Sustained, any_synthetic
from native import CONTROL_RATE, HOP, KEYS, LOWEST, RATE, Array, Random
from recordings import FOLDERS, Family
from scores import Note
from shapes import any_colour, gain_of, noise, spread

FRAMES = 600
SAMPLES = FRAMES * HOP
SECONDS = SAMPLES / RATE
EITHER = -1  # an answer that is not scored
ONSET_FRAMES = (2, 8)  # a note counts as new for these frames after its start
SCENE = np.dtype([("evidence", np.int8, (FRAMES, native.STORED_VALUES)),
                  ("answers", np.int8, (KEYS, FRAMES, 2))])


class Played(NamedTuple):
    pitch: int
    first: int  # frame
    held: int  # frames
    power: Array  # of this note alone, for each frame from the first


def frame_power(sound: Array) -> Array:
    frames = sound[:len(sound) // HOP * HOP].reshape(-1, HOP)
    return np.asarray(ndimage.maximum_filter1d(np.einsum("ij,ij->i", frames, frames) / HOP, 2))


def add_sound(mix: Array, start: int, sound: Array) -> Array:
    """Mix a sound in, and return its power in the frames from the one that holds `start`."""
    sound = sound[:SAMPLES - start]
    mix[start:start + len(sound)] += sound
    return frame_power(np.concatenate([np.zeros(start % HOP, np.float32), sound]))


def playable(notes: list[Note]) -> list[Note]:
    """A key sounds once at a time: striking it again ends the note before."""
    kept: list[Note] = []
    following: dict[int, float] = {}
    for note in sorted(notes, reverse=True):
        room = following.get(note.pitch, np.inf) - note.start
        if note.start < SECONDS - 0.1 and room > 0.1:
            kept.append(note._replace(length=min(note.length, room, SECONDS - note.start)))
            following[note.pitch] = note.start
    return kept[::-1]


def play_notes(random: Random, instrument: Instrument, notes: list[Note],
               mix: Array) -> list[Played]:
    tuning = random.uniform(-0.36, 0.36) if random.random() < 0.3 else random.normal(0, 0.03)
    intonation = random.choice([0, 0.02, 0.05, 0.14])
    played = []
    for note in notes:
        pitch = note.pitch + np.clip(tuning + random.normal(0, intonation), -0.4, 0.4)
        sound = instrument.play(pitch, note.length + 5 * instrument.release_s)
        tail = sound[int(note.length * RATE):]
        tail *= np.exp(-np.arange(len(tail)) / (instrument.release_s * RATE))
        sound[-HOP:] *= np.linspace(1, 0, HOP)
        start = int(note.start * RATE)
        power = add_sound(mix, start, sound * np.float32(gain_of(note.decibels)))
        played.append(Played(note.pitch, start // HOP, round(note.length * RATE / HOP), power))
    return played


def play_slurred(random: Random, instrument: Sustained, notes: list[Note],
                 mix: Array) -> list[Played]:
    """One breath or bow: the pitch slides from note to note, and dips only to repeat one."""
    starts = [int((note.start - notes[0].start) * CONTROL_RATE) for note in notes]
    count = starts[-1] + int(notes[-1].length * CONTROL_RATE) + 2
    pitches, gains = np.zeros(count), np.zeros(count)
    tuning, dip = random.normal(0, 0.08), random.uniform(0.3, 1.3)
    for place, (note, start) in enumerate(zip(notes, starts)):
        pitches[start:] = note.pitch + np.clip(tuning + random.normal(0, 0.08), -0.35, 0.35)
        gains[start:] = gain_of(note.decibels / 2)
        if place and notes[place - 1].pitch == note.pitch:
            gains[max(start - 25, 0):start] *= 0.03
        elif place:
            gains[max(start - 8, 0):start + 8] *= min(dip, 1)
    gains[-10:] = 0
    slide = int(spread(random, 0.008, 0.09) * CONTROL_RATE)
    sound = instrument.play_line(ndimage.uniform_filter1d(pitches, slide),
                                 ndimage.uniform_filter1d(gains, 10))
    origin = int(notes[0].start * RATE)
    power = add_sound(mix, origin, sound * np.float32(gain_of(notes[0].decibels / 2)))
    edges = [(point * native.CONTROL_STEP + origin % HOP) // HOP for point in [*starts, count]]
    return [Played(note.pitch, origin // HOP + first, last - first, power[first:last])
            for note, first, last in zip(notes, edges, edges[1:])]


def play_part(random: Random, instrument: Instrument, decibels: float, mix: Array) -> list[Played]:
    low, high = instrument.lowest, instrument.highest
    if random.random() < 0.75:
        low, high = max(low, int(random.integers(34, 50))), min(high, int(random.integers(76, 97)))
    slurred = isinstance(instrument, Sustained) and random.random() < 0.35
    texture = scores.melody if slurred else scores.TEXTURES[random.integers(len(scores.TEXTURES))]
    notes = [note._replace(decibels=note.decibels + decibels)
             for note in playable(texture(random, low, high, SECONDS))]
    if not (slurred and isinstance(instrument, Sustained)):
        return play_notes(random, instrument, notes, mix)
    played = []
    while notes:
        count = int(random.integers(2, 9))
        played += play_slurred(random, instrument, notes[:count], mix)
        notes = notes[count + 1:]
    return played


def play_drill(random: Random, family: Family | None, mix: Array) -> list[Played]:
    """The two hardest things, plainly set: octaves against single notes, and unsteady singing."""
    if family is None and random.random() < 0.35:
        return play_part(random, Singer(random), 0, mix)
    instrument = family.instrument(random) if family else Struck(random)
    notes = scores.doublings(random, max(instrument.lowest, 33), min(instrument.highest, 96),
                             SECONDS)
    return play_notes(random, instrument, playable(notes), mix)


def mark_answers(played: list[Played], mix: Array) -> Array:
    """Say for each key and frame whether a note is new and whether it sounds.

    Nothing is asked where nobody could tell: in a note's first moments, in its release, and while
    it is buried under the rest.
    """
    around = ndimage.maximum_filter1d(frame_power(mix), 21) + 1e-12
    wanted, excused = np.zeros((2, KEYS, FRAMES + 30, 2), bool)
    for pitch, first, held, power in played:
        if len(power) < 4:
            continue
        key, share = pitch - LOWEST, power / around[first:first + len(power)]
        late = int(np.argmax(power > 0.015 * power[:30].max()))
        begin = first + late
        excused[key, first:begin + ONSET_FRAMES[1] + 2 + min(late, 5), 0] = True
        if share[late:late + 10].max() > gain_of(-2 * 23):
            wanted[key, begin + ONSET_FRAMES[0]:begin + ONSET_FRAMES[1], 0] = True
        ringing = np.flatnonzero(power > 0.03 * power[min(held, len(power)) - 1])
        end = max(min(held, len(power)) + 6, ringing[-1] if len(ringing) else 0)
        excused[key, first:first + end, 1] = True
        clear = np.flatnonzero((share > gain_of(-2 * 26)) & (power > 3e-4 * power.max()))
        wanted[key, first + clear[(clear >= late + 3) & (clear < held)], 1] = True
    return np.where(wanted, 1, np.where(excused, EITHER, 0))[:, :FRAMES]


def record(random: Random, mix: Array) -> Array:
    """Carry a dry mix through a room, a microphone and a noisy input."""
    if random.random() < 0.55:
        mix = surroundings.in_room(random, mix)
    if random.random() < 0.6:
        mix = surroundings.equalised(random, mix)
    mix = mix / (np.abs(mix).max() + 1e-9)
    if random.random() < 0.08:
        mix = np.tanh(mix * random.uniform(0.7, 2.5))
    if random.random() < 0.6:
        level = max(mix.std(), 0.05) * gain_of(random.uniform(-55, -12))
        mix = mix + level * noise(random, SAMPLES, any_colour(random))
    peak_db = random.uniform(-46, 0)
    mix = mix * gain_of(peak_db)
    if random.random() < 0.12:
        hum_db = min(peak_db - 20, random.uniform(-75, -46))
        mix += gain_of(hum_db) * surroundings.hum(random, SAMPLES)
    return mix


def make_scene(random: Random, family: Family | None, is_drill: bool) -> tuple[Array, Array]:
    """Return a sound and its answers."""
    mix, played, kind = np.zeros(SAMPLES, np.float32), [], random.random()
    if is_drill:
        played = play_drill(random, family, mix)
        return record(random, mix), mark_answers(played, mix)
    if kind < 0.015:
        sound = gain_of(random.uniform(-70, -46)) * surroundings.hum(random, SAMPLES)
        sound += gain_of(random.uniform(-90, -55)) * noise(random, SAMPLES, any_colour(random))
        return sound, mark_answers([], mix)
    if kind < 0.03:
        mix += noise(random, SAMPLES, any_colour(random)) * np.repeat(random.random(12) < 0.7,
                                                                      SAMPLES // 12)
    if kind > 0.11:
        for part in range(1 if random.random() < 0.75 else 2):
            real = family is not None and (part == 0 or random.random() < 0.5)
            instrument = family.instrument(random) if family and real else any_synthetic(random)
            played += play_part(random, instrument, part * random.uniform(-8, 2), mix)
    if 0.03 < kind < 0.19:
        drums = (family.drumming if family else surroundings.drumming)(random, SAMPLES)
        mix += drums / (drums.std() + 1e-9) * (mix.std() + 1e-3) * gain_of(random.uniform(-16, -2))
    return record(random, mix), mark_answers(played, mix)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--count", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--drills", type=int, default=0, help="how many more scenes are drills")
    parser.add_argument("--family", choices=sorted(FOLDERS), help="play these recordings")
    parser.add_argument("--data", type=Path, help="the folder of recordings")
    arguments = parser.parse_args()
    if arguments.family and not arguments.data:
        parser.error("--family needs --data")
    family = Family(arguments.data, arguments.family) if arguments.family else None
    with open(arguments.output, "wb") as output:
        for index in range(arguments.count + arguments.drills):
            random = np.random.default_rng([arguments.seed, index])
            sound, answers = make_scene(random, family, index >= arguments.count)
            assert np.isfinite(sound).all()
            output.write(native.evidence(sound).tobytes() + answers.astype(np.int8).tobytes())


if __name__ == "__main__":
    main()
