"""The hidden Markov model with maximum-likelihood emissions, which count a morph's uses in each category."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.engines.flatcat.hmm import Hmm, Tokens
from morphseg.engines.flatcat.settings import Settings
from morphseg.files.archive import State, require
from morphseg.text.strings import Array


@dataclass(frozen=True)
class CountedHmm(Hmm):
    """FlatCat's `Hmm`, with each morph's categories counted instead of judged by its length and perplexities."""

    category_counts: Array  # shape (morphs, 4): each morph's uses as a prefix, stem, suffix and non-morpheme

    @classmethod
    def count(cls, tokens: Tokens, tags: Array, settings: Settings) -> Self:
        """Return the model of a tagged corpus. `tags` has each morph's category plus one, at its first letter."""
        hmm = Hmm.estimate(tokens, tags, settings)
        counts = np.bincount(tokens.ids * 4 + tokens.categories(tags), tokens.counts, 4 * len(tokens.morphs))
        return cls._of(hmm, counts.astype(np.int64).reshape(-1, 4))

    @classmethod
    def _of(cls, hmm: Hmm, category_counts: Array) -> Self:
        return cls(hmm.morphs, hmm.counts, hmm.left, hmm.right, hmm.transition_counts, hmm.settings, category_counts)

    @cached_property
    def chances(self) -> Array:
        """P(category | morph): 0.9 for `s` as a suffix, if it is one in nine of its ten uses."""
        return self.category_counts / self.counts[:, None]

    @cached_property
    def emissions(self) -> Array:
        """-log P(morph | category), which is infinite for a category that the morph never has."""
        totals = np.maximum(self.category_counts.sum(axis=0, dtype=float), 1)
        with np.errstate(divide="ignore"):
            return -np.log(self.category_counts / totals)

    def state(self) -> dict[str, Any]:
        return super().state() | {"category_counts": self.category_counts}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        hmm = Hmm.from_state(state, settings)
        counts = state.array("category_counts", np.int64, len(hmm.morphs), 4)
        require((counts.sum(axis=1) == hmm.counts).all(), "a morph's counts do not add up")
        return cls._of(hmm, counts)
