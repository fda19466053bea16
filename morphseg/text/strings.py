"""Many strings in two arrays: the form in which words reach the compiled kernels."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from morphseg.text._strings import Index, edge_hashes
from morphseg.text._table import StringTable, span_hashes

Array = NDArray[Any]
_COPIED_AT_ONCE = 200_000  # strings. The positions of their letters take six times the memory of the letters


def encode(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4").astype(np.uint32, copy=False)


def shared_start(*words: str) -> int:
    """Return how many first letters the words have in common: 2 for `cat` and `car`."""
    return next((at for at, letters in enumerate(zip(*words)) if len(set(letters)) > 1), min(map(len, words)))


def offsets_of(lengths: Array) -> Array:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def ranges(starts: Array, lengths: Array) -> Array:
    """The numbers of all the ranges, one range after another."""
    offsets = offsets_of(lengths)
    return np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])


def _firsts(ids: Array) -> Array:
    """Where each number first stands, among numbers given in order of appearance."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(ids), prepend=-1))


def number(keys: Array) -> tuple[Array, Array]:
    """Number equal integers alike, in order of appearance. Returns the numbers and where each first stands."""
    ids = Index().add(np.ascontiguousarray(keys, np.uint64))
    return ids, _firsts(ids)


def best_of_each(groups: Array, scores: Array) -> Array:
    """In each group, the first row with the highest score."""
    top = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, groups, scores)
    rows = np.flatnonzero(scores == top[groups])
    return rows[number(groups[rows])[1]]


class Spans(NamedTuple):
    """The strings `codes[start:end]`, left where they stand. They may overlap."""

    codes: Array
    starts: Array
    ends: Array

    def where(self, kept: Array) -> "Spans":
        return Spans(self.codes, self.starts[kept], self.ends[kept])

    def copied(self) -> "Strings":
        """Return the strings in an array of their own."""
        return Strings(self.codes, self.starts).spans(self.starts, self.ends)

    def number(self) -> tuple[Array, Array]:
        """Number equal strings alike, in order of appearance. Returns the numbers and where each first stands."""
        ids = StringTable(self.codes).add(self.starts, self.ends)
        return ids, _firsts(ids)


class Strings:
    """String `i` is the code points `codes[offsets[i]:offsets[i + 1]]`.

    Facts about letters, such as cuts and tags, are arrays as long as `codes`.
    """

    def __init__(self, codes: Array, offsets: Array) -> None:
        self.codes = codes
        self.offsets = offsets

    @classmethod
    def of(cls, strings: Collection[str]) -> Self:
        lengths = np.fromiter(map(len, strings), np.int64, len(strings))
        return cls(encode("".join(strings)), offsets_of(lengths))

    @classmethod
    def of_batches(cls, batches: Iterable["Collection[str] | Strings"]) -> Self:
        """For so many strings that they should not all be Python objects at once."""
        codes, lengths = bytearray(), [np.zeros(0, np.int64)]  # a bytearray grows in place
        for each in batches:
            batch = each if isinstance(each, Strings) else cls.of(each)
            codes += batch.codes.data
            lengths.append(batch.lengths)
        return cls(np.frombuffer(codes, np.uint32), offsets_of(np.concatenate(lengths)))

    @classmethod
    def joined(cls, parts: "Collection[Strings]") -> Self:
        """Return the strings of all the parts, in order."""
        codes = np.concatenate([np.zeros(0, np.uint32), *(part.codes for part in parts)])
        return cls(codes, offsets_of(np.concatenate([np.zeros(0, np.int64), *(part.lengths for part in parts)])))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.codes, self.offsets)  # without the table

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> str:
        codes = self.codes[self.offsets[index] : self.offsets[index + 1]]
        return "".join(map(chr, codes.tolist()))

    def __iter__(self) -> Iterator[str]:
        text = self.text()
        return iter([text[start:end] for start, end in pairwise(self.offsets.tolist())])

    def text(self) -> str:
        return self.codes.astype("<u4", copy=False).tobytes().decode("utf-32-le", "surrogatepass")

    @property
    def starts(self) -> Array:
        return self.offsets[:-1]

    @property
    def ends(self) -> Array:
        return self.offsets[1:]

    @property
    def lengths(self) -> Array:
        return self.offsets[1:] - self.offsets[:-1]

    def owners(self) -> Array:
        """The string that each letter belongs to."""
        return np.repeat(np.arange(len(self)), self.lengths)

    def edges(self) -> tuple[Spans, Spans]:
        """For each letter, its string's part before it, and the part from it on."""
        letters, lengths = np.arange(len(self.codes)), self.lengths
        heads = Spans(self.codes, np.repeat(self.starts, lengths), letters)
        return heads, Spans(self.codes, letters, np.repeat(self.ends, lengths))

    def hashes(self) -> Array:
        """For sampling and statistics only: different strings can have the same hash."""
        return span_hashes(self.codes, self.starts, self.ends)

    def edge_hashes(self) -> tuple[Array, Array]:
        """The hashes of `edges`."""
        return edge_hashes(self.codes, self.offsets)

    @cached_property
    def table(self) -> StringTable:
        """Finds a string's number. The strings must be distinct."""
        return StringTable.of(self.codes, np.ascontiguousarray(self.offsets))

    def find(self, other: "Strings | Spans") -> Array:
        """The number here of each of the other strings, or -1."""
        return self.table.find(other.codes, other.starts, other.ends)

    def letters_of(self, chosen: Array) -> Array:
        """The positions in `codes` of the chosen strings' letters."""
        return ranges(self.starts[chosen], self.ends[chosen] - self.starts[chosen])

    def spans(self, starts: Array, ends: Array) -> "Strings":
        """The strings `codes[start:end]`."""
        lengths = ends - starts
        offsets = offsets_of(lengths)
        codes = np.empty(offsets[-1], self.codes.dtype)
        for first in range(0, len(lengths), _COPIED_AT_ONCE):
            last = min(first + _COPIED_AT_ONCE, len(lengths))
            codes[offsets[first] : offsets[last]] = self.codes[ranges(starts[first:last], lengths[first:last])]
        return Strings(codes, offsets)

    def take(self, chosen: Array) -> "Strings":
        return self.spans(self.starts[chosen], self.ends[chosen])

    def backwards(self) -> "Strings":
        """Each string with its letters in the opposite order."""
        mirrors = np.repeat(self.starts + self.ends - 1, self.lengths)
        return Strings(self.codes[mirrors - np.arange(len(self.codes))], self.offsets)

    def batches(self, size: int) -> Iterator["Strings"]:
        for first in range(0, len(self), size):
            offsets = self.offsets[first : first + size + 1]
            yield Strings(self.codes[offsets[0] : offsets[-1]], offsets - offsets[0])

    def in_batches(self, compute: Callable[["Strings"], Array], size: int) -> Array:
        """Compute a fact about each letter, `size` strings at a time, so that Ctrl-C is seen in between."""
        return np.concatenate([compute(batch) for batch in self.batches(size)] or [compute(self)], axis=-1)

    def join(self, other: "Strings") -> "Strings":
        offsets = np.concatenate([self.offsets, other.ends + len(self.codes)])
        return Strings(np.concatenate([self.codes, other.codes]), offsets)

    def cut(self, cuts: Array) -> "Strings":
        """The same letters, with a new string starting wherever `cuts` is not zero."""
        starts = np.append(cuts != 0, True)
        starts[self.offsets] = True
        return Strings(self.codes, np.flatnonzero(starts).astype(np.int64, copy=False))

    def cut_around(self, characters: str) -> "Strings":
        """The same letters, with each of the given characters as a string of its own."""
        cuts = np.zeros(len(self.codes), bool)
        for character in characters:
            cuts |= self.codes == ord(character)
        if not cuts.any():
            return self
        cuts[1:] |= cuts[:-1].copy()
        return self.cut(cuts)

    def spread(self, values: Array, parts: "Strings") -> Array:
        """One value a string here becomes one value a part, for parts cut from these strings."""
        return values[np.searchsorted(self.offsets, parts.starts, "right") - 1]

    def distinct(self) -> tuple["Strings", Array]:
        """Each string once, in order of appearance, and every string's number among those."""
        ids, firsts = Spans(self.codes, self.starts, self.ends).number()
        return self.take(firsts), ids

    def total(self, counts: Array) -> tuple["Strings", Array]:
        """Each string once, with the sum of its counts."""
        distinct, ids = self.distinct()
        return distinct, np.bincount(ids, counts, len(distinct)).astype(np.int64)

    def slices(self, letters: Array) -> list[bytes]:
        """Share out one byte a letter among the strings."""
        data = letters.tobytes()
        return [data[start:end] for start, end in pairwise(self.offsets.tolist())]
