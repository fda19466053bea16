"""Words with their counts: what every engine learns from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class WordCounts:
    """Distinct folded words, the most frequent first. The order of the input leaves no trace."""

    words: Strings
    counts: Array

    @classmethod
    def of(cls, counts: Mapping[str, int]) -> "WordCounts":
        return cls(Strings.of(counts), np.fromiter(counts.values(), np.int64, len(counts))).ordered()

    def ordered(self) -> "WordCounts":
        """By falling count, and then by spelling."""
        order = np.array(sorted(range(len(self)), key=list(self.words).__getitem__), np.int64)
        return self.take(order[np.argsort(-self.counts[order], kind="stable")])

    def __len__(self) -> int:
        return len(self.counts)

    def to_dict(self) -> dict[str, int]:
        return dict(zip(self.words, self.counts.tolist()))

    def take(self, chosen: Array) -> "WordCounts":
        return WordCounts(self.words.take(chosen), self.counts[chosen])

    def top(self, size: int) -> "WordCounts":
        """The most frequent words. Ties break by hash, so that a list without counts is sampled evenly."""
        if size >= len(self):
            return self
        scattered = self.words.hashes() * np.uint64(0xD6E8FEB86659FD93)
        return self.take(np.sort(np.lexsort((scattered, -self.counts))[:size]))

    def including(self, words: Iterable[str]) -> "WordCounts":
        """These counts, and a count of one for each of the given words that is missing."""
        wanted = Strings.of(sorted(words))
        if not len(wanted):
            return self
        missing = wanted.take(np.flatnonzero(self.words.find(wanted) < 0))
        return WordCounts(self.words.join(missing), np.append(self.counts, np.ones(len(missing), np.int64)))

    def plus(self, other: "WordCounts") -> "WordCounts":
        """Return the words of both, each with the sum of its counts."""
        return WordCounts(*self.words.join(other.words).total(np.append(self.counts, other.counts))).ordered()

    def cut_around(self, characters: str) -> "WordCounts":
        """The counts of the parts between the given characters."""
        parts = self.words.cut_around(characters)
        if parts is self.words:
            return self
        words, counts = parts.total(self.words.spread(self.counts, parts))
        order = np.argsort(-counts, kind="stable")
        return WordCounts(words.take(order), counts[order])

    def state(self) -> dict[str, Any]:
        return {"words": self.words, "counts": self.counts}

    @classmethod
    def from_state(cls, state: State) -> Self:
        words = state.compact_strings("words")
        return cls(words, state.array("counts", np.int64, len(words), low=1))
