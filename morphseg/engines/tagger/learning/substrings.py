"""Fits the logistic model of the substrings around a gap."""

import numpy as np

from morphseg.engines.tagger import _grams
from morphseg.engines.tagger.grams import STEP, Grams
from morphseg.text.strings import Array, Strings

_CHUNK = 20_000  # words between two returns to Python, where Ctrl-C is seen


def fit_grams(
    words: Strings, targets: Array, chosen: Array, *, size: int, epochs: int, seed: int, rate: float = 0.3
) -> Grams:
    """Return a model with `size` hashed weights, learned from the chosen words.

    `targets` has the chance of a boundary before each letter.
    """
    table = np.zeros((size, 2), np.float32)
    random, targets = np.random.default_rng(seed), targets.astype(np.float32)
    for _ in range(epochs):
        for order in np.array_split(random.permutation(chosen), len(chosen) // _CHUNK + 1):
            _grams.learn(words.codes, words.offsets, order, targets, table, rate)
    return Grams(np.clip(np.rint(table[:, 0] / STEP), -127, 127) * np.float32(STEP))
