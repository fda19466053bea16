"""A logistic model of the substrings around a gap."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.engines.tagger import _grams
from morphseg.files.archive import State, require
from morphseg.text.strings import Array, Strings

_CHUNK = 20_000  # words between two returns to Python, where Ctrl-C is seen
_STEP = 1 / 64  # weights are kept as whole multiples of this, which pack well


@dataclass(frozen=True)
class Grams:
    weights: Array

    @classmethod
    def fit(
        cls, words: Strings, targets: Array, chosen: Array, *, size: int, epochs: int, seed: int, rate: float = 0.3
    ) -> Self:
        """Learn `size` weights from the chosen words. `targets` has the chance of a boundary before each letter."""
        table = np.zeros((size, 2), np.float32)
        random, targets = np.random.default_rng(seed), targets.astype(np.float32)
        for _ in range(epochs):
            for order in np.array_split(random.permutation(chosen), len(chosen) // _CHUNK + 1):
                _grams.learn(words.codes, words.offsets, order, targets, table, rate)
        return cls(np.clip(np.rint(table[:, 0] / _STEP), -127, 127) * np.float32(_STEP))

    def scores(self, words: Strings) -> Array:
        return words.in_batches(lambda batch: _grams.score(batch.codes, batch.offsets, self.weights), _CHUNK)

    def steps(self) -> Array:
        """The weights as they are stored. At a byte each, more of them stay in the processor's cache."""
        steps: Array = np.rint(self.weights / _STEP).astype(np.int8)
        return steps

    def state(self) -> dict[str, Any]:
        return {"weights": self.steps()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        weights = state.array("weights", np.int8, None, low=-127)
        require(0 < len(weights) < 2**32, "the substring model has no weights")
        return cls(weights * np.float32(_STEP))
