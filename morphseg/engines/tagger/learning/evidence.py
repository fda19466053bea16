"""Language-neutral evidence for a boundary before each letter of a vocabulary. No feature names a letter."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from morphseg import parallel
from morphseg.counts import WordCounts
from morphseg.engines.tagger.learning import opinions, sides, slots
from morphseg.engines.tagger.learning.boosting import SCALE, column_of
from morphseg.engines.tagger.learning.gaps import Features, Gaps
from morphseg.log import progress
from morphseg.text.strings import Array, Strings


def _columns(words: Strings, features: Features) -> dict[str, Array]:
    """Return each feature as a column of bytes, by its name."""
    columns = {}
    for name, values in features:
        progress.info("Tagger: gathering evidence (%s)", name)
        columns[name] = column_of(words, values)
    return columns


def _independent_columns(gaps: Gaps, corpus: WordCounts, seed: int) -> dict[str, Array]:
    """Return the columns of all features but the votes, which depend on them. Threads share the work."""
    substrings = slots.Substrings.of(gaps)
    _ = gaps.groups  # made once, before the threads share them
    # The slowest come first, so that the cores finish together.
    sources = [
        sides.corpus_features(gaps, corpus),
        slots.features("coarse", gaps, substrings, slots.COARSE),
        slots.features("fine", gaps, substrings, slots.FINE),
        opinions.parama_features(gaps, corpus),
        opinions.baseline_features(corpus, seed),
        opinions.small_baseline_features(corpus, seed),
        sides.optional_features(gaps),
    ]
    found = parallel.each(lambda features: _columns(corpus.words, features), sources)
    return {name: column for columns in found for name, column in columns.items()}


@dataclass(frozen=True)
class Evidence:
    """All the features of a vocabulary's gaps. `columns[feature, letter]` is a byte, as `column_of` makes it."""

    words: Strings
    names: tuple[str, ...]
    columns: Array

    @classmethod
    def gather(cls, corpus: WordCounts, seed: int) -> Self:
        """Return the features of the gap before each letter of the corpus's words."""
        gaps = Gaps(corpus.words)
        found = _independent_columns(gaps, corpus, seed)
        votes = sum(np.float32(weight) * (found[name][:-1] > 0) for name, weight in opinions.VOTERS.items())
        found |= _columns(corpus.words, opinions.vote_features(gaps, np.asarray(votes)))
        names = tuple(found)
        columns = np.empty((len(names), len(corpus.words.codes) + 1), np.int8)
        for row, name in zip(columns, names):
            row[:] = found.pop(name)  # so that no second copy of the whole is held
        return cls(corpus.words, names, columns)

    def with_features(self, features: Features, places: Array | slice) -> Self:
        """Return the evidence with further features, which have a value for the letters at `places`."""
        columns = {}
        for name, values in features:
            spread = np.zeros(len(self.words.codes), np.float32)
            spread[places] = values
            columns[name] = column_of(self.words, spread)
        return replace(self, names=(*self.names, *columns), columns=np.vstack([self.columns, *columns.values()]))

    def feature(self, name: str) -> Array:
        """Return the named feature's value at each letter, as floats."""
        return self.columns[self.names.index(name), :-1] / np.float32(SCALE)

    def take(self, chosen: Array) -> Self:
        """Return the evidence for the words with these numbers."""
        letters = np.append(self.words.letters_of(chosen), -1)
        return replace(self, words=self.words.take(chosen), columns=self.columns.take(letters, axis=1))
