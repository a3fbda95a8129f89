"""The C half of the trainer: the object's own front end, an oscillator bank and the gradient."""
import ctypes
import os
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Random = np.random.Generator

RATE = 16000
HOP = 160
CONTROL_STEP = 32
CONTROL_RATE = RATE / CONTROL_STEP
LOWEST, KEYS = 21, 88
STORED_VALUES = 96 * 6 + 5
STORED_UNIT = 0.01
TRACKS = 8
TILE = 16
LAYERS = [(273, 96), (97, 48), (49, 144), (49, 144), (49, 2)]  # as in network_shape.h

_library = ctypes.CDLL(os.environ["SCALESEP_TRAINER_LIBRARY"])


def _address(array: Array, kind: type) -> ctypes.c_void_p:
    assert array.dtype == kind and array.flags.c_contiguous
    return ctypes.c_void_p(array.ctypes.data)


def partials(hertz: Array, levels: Array, phases: Array) -> Array:
    """Sum sinusoids whose frequencies and levels are given, a row each, at the control rate."""
    turns = np.ascontiguousarray(np.cumsum(hertz, axis=1) / CONTROL_RATE + phases[:, None])
    levels = np.ascontiguousarray(levels * (hertz < 0.48 * RATE), np.float32)
    count, points = levels.shape
    sound = np.zeros((points - 1) * CONTROL_STEP, np.float32)
    _library.render_partials(_address(sound, np.float32), _address(turns, np.float64),
                             _address(levels, np.float32), count, points)
    return sound


def evidence(sound: Array) -> Array:
    """What the detector sees of a sound, a row of bytes for each frame."""
    sound = np.ascontiguousarray(sound, np.float32)
    frames = np.empty((len(sound) // HOP, STORED_VALUES), np.float32)
    _library.render_evidence(_address(sound, np.float32), len(frames),
                             _address(frames, np.float32))
    return np.asarray(np.clip(np.rint(frames / STORED_UNIT), -127, 127), np.int8)


def forward(weights: Array, tracks: Sequence[Array], pitches: Array) -> Array:
    """Logits [frame, track, answer] for the evidence [frame, value] of each of TRACKS tracks."""
    logits = np.empty((len(tracks[0]), TRACKS, 2), np.float32)
    addresses = (ctypes.c_void_p * TRACKS)(*(_address(track, np.int8) for track in tracks))
    _library.gradient_forward(_address(weights, np.float32), addresses,
                              _address(pitches, np.int32), len(logits),
                              _address(logits, np.float32))
    return logits


def backward(weights: Array, slopes: Array, gradient: Array) -> None:
    """Add the gradient of the last forward pass, given the loss's slope at each logit."""
    _library.gradient_backward(_address(weights, np.float32), _address(slopes, np.float32),
                               len(slopes), _address(gradient, np.float32))


def split_layers(weights: Array) -> list[Array]:
    """Views of the flat weights, one matrix for each layer."""
    ends = np.cumsum([rows * columns for rows, columns in LAYERS])
    return [part.reshape(shape) for part, shape in zip(np.split(weights, ends[:-1]), LAYERS)]


def multiply(left: Array, right: Array) -> Array:
    """A matrix product, quick when its sides are multiples of TILE."""
    if len(left) % TILE or right.shape[1] % TILE:
        return left @ right
    left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    product = np.zeros((len(left), right.shape[1]), np.float32)
    _library.gradient_multiply(_address(product, np.float32), _address(left, np.float32),
                               _address(right, np.float32), len(left), *right.shape)
    return product


def aligned_copy(values: Array) -> Array:
    """A copy that starts on a cache line, so that no vector load straddles two."""
    room = np.empty(values.size + 16, np.float32)
    start = -room.ctypes.data % 64 // room.itemsize
    room[start:start + values.size] = values
    return room[start:start + values.size]
