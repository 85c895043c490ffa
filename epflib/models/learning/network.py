"""A small neural network in NumPy, trained by AdamW on a smoothed absolute error.

Activation and loss are smooth, so rounding differences between processors do not grow during training.
"""

from itertools import pairwise

import numpy as np

from epflib.arrays import FloatArray


class Network:
    """Fully connected layers of the given `sizes`, with the squareplus activation."""

    def __init__(self, sizes: list[int], random: np.random.Generator) -> None:
        self.weights = [(random.standard_normal((m, n)) / m**0.5).astype(np.float32) for m, n in pairwise(sizes)]
        self.weights[-1] *= 0.1
        self.biases = [np.zeros(size, np.float32) for size in sizes[1:]]

    def __call__(self, inputs: FloatArray) -> FloatArray:
        return self._forward(inputs)[0][-1]

    def _forward(self, inputs: FloatArray) -> tuple[list[FloatArray], list[FloatArray]]:
        values, slopes = [inputs], []
        for weights, bias in zip(self.weights[:-1], self.biases):
            linear = values[-1] @ weights + bias
            root = np.sqrt(linear * linear + 0.25)
            values.append((linear + root) * 0.5)
            slopes.append(values[-1] / root)
        return [*values, values[-1] @ self.weights[-1] + self.biases[-1]], slopes

    def gradients(self, inputs: FloatArray, targets: FloatArray) -> list[FloatArray]:
        """Of the mean over rows of sum sqrt(error^2 + 0.01): for the weights, then for the biases."""
        values, slopes = self._forward(inputs)
        errors = values[-1] - targets
        signal = errors / np.sqrt(errors * errors + 0.01) / len(inputs)
        of_weights: list[FloatArray] = []
        of_biases: list[FloatArray] = []
        for layer in reversed(range(len(self.weights))):
            of_weights.insert(0, values[layer].T @ signal)
            of_biases.insert(0, signal.sum(axis=0))
            if layer:
                signal = (signal @ self.weights[layer].T) * slopes[layer - 1]
        return of_weights + of_biases

    def train(
        self,
        inputs: FloatArray,
        targets: FloatArray,
        random: np.random.Generator,
        *,
        steps: int,
        batch: int,
        rate: float,
        decay: float,
        dropout: float = 0.0,
    ) -> None:
        """The learning rate rises to `rate` over the first tenth of the steps, then falls to zero."""
        parameters, targets = self.weights + self.biases, targets.astype(np.float32)
        means, squares = [np.zeros_like(p) for p in parameters], [np.zeros_like(p) for p in parameters]
        order = np.concatenate([random.permutation(len(inputs)) for _ in range(steps * batch // len(inputs) + 1)])
        for step, rows in enumerate(order[: steps * batch].reshape(steps, batch), 1):
            shown = inputs[rows]
            if dropout:
                shown *= (random.random(shown.shape, np.float32) > dropout) / np.float32(1 - dropout)
            now = rate * min(step / (0.1 * steps), (steps - step + 1) / (0.9 * steps))
            for weights in self.weights:
                weights *= 1 - now * decay
            for parameter, gradient, mean, square in zip(
                parameters, self.gradients(shown, targets[rows]), means, squares
            ):
                mean += 0.1 * (gradient - mean)
                square += 0.01 * (gradient * gradient - square)
                parameter -= now * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step) * mean / (np.sqrt(square) + 1e-6)
