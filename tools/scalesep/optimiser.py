"""Adam in the eigenvectors of each layer's gradient statistics (the method known as SOAP).

Neighbouring inputs of the network are nearly copies of each other, which plain Adam crawls through.
"""
import numpy as np

from native import TILE, Array, multiply

MOMENTUM = 0.95
MEMORY = 0.99
STATISTICS_EVERY = 4  # steps
AXES_EVERY = 320


class Layer:
    """Moves one weight matrix, in place."""

    def __init__(self, weights: Array) -> None:
        self.weights = weights
        rows, columns = weights.shape
        self.shape = (rows + -rows % TILE, columns)
        self.mean, self.square = np.zeros((2, *self.shape), np.float32)
        self.statistics = [np.zeros((size, size), np.float32) for size in self.shape]
        self.axes = [np.eye(size, dtype=np.float32) for size in self.shape]
        self.steps = 0

    def rotated(self, matrix: Array) -> Array:
        return multiply(multiply(self.axes[0].T, matrix), self.axes[1])

    def restored(self, matrix: Array) -> Array:
        return multiply(multiply(self.axes[0], matrix), self.axes[1].T)

    def renew_axes(self) -> None:
        mean = self.restored(self.mean)
        axes = [np.linalg.eigh(matrix)[1].astype(np.float32) for matrix in self.statistics]
        left, right = (multiply(new.T, old) ** 2 for new, old in zip(axes, self.axes))
        self.square = multiply(multiply(left, self.square), right.T)
        self.axes = axes
        self.mean = self.rotated(mean)

    def step(self, gradient: Array, rate: float, decay: float) -> None:
        padded = np.zeros(self.shape, np.float32)
        padded[:len(gradient)] = gradient
        if self.steps % STATISTICS_EVERY == 0:
            for matrix, side in zip(self.statistics, (padded, padded.T)):
                matrix *= MEMORY
                matrix += multiply(side, side.T)
        if self.steps % AXES_EVERY == 0 or self.steps in (8, 24, 64, 160):
            self.renew_axes()
        self.steps += 1
        turned = self.rotated(padded)
        self.mean += (1 - MOMENTUM) * (turned - self.mean)
        self.square += (1 - MEMORY) * (turned * turned - self.square + 1e-20)
        size = np.sqrt(self.square / np.float32(1 - MEMORY ** self.steps)) + 1e-8
        self.weights *= 1 - rate * decay
        self.weights -= rate * self.restored(self.mean / size)[:len(gradient)]
