"""Train the network on scenes made by scenes.py, and save its weights as a .npy file."""
import argparse
import time
from pathlib import Path

import numpy as np

import native
import optimiser
from native import KEYS, LOWEST, TRACKS, Array, Random
from scenes import EITHER, FRAMES, SCENE

SETTLING_FRAMES = 8  # not scored when a track starts in mid-scene
ANSWER_WEIGHTS = np.array([1, 0.2], np.float32)  # onset, sounding
WEIGHT_DECAY = 0.02
WARM_UP_STEPS = 100

# Nearly every key is plainly silent nearly always, so tracks are drawn at a played note or at
# the intervals from it that get mistaken for it.
INTERVALS = ([0] * 13 + [12] * 7 + [19] * 3 + [-12] * 3 + [24] * 2 + [1, -1, 28] * 2
             + [31, 7, -19, -24, -5, -7, 2, -2])
ANYWHERE = 0.17  # the share of tracks drawn with no regard to the notes
LATER = 0.17  # the share of the rest drawn after the attack, where notes are held and let go


class Scenes:
    def __init__(self, path: Path) -> None:
        scenes = np.asarray(np.memmap(path, SCENE, "r"))
        self.evidence, self.answers = scenes["evidence"], scenes["answers"]
        self.onsets = [np.argwhere(np.diff((answers[:, :, 0] == 1).view(np.int8)) > 0).tolist()
                       for answers in self.answers]

    def draw(self, random: Random, frames: int) -> tuple[Array, int, Array]:
        """The evidence, pitch and answers of one track."""
        scene = int(random.random() * len(self.onsets))
        onsets = self.onsets[scene]
        if len(onsets) == 0 or random.random() < ANYWHERE:
            key = int(random.triangular(0, 25, KEYS))
            start = int(random.random() * FRAMES) - frames // 2
        else:
            key, frame = onsets[int(random.random() * len(onsets))]
            key = (key + INTERVALS[int(random.random() * len(INTERVALS))]) % KEYS
            start = frame - 14 - int(random.random() * (frames - 24))
            start += int(random.random() * 80) * (random.random() < LATER)
        start = min(max(start, 0), FRAMES - frames)
        answers = self.answers[scene, key, start:start + frames].copy()
        if start > 0:
            answers[:SETTLING_FRAMES] = EITHER
        return self.evidence[scene, start:start + frames], key + LOWEST, answers


def first_weights(random: Random) -> Array:
    layers = [random.normal(0, rows ** -0.5, (rows, columns)) for rows, columns in native.LAYERS]
    layers[-1][-1] = -3
    return np.asarray(np.concatenate([layer.ravel() for layer in layers]), np.float32)


def add_gradient(weights: Array, tracks: list[tuple[Array, int, Array]], gradient: Array) -> Array:
    """Return the summed cross-entropy of each answer."""
    evidence, pitches, answers = zip(*tracks)
    logits = native.forward(weights, evidence, np.array(pitches, np.int32))
    wanted = np.stack(answers, axis=1)
    errors = (1 / (1 + np.exp(-np.clip(logits, -15, 15))) - wanted) * (wanted != EITHER)
    native.backward(weights, errors * ANSWER_WEIGHTS, gradient)
    return np.asarray(-np.log(1.000001 - np.abs(errors)).reshape(-1, 2).sum(axis=0))


def batch_gradient(random: Random, weights: Array, sources: list[Scenes],
                   step: int) -> tuple[Array, Array]:
    """Most batches hold many short tracks; some hold long ones, so that the state stays sound."""
    frames, groups = (200, 2) if step % 8 == 0 else (40, 10)
    gradient = native.aligned_copy(np.zeros_like(weights))
    loss = sum(add_gradient(weights, [sources[(group * TRACKS + track) % len(sources)]
                                      .draw(random, frames) for track in range(TRACKS)], gradient)
               for group in range(groups))
    count = frames * groups * TRACKS
    return gradient / count, np.asarray(loss) / count


def train(weights: Array, sources: list[Scenes], arguments: argparse.Namespace) -> None:
    random = np.random.default_rng(arguments.seed)
    layers = [optimiser.Layer(layer) for layer in native.split_layers(weights)]
    losses, usual_norm = [], 1.0
    for step in range(1, arguments.steps + 1):
        gradient, loss = batch_gradient(random, weights, sources, step)
        norm = float(np.linalg.norm(gradient))
        gradient *= min(1, 2 * usual_norm / norm)
        usual_norm += 0.02 * (min(norm, 2 * usual_norm) - usual_norm)
        remaining = 1 - step / arguments.steps
        fall = min(1, remaining / arguments.cooling) if arguments.cooling else 1
        for layer, slopes in zip(layers, native.split_layers(gradient)):
            layer.step(slopes, arguments.rate * min(step / WARM_UP_STEPS, fall), WEIGHT_DECAY)
        losses.append(loss)
        if step % 500 == 0 or step == arguments.steps:
            print(f"step {step}: loss {np.mean(losses[-500:], axis=0).round(4)}, "
                  f"{time.process_time():.0f} s", flush=True)
            np.save(arguments.output, weights)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("scenes", type=Path, nargs="+", help="each name gets an equal share")
    parser.add_argument("--start", type=Path, help="weights to go on from")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--rate", type=float, default=0.003)
    parser.add_argument("--cooling", type=float, default=1,
                        help="the last share of the steps, over which the rate falls to zero")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    loaded = {path: Scenes(path) for path in set(arguments.scenes)}
    weights = (np.load(arguments.start) if arguments.start
               else first_weights(np.random.default_rng(arguments.seed)))
    train(native.aligned_copy(weights), [loaded[path] for path in arguments.scenes], arguments)


if __name__ == "__main__":
    main()
