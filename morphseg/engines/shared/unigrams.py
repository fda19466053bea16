"""A lexicon of morphs with counts, which Baseline and the tagger both keep."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.files.archive import State, require
from morphseg.text._table import StringTable
from morphseg.text.strings import Array, Strings


def count_morphs(corpus: WordCounts, cuts: Array) -> tuple[Strings, Array]:
    tokens = corpus.words.cut(cuts)
    return tokens.total(corpus.words.spread(corpus.counts, tokens))


def prefix_table(morphs: Strings) -> StringTable:
    """Morphs get their own numbers and their other prefixes higher ones, so a search knows when to stop."""
    table, beginnings = StringTable(morphs.codes), morphs.edges()[0]
    table.add(morphs.starts, morphs.ends)
    table.add(beginnings.starts, beginnings.ends)
    return table


def foreign_letters(morphs: Strings) -> Array:
    """Whether a code point is in no morph. The last entry stands for all higher ones."""
    return np.append(np.bincount(morphs.codes) == 0, True)


@dataclass(frozen=True)
class Unigrams:
    """Morphs with counts, as a unigram model of words (equation 3.14)."""

    morphs: Strings
    counts: Array
    words: int

    @classmethod
    def of(cls, corpus: WordCounts, cuts: Array) -> Self:
        return cls(*count_morphs(corpus, cuts), int(corpus.counts.sum()))

    @cached_property
    def costs(self) -> Array:
        return math.log(self.counts.sum(dtype=float) + self.words) - np.log(self.counts)

    @cached_property
    def prefixes(self) -> StringTable:
        return prefix_table(self.morphs)

    @cached_property
    def foreign(self) -> Array:
        return foreign_letters(self.morphs)

    def state(self) -> dict[str, Any]:
        return {"morphs": self.morphs, "counts": self.counts, "words": self.words}

    @classmethod
    def from_state(cls, state: State) -> Self:
        morphs, words = state.strings("morphs"), state.value("words", int)
        require(len(morphs) and 0 < words < 2**62, "the lexicon is empty")
        return cls(morphs, state.array("counts", np.int64, len(morphs), low=1), words)
