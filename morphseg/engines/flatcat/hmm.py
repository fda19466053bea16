"""FlatCat's parameters, estimated from a segmented corpus (thesis 4.2).

A letter's tag is its morph's category plus one, or 0 inside a morph.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.flatcat import _hmm
from morphseg.engines.flatcat.settings import Settings
from morphseg.engines.shared.unigrams import prefix_table
from morphseg.files.archive import State, require
from morphseg.text._table import StringTable
from morphseg.text.strings import Array, Strings, number

PRE, STM, SUF, ZZZ, BOUNDARY = range(5)
FORBIDDEN = ([BOUNDARY, PRE, PRE, BOUNDARY], [SUF, BOUNDARY, SUF, BOUNDARY])  # from, to
UNSEEN = 1e4  # the cost of a transition that is allowed but never occurs
PLAUSIBLE = 0.15  # the least P(category | morph) that bears a category out. A stem of two letters has less
MISSING = 25.0  # the cost of a morph that an annotation has and the lexicon lacks


class Tokens:
    """The morph tokens of a segmented corpus, in order."""

    def __init__(self, corpus: WordCounts, cuts: Array) -> None:
        self.strings = corpus.words.cut(cuts)
        self.morphs, self.ids = self.strings.distinct()
        self.first = np.zeros(len(self.ids), bool)
        self.first[np.searchsorted(self.strings.starts, corpus.words.starts)] = True
        self.last = np.roll(self.first, -1)
        self.words = np.cumsum(self.first) - 1
        self.counts = corpus.counts[self.words]

    def before(self, values: Array, boundary: float) -> Array:
        return np.where(self.first, boundary, np.roll(values, 1))

    def after(self, values: Array, boundary: float) -> Array:
        return np.where(self.last, boundary, np.roll(values, -1))

    def categories(self, tags: Array) -> Array:
        return tags[self.strings.starts].astype(np.int64) - 1


def perplexity(tokens: Tokens, neighbours: Array, settings: Settings) -> Array:
    """Equation 4.3, over the neighbours that are word boundaries or long enough to be stems."""
    size = len(tokens.morphs)
    counted = np.append(tokens.morphs.lengths >= settings.min_perplexity_length, True)[neighbours]
    ids = tokens.ids[counted]
    pairs, firsts = number(ids * (size + 1) + neighbours[counted])
    counts = np.bincount(pairs, None if settings.type_perplexity else tokens.counts[counted])
    shares = counts / np.bincount(ids[firsts], counts, size)[ids[firsts]]
    return np.exp(np.bincount(ids[firsts], -shares * np.log(shares), size))


def transition_costs(counts: Array) -> Array:
    costs = np.log(np.maximum(counts.sum(axis=1, keepdims=True), 1) / np.where(counts > 0, counts, 1))
    costs[counts == 0] = UNSEEN
    return costs


def count_transitions(tokens: Tokens, tags: Array) -> Array:
    categories = tokens.categories(tags)
    counts = np.bincount(tokens.before(categories, BOUNDARY) * 5 + categories, tokens.counts, 25)
    counts += np.bincount(categories[tokens.last] * 5 + BOUNDARY, tokens.counts[tokens.last], 25)
    return counts.reshape(5, 5)


@dataclass(frozen=True)
class Hmm:
    morphs: Strings
    counts: Array
    left: Array  # perplexities
    right: Array
    transition_counts: Array
    settings: Settings

    @classmethod
    def estimate(cls, tokens: Tokens, tags: Array | None, settings: Settings) -> Self:
        """Without tags, every category is equally likely to follow any other."""
        boundary = len(tokens.morphs)
        left = perplexity(tokens, tokens.before(tokens.ids, boundary), settings)
        right = perplexity(tokens, tokens.after(tokens.ids, boundary), settings)
        counts = np.bincount(tokens.ids, tokens.counts).astype(np.int64)
        transitions = np.ones((5, 5)) if tags is None else count_transitions(tokens, tags)
        return cls(tokens.morphs, counts, left, right, transitions, settings)

    @cached_property
    def chances(self) -> Array:
        """P(category | morph)."""
        return _hmm.category_chances(self.settings.sigmoids, self.morphs.lengths, self.left, self.right)

    @cached_property
    def emissions(self) -> Array:
        """-log P(morph | category), by Bayes' formula (equation 4.5)."""
        joint = self.chances * self.counts[:, None]
        return np.log(joint.sum(axis=0)) - np.log(joint)

    @cached_property
    def transitions(self) -> Array:
        costs = transition_costs(self.transition_counts)
        costs[FORBIDDEN] = np.inf
        return costs

    @cached_property
    def prefixes(self) -> StringTable:
        return prefix_table(self.morphs)

    def emissions_of(self, morphs: Strings) -> Array:
        """A row of costs for each morph. One that is not in the lexicon is judged by its length."""
        ids, ones = self.morphs.find(morphs), np.ones(len(morphs))
        unknown = MISSING - np.log(_hmm.category_chances(self.settings.sigmoids, morphs.lengths, ones, ones))
        return np.where(ids[:, None] >= 0, self.emissions[ids], unknown)

    def retag(self, words: Strings, cuts: Array, emissions: Array) -> tuple[Array, Array]:
        """The best tags for given cuts, and each word's cost, given a row of `emissions` for each morph."""
        return _hmm.retag(words.offsets, cuts, emissions, self.transitions)

    def viterbi(self, words: Strings) -> Array:
        return _hmm.viterbi(words.codes, words.offsets, self.prefixes, self.emissions, self.transitions)

    def state(self) -> dict[str, Any]:
        arrays = {"counts": self.counts, "left": self.left, "right": self.right}
        return {"morphs": self.morphs, **arrays, "transitions": self.transition_counts}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        morphs = state.strings("morphs")
        require(len(morphs), "the lexicon is empty")
        counts = state.array("counts", np.int64, len(morphs), low=1)
        left, right = (state.array(side, np.float64, len(morphs), low=0.5) for side in ("left", "right"))
        return cls(morphs, counts, left, right, state.array("transitions", np.float64, 5, 5), settings)
