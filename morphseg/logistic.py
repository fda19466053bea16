"""Converts between probabilities and log odds."""

import numpy as np

from morphseg.text.strings import Array

_SURE = 30  # log odds; clipping here keeps `exp` from overflowing
_LEAST_CHANCE = 1e-5


def sigmoid(scores: Array) -> Array:
    """Return the probability of each log odds: 0 gives 0.5."""
    return 1 / (1 + np.exp(-np.clip(scores, -_SURE, _SURE)))


def log_odds(chances: Array) -> Array:
    """Return the log odds of each probability. They are finite even for 0 and 1."""
    chances = np.clip(chances, _LEAST_CHANCE, 1 - _LEAST_CHANCE)
    return np.log(chances / (1 - chances))
