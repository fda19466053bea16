"""Chances as whole percents, which is how the tagger keeps and compares them."""

from functools import cache

import numpy as np

from morphseg.logistic import sigmoid
from morphseg.text.strings import Array

_WIDEST_SCORE = 8  # beyond it either way, all rounds to 0 or to 100
_HALVINGS = 40  # enough to bring two such scores to neighbouring floats


def rounded(chances: Array) -> Array:
    """Return the chances as whole percents: 0.374 gives 37."""
    percents: Array = np.rint(100 * chances).astype(np.uint8)
    return percents


@cache
def floors() -> Array:
    """Return the least float32 score whose chance rounds to each percent from 1 to 100.

    A kernel that compares with these rounds as NumPy does. C's `exp` can differ from NumPy's in the last bit.
    """
    wanted = np.arange(1, 101)
    high = np.full(len(wanted), _WIDEST_SCORE, np.float32)
    low = -high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        enough = rounded(sigmoid(middle)) >= wanted
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high
