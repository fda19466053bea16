"""Boosted trees over columns of evidence, each seen at a gap and at its two neighbours.

scikit-learn's boosting scores as well, but can only be saved by pickle and is too slow for millions of gaps.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.text.strings import Array


@dataclass(frozen=True)
class Trees:
    features: Array
    thresholds: Array
    leaves: Array

    def state(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_state(cls, state: State, columns: int) -> Self:
        features = state.array("features", np.int32, None, None, high=3 * columns - 1)
        size, depth = features.shape
        require(1 <= depth <= 8, "the trees are too deep")
        thresholds = state.array("thresholds", np.int8, size, depth, low=-128)
        return cls(features, thresholds, state.array("leaves", np.float32, size, 1 << depth, low=-100, high=100))
