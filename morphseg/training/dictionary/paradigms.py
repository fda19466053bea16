"""A dictionary beside a word list: how common each word is, and each lemma's forms."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from morphseg.counts import WordCounts
from morphseg.text.strings import Array, Strings, number
from morphseg.training.dictionary.entries import Dictionary

_COVERED_WORDS = 30_000  # the commonest, of which the dictionary's share tells how thick it is


@dataclass(frozen=True)
class Paradigms:
    """Each array has one item for each of `words`: the dictionary's, and then those that only the list has."""

    dictionary: Dictionary
    words: Strings
    counts: Array  # 0 if the list lacks the word
    listed: Array  # the numbers of the list's words, the commonest first

    @classmethod
    def of(cls, dictionary: Dictionary, vocabulary: WordCounts) -> Self:
        words, ids = dictionary.words.join(vocabulary.words).distinct()
        listed = ids[len(dictionary.words) :]
        counts = np.zeros(len(words), np.float32)
        counts[listed] = vocabulary.counts
        return cls(dictionary._replace(words=words), words, counts, listed)

    def total(self, chosen: Array, values: Array | None = None) -> Array:
        """Return for each word how often it is chosen, or the sum of the values at those places."""
        return np.bincount(chosen, values, len(self.words)).astype(np.float32)

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        """The forms and the lemmas of the distinct folded pairs."""
        forms, lemmas = self.dictionary.forms, self.dictionary.lemmas
        is_shared = np.bincount(forms)[forms] > 1
        shared = np.flatnonzero(is_shared)
        kept = np.append(np.flatnonzero(~is_shared), shared[number(forms[shared] << 32 | lemmas[shared])[1]])
        return forms[kept], lemmas[kept]

    @cached_property
    def inflected(self) -> tuple[Array, Array]:
        """`pairs` without those of a lemma with itself."""
        forms, lemmas = self.pairs
        return forms[forms != lemmas], lemmas[forms != lemmas]

    @cached_property
    def readings(self) -> Array:
        """How many lemmas the dictionary has for the word: two for `bett`, which is `Bett` and a form of `beten`."""
        return self.total(self.pairs[0])

    @cached_property
    def sizes(self) -> Array:
        """How many other forms have the word as their lemma."""
        return self.total(self.inflected[1])

    @property
    def unshared(self) -> tuple[Array, Array]:
        """`inflected`, with only the forms that have no other lemma and no forms of their own."""
        forms, lemmas = self.inflected
        is_alone = (self.readings[forms] == 1) & (self.sizes[forms] == 0)
        return forms[is_alone], lemmas[is_alone]

    @cached_property
    def attested(self) -> Array:
        """How many of its other forms are in the list."""
        return self.total(self.inflected[1], self.counts[self.inflected[0]] > 0)

    @cached_property
    def uses(self) -> Array:
        """The sum of their counts."""
        return np.bincount(self.inflected[1], self.counts[self.inflected[0]], len(self.words))

    @cached_property
    def in_dictionary(self) -> Array:
        return (self.readings > 0) | (self.sizes > 0)

    @cached_property
    def plain_lemmas(self) -> Array:
        """The lemma that the dictionary gives the word, unchecked. Of several, it is the commonest."""
        forms, lemmas = self.pairs
        order = np.argsort((self.uses + self.counts)[lemmas], kind="stable")
        found = np.arange(len(self.words), dtype=np.int32)
        found[forms[order]] = lemmas[order]
        return found

    @cached_property
    def coverage(self) -> float:
        """The share of the commonest words that the dictionary has. Without a list, it is taken to be middling."""
        return float(self.in_dictionary[self.listed[:_COVERED_WORDS]].mean()) if len(self.listed) else 0.7
