"""All the ways to spell some strings with some pieces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from morphseg.exports.pieces import _lattice
from morphseg.text.strings import Array, Spans, Strings, ranges

_BATCH = 20_000  # strings whose substrings are in memory at once


def substrings(strings: Strings, longest: int) -> Spans:
    """Return every span of up to `longest` letters, in order of their starts."""
    letters = np.arange(len(strings.codes))
    choices = np.minimum(np.repeat(strings.ends, strings.lengths) - letters, longest)
    return Spans(strings.codes, np.repeat(letters, choices), ranges(letters + 1, choices))


@dataclass(frozen=True)
class Lattice:
    """A string of n letters has n + 1 nodes, and an edge wherever a piece stands in it."""

    starts: Array  # an edge's first node
    ends: Array
    pieces: Array  # an edge's piece
    firsts: Array  # a string's first node
    lasts: Array

    @classmethod
    def of(cls, strings: Strings, pieces: Strings) -> "Lattice":
        """Return the lattice with an edge wherever a piece occurs in a string.

        There must be at least one string, and each letter must be a piece.
        """
        edges, nodes = [], 0
        for batch in strings.batches(_BATCH):
            spans = substrings(batch, int(pieces.lengths.max()))
            ids = pieces.find(spans)
            found = spans.where(ids >= 0)
            shifts = nodes + batch.owners()[found.starts]
            edges.append(np.array([found.starts + shifts, found.ends + shifts, ids[ids >= 0]], np.int32))
            nodes += len(batch.codes) + len(batch)
        starts, ends, ids = np.concatenate(edges, axis=1)
        firsts = strings.starts + np.arange(len(strings))
        return cls(starts, ends, ids, firsts.astype(np.int32), (firsts + strings.lengths).astype(np.int32))

    @cached_property
    def owners(self) -> Array:
        """Return for each edge the number of the string that it is in."""
        strings = np.arange(len(self.firsts), dtype=np.int32)
        return np.repeat(strings, np.diff(np.searchsorted(self.starts, self.lasts), prepend=0))

    def cheapest(self, costs: Array) -> tuple[Array, Array]:
        """Return each node's least cost from the start of its string, and to the end."""
        before, after = np.full((2, self.lasts[-1] + 1), np.inf)
        before[self.firsts] = after[self.lasts] = 0
        _lattice.cheapest(self.starts, self.ends, self.pieces, costs, before, after)
        return before, after

    def detours(self, costs: Array) -> Array:
        """Return for each edge the cost of the cheapest path through it, less the edge's own and the best path's."""
        before, after = self.cheapest(costs)
        detours: Array = before[self.starts] + after[self.ends] - before[self.lasts][self.owners]
        return detours

    def best_uses(self, costs: Array, weights: Array) -> Array:
        """Return how often the weighted strings' cheapest paths use each piece.

        Costs are whole numbers, or infinite.
        """
        used = self.detours(costs) + costs[self.pieces] == 0
        return np.bincount(self.pieces[used], weights[self.owners[used]], len(costs))

    def expected_uses(self, scores: Array, weights: Array) -> Array:
        """Return how often the weighted strings use each piece, if a path's score is its log odds."""
        odds = np.exp(scores)
        return _lattice.expected_uses(self.starts, self.ends, self.pieces, odds, self.firsts, self.lasts, weights)
