"""Stems indexed by their suffixes, and the paradigms that they form: the paradigm learners' common ground."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from morphseg.files.archive import State
from morphseg.text.strings import Array, Spans, Strings, number, offsets_of, ranges
from morphseg.text.words import MAX_WORD_LENGTH

EXAMPLES = 5


class Groups:
    """For each key from 0 to `size`, the positions that hold it."""

    def __init__(self, keys: Array, size: int) -> None:
        self.order = np.argsort(keys, kind="stable")
        self.sizes = np.bincount(keys, minlength=size)
        self.offsets = offsets_of(self.sizes)

    def __getitem__(self, key: int) -> Array:
        return self.order[self.offsets[key] : self.offsets[key + 1]]

    def expand(self, keys: Array) -> tuple[Array, Array]:
        """Pairs of an index into `keys` and a position that holds that key. A key of -1 has none."""
        found = np.flatnonzero(keys >= 0)
        sizes = self.sizes[keys[found]]
        return np.repeat(found, sizes), self.order[ranges(self.offsets[keys[found]], sizes)]


def best_of(groups: Array, scores: Array) -> Array:
    """The index of each group's highest score, the first of equals."""
    if not len(groups):
        return groups
    best = np.full(groups.max() + 1, -np.inf)
    np.maximum.at(best, groups, scores)
    winners = np.flatnonzero(scores == best[groups])
    return winners[number(groups[winners])[1]]


class StemIndex:
    """Ways to part words into a stem and a suffix. Each array has one entry a split, word by word."""

    def __init__(self, words: Strings, word: Array, cut: Array) -> None:
        self.words, self.word, self.cut = words, word, cut

    @classmethod
    def of(
        cls, words: Strings, min_stem: int = 1, max_suffix: int = MAX_WORD_LENGTH, null: bool = False
    ) -> "StemIndex":
        """All splits within the limits. With `null`, a whole word is also a stem with the empty suffix."""
        lengths = words.lengths
        first = np.maximum(min_stem, lengths - max_suffix)
        sizes = np.maximum(lengths + null - first, 0)
        return cls(words, np.repeat(np.arange(len(words)), sizes), ranges(first, sizes))

    def where(self, kept: Array) -> "StemIndex":
        return StemIndex(self.words, self.word[kept], self.cut[kept])

    @property
    def places(self) -> Array:
        """Where each suffix starts in `words.codes`."""
        return self.words.starts[self.word] + self.cut

    @property
    def stem_spans(self) -> Spans:
        starts = self.words.starts[self.word]
        return Spans(self.words.codes, starts, starts + self.cut)

    @property
    def suffix_spans(self) -> Spans:
        return Spans(self.words.codes, self.places, self.words.ends[self.word])

    @cached_property
    def _stems(self) -> tuple[Array, Array]:
        return self.stem_spans.number()

    @cached_property
    def _suffixes(self) -> tuple[Array, Array]:
        return self.suffix_spans.number()

    @property
    def stem(self) -> Array:
        """Each split's number in `stems`."""
        return self._stems[0]

    @property
    def suffix(self) -> Array:
        """Each split's number in `suffixes`."""
        return self._suffixes[0]

    @cached_property
    def stems(self) -> Strings:
        firsts = self._stems[1]
        return self.words.spans(self.words.starts[self.word[firsts]], self.places[firsts])

    @cached_property
    def suffixes(self) -> Strings:
        firsts = self._suffixes[1]
        return self.words.spans(self.places[firsts], self.words.ends[self.word[firsts]])

    @cached_property
    def by_stem(self) -> Groups:
        return Groups(self.stem, len(self._stems[1]))

    @cached_property
    def by_suffix(self) -> Groups:
        return Groups(self.suffix, len(self._suffixes[1]))


class Paradigm(NamedTuple):
    """Suffixes that attach to the same stems, with the number of those stems and some examples."""

    suffixes: tuple[str, ...]
    support: int
    stems: tuple[str, ...]


def paradigms_of(suffixes_by_stem: Mapping[str, Iterable[str]]) -> list[Paradigm]:
    """Group the stems that take exactly the same suffixes, two or more. The best supported come first."""
    stems: dict[tuple[str, ...], list[str]] = {}
    for stem, suffixes in suffixes_by_stem.items():
        stems.setdefault(tuple(sorted(set(suffixes))), []).append(stem)
    found = [Paradigm(key, len(group), tuple(group[:EXAMPLES])) for key, group in stems.items() if len(key) > 1]
    return sorted(found, key=lambda paradigm: -paradigm.support)


def lists_state(lists: Iterable[Iterable[str]]) -> dict[str, Any]:
    """Lists of strings, in the form that the model file takes."""
    rows = [list(row) for row in lists]
    sizes = np.array(list(map(len, rows)), np.int64)
    return {"items": Strings.of([item for row in rows for item in row]), "sizes": sizes}


def lists_from_state(state: State) -> list[tuple[str, ...]]:
    items = list(state.strings("items", shortest=0))
    offsets = offsets_of(state.array("sizes", np.int64, None, high=len(items))).tolist()
    return [tuple(items[start:end]) for start, end in pairwise(offsets)]
