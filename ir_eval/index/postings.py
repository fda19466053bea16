"""Which documents hold each term, and how often: an inverted index in compact blocks.

A block covers so few documents that two bytes number them, and its counts have the narrowest type that holds them.
So a posting usually takes three bytes. Blocks are never merged, which would take a second copy of them all.
"""

import struct
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from morphseg.text.strings import Array, offsets_of, ranges

TERM = np.int32  # the type of a term's number
_TERM_BYTES = np.dtype(TERM).itemsize
_BLOCK_DOCUMENTS = 2**16  # at most, as two bytes can number
_BLOCK_TERMS = 8_000_000  # occurrences after which a block is closed; each takes about 20 bytes until then


class Block(NamedTuple):
    """The postings of consecutive documents. Those of `terms[n]` run from `offsets[n]` to `offsets[n + 1]`."""

    first: int  # how many documents came before
    lengths: Array  # of each document: the sum of its counts
    terms: Array  # rising
    offsets: Array
    documents: Array  # counted from `first`
    counts: Array

    def spans(self, terms: Array) -> tuple[Array, Array]:
        """Return where each term's postings start, and how many they are."""
        starts = self.offsets[np.searchsorted(self.terms, terms, "left")]
        ends = self.offsets[np.searchsorted(self.terms, terms, "right")]
        return starts, ends - starts

    def matrix(self, terms: Array) -> Any:
        """Return the counts, with a row for each of the terms and a column for each document."""
        from scipy import sparse

        starts, sizes = self.spans(terms)
        chosen = ranges(starts.astype(np.int64), sizes.astype(np.int64))
        parts = self.counts[chosen].astype(np.float32), self.documents[chosen].astype(np.int32), offsets_of(sizes)
        return sparse.csr_matrix(parts, (len(terms), len(self.lengths)))


def _narrowed(counts: Array) -> Array:
    """Return the counts in the narrowest type that changes none of them."""
    largest = counts.max(initial=0)
    for kind in (np.uint8, np.uint16):
        if largest <= np.iinfo(kind).max and np.array_equal(narrow := counts.astype(kind), counts):
            return narrow
    return counts.copy()  # it may be a view of a longer array


class Postings:
    """Takes documents one by one, and then a call of `finish`."""

    def __init__(self) -> None:
        self.ids: list[str] = []
        self.blocks: list[Block] = []
        self.vocabulary: defaultdict[str, int] = defaultdict(count().__next__)
        self._start_block()

    @classmethod
    def of(cls, batches: Iterable[Mapping[str, Sequence[str]]]) -> "Postings":
        """Return the finished postings of batches such as `{"d1": ["cat", "sat"]}`."""
        postings = cls()
        for batch in batches:
            for id, terms in batch.items():
                postings.add(id, postings.numbered(terms))
        postings.finish()
        return postings

    def numbered(self, terms: Collection[str]) -> bytes:
        """Return the terms' numbers, packed. Joining such bytes is the quickest way to join the terms of words."""
        return struct.pack(f"={len(terms)}i", *map(self.vocabulary.__getitem__, terms))

    def add(self, id: str, terms: bytes, weights: Array | None = None) -> None:
        """Add a document, whose `terms` come from `numbered`.

        Each term counts once, or by its weight. Give weights for all documents or for none.
        """
        self.ids.append(id)
        self._terms += terms
        self._ends.append(len(self._terms) // _TERM_BYTES)
        if weights is not None:
            self._weights += weights.astype(np.float32).tobytes()
        if len(self._ends) == _BLOCK_DOCUMENTS or self._ends[-1] >= _BLOCK_TERMS:
            self._close_block()

    def finish(self) -> None:
        if self._ends:
            self._close_block()
        self.vocabulary.default_factory = None

    def _start_block(self) -> None:
        self._terms, self._weights = bytearray(), bytearray()
        self._ends: list[int] = []  # of each document, among the terms

    def _close_block(self) -> None:
        from scipy import sparse

        terms = np.frombuffer(self._terms, TERM)
        weights = np.frombuffer(self._weights, np.float32) if self._weights else np.ones(len(terms), np.float32)
        size = len(self._ends)
        by_document = sparse.csr_matrix((weights, terms, [0, *self._ends]), (size, len(self.vocabulary)))
        by_term = by_document.tocsc()  # a term's repeats in a document are now neighbours, so summing needs no sort
        by_term.sum_duplicates()
        present = np.flatnonzero(np.diff(by_term.indptr))
        block = Block(
            first=len(self.ids) - size,
            lengths=np.bincount(by_term.indices, by_term.data, size).astype(np.float64),
            terms=present.astype(TERM),
            offsets=np.append(by_term.indptr[present], by_term.indptr[-1:]),
            documents=by_term.indices.astype(np.uint16),
            counts=_narrowed(by_term.data),
        )
        self.blocks.append(block)
        self._start_block()
