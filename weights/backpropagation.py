"""Fits the lexicon's networks. scikit-learn's cannot add noise to its input, which is what makes these travel."""

from itertools import pairwise

import numpy as np

from morphseg.logistic import sigmoid
from morphseg.text.strings import Array, ranges
from morphseg.training.families.network import HIDDEN

_BATCH = 512
_RATE = 4e-3
_WARM_UP = 50  # steps
_DECAY = 0.1
_MOMENTUM, _MEMORY = 0.9, 0.99  # Adam's betas
_NOISE_POOL = 8 * _BATCH
_LEAST_SPREAD = 0.6  # in a column's units, so that a constant feature is not blown up


def _errors(scores: Array, targets: Array, owners: Array | None) -> Array:
    """Return the loss's slope at each score: logistic, or with `owners` a softmax over each one's rows."""
    if owners is None:
        return (sigmoid(scores) - targets) / len(scores)
    odds = np.exp(scores - np.maximum.reduceat(scores, np.flatnonzero(np.diff(owners, prepend=-1)))[owners])
    return (odds / np.bincount(owners, odds).astype(np.float32)[owners] - targets) / _BATCH


def _gradients(
    weights: list[Array], biases: list[Array], inputs: Array, targets: Array, owners: Array | None
) -> list[Array]:
    """Return the mean loss's gradients: those of the weights, and then those of the biases."""
    outputs = [inputs]
    for weight, bias in zip(weights[:-1], biases):
        outputs.append(np.maximum(outputs[-1] @ weight + bias, 0))
    error = _errors((outputs[-1] @ weights[-1] + biases[-1])[:, 0], targets, owners)[:, None]
    by_weight, by_bias = [], []
    for weight, output in zip(weights[::-1], outputs[::-1]):
        by_weight.append(output.T @ error)
        by_bias.append(error.sum(axis=0))
        if output is not inputs:
            error = error @ weight.T * (output > 0)
    return by_weight[::-1] + by_bias[::-1]


def fit(
    rows: Array,
    targets: Array,
    importance: Array,
    noise: Array,
    steps: int,
    *,
    offsets: Array | None = None,
    hidden: tuple[int, ...] = HIDDEN,
) -> tuple[Array, ...]:
    """Return layers for `Network`, by AdamW. `noise` has a standard deviation for each feature, in units of its own.

    With `offsets`, the rows between two of them are rivals of which one is right, and share one importance.
    """
    random = np.random.default_rng(0)
    batches = random.choice(len(importance), (steps, _BATCH), p=importance / importance.sum())

    def rows_of(batch: Array) -> tuple[Array, Array | None]:
        if offsets is None:
            return batch, None
        sizes = offsets[batch + 1] - offsets[batch]
        return ranges(offsets[batch], sizes), np.repeat(np.arange(len(batch)), sizes)

    sample = rows[rows_of(batches[:100].ravel())[0]].astype(np.float32)
    mean, spread = sample.mean(axis=0), sample.std(axis=0) + _LEAST_SPREAD
    shapes = list(pairwise([rows.shape[1], *hidden, 1]))
    weights = [random.standard_normal(shape, np.float32) / shape[0] ** 0.5 for shape in shapes]
    biases = [np.zeros(size, np.float32) for _, size in shapes]
    parameters = weights + biases
    momenta, variances = ([np.zeros_like(each) for each in parameters] for _ in range(2))
    noises = random.standard_normal((_NOISE_POOL, len(noise)), np.float32) * noise.astype(np.float32)
    for step, batch in enumerate(batches, 1):
        start = random.integers(_NOISE_POOL - _BATCH)
        chosen, owners = rows_of(batch)
        shake = noises[start : start + _BATCH]
        inputs = (rows[chosen] - mean) / spread + (shake if owners is None else shake[owners])
        gradients = _gradients(weights, biases, inputs, targets[chosen].astype(np.float32), owners)
        rate = _RATE * min(1, step / _WARM_UP) * (1 - step / steps)
        for parameter, gradient, momentum, variance in zip(parameters, gradients, momenta, variances):
            momentum += (1 - _MOMENTUM) * (gradient - momentum)
            variance += (1 - _MEMORY) * (gradient**2 - variance)
            parameter -= rate * momentum / (np.sqrt(variance / (1 - _MEMORY**step)) + 1e-7)
        for weight in weights:
            weight *= 1 - rate * _DECAY
    biases[0] -= mean / spread @ weights[0]
    weights[0] /= spread[:, None]
    return tuple(np.vstack(layer) for layer in zip(weights, biases))
