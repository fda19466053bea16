from enum import IntEnum

import numpy as np

from morphseg.text.strings import Array

UNIT: np.dtype[np.void]

class Operator(IntEnum):
    SPLIT = 0
    JOIN = 1
    SHIFT = 2

class Search:
    def __init__(
        self,
        letters: Array,
        offsets: Array,
        counts: Array,
        tags: Array,
        left: Array,
        right: Array,
        sigmoids: dict[str, float],
        alpha: float,
    ) -> None: ...
    def annotate(self, words: Array, beta: float) -> None: ...
    def cost(self) -> float: ...
    def recut(
        self, operator: Operator, units: Array, places: Array, words: Array, *, max_shift: int, min_remainder: int
    ) -> None: ...
    def resegment(self, words: Array) -> None: ...
    def perplexities(self, places: Array) -> tuple[Array, Array]: ...
