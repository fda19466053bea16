"""A logistic model of the substrings around a gap."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.engines.tagger import _grams
from morphseg.files.archive import State, require
from morphseg.text.strings import Array, Strings

_CHUNK = 20_000  # words between two returns to Python, where Ctrl-C is seen
STEP = 1 / 64  # weights are kept as whole multiples of this, which pack well


@dataclass(frozen=True)
class Grams:
    """A table of weights, indexed by hashes of the substrings around a gap, such as `k|e` and `|ed` in `walk|ed`."""

    weights: Array

    def scores(self, words: Strings) -> Array:
        """Return the log odds of a boundary before each letter."""
        return words.in_batches(lambda batch: _grams.score(batch.codes, batch.offsets, self.weights), _CHUNK)

    def steps(self) -> Array:
        """Return the weights as they are stored. At a byte each, more of them stay in the processor's cache."""
        steps: Array = np.rint(self.weights / STEP).astype(np.int8)
        return steps

    def state(self) -> dict[str, Any]:
        return {"weights": self.steps()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        weights = state.array("weights", np.int8, None, low=-127)
        require(0 < len(weights) < 2**32, "the substring model has no weights")
        return cls(weights * np.float32(STEP))
