"""Boosted trees as a model stores them. `learning/boosting.py` fits them."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.text.strings import Array


@dataclass(frozen=True)
class Trees:
    """Oblivious trees: all nodes of one level make the same test, on a feature at a gap or at one of its two
    neighbours.
    """

    features: Array  # [tree, level]: the row that is tested
    thresholds: Array  # [tree, level]
    leaves: Array  # [tree, leaf]: log odds to add

    def state(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_state(cls, state: State, columns: int) -> Self:
        features = state.array("features", np.int32, None, None, high=3 * columns - 1)
        size, depth = features.shape
        require(1 <= depth <= 8, "the trees are too deep")
        thresholds = state.array("thresholds", np.int8, size, depth, low=-128)
        return cls(features, thresholds, state.array("leaves", np.float32, size, 1 << depth, low=-100, high=100))
