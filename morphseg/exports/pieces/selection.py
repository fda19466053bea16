"""Chooses the pieces that spell the morphs of running text in the fewest steps."""

import numpy as np

from morphseg.exports.pieces.lattice import Lattice, substrings
from morphseg.text.strings import Array, Strings

LONGEST_PIECE = 24  # letters
_ROUNDS = 24
_FIRST_STEP, _LAST_STEP = 0.5, 0.01  # the pieces that a round tries out, as a share of those wanted
_STEP_COST = 2.0**30  # of any piece; its rank is added to break ties, and the sums stay exact


def _candidates(morphs: Strings, weights: Array) -> Strings:
    """Return every part of a morph, the commonest first."""
    spans = substrings(morphs, LONGEST_PIECE)
    ids, firsts = spans.number()
    frequencies = np.bincount(ids, weights[morphs.owners()[spans.starts]])
    ranked = firsts[np.argsort(-frequencies, kind="stable")]
    return morphs.spans(spans.starts[ranked], spans.ends[ranked])


def largest(values: Array, among: Array, size: int) -> Array:
    """Return the places of the `size` largest values, where `among` is true."""
    ids = np.flatnonzero(among)
    return ids[np.argsort(-values[ids], kind="stable")[:size]]


class _Search:
    """A set of pieces, which always holds the given ones and the letters, and what a change to it would be worth."""

    def __init__(self, morphs: Strings, weights: Array, given: list[str]) -> None:
        self.candidates = _candidates(morphs, weights)
        self.given = (self.candidates.lengths == 1) | (Strings.of(given).find(self.candidates) >= 0)
        self.chosen = self.given.copy()
        self.lattice = Lattice.of(morphs, self.candidates)
        self.weights = weights

    def gains(self) -> Array:
        """Return the steps that each candidate would save."""
        lattice = self.lattice
        saved = np.maximum(-lattice.detours(np.where(self.chosen, 1, np.inf)) - 1, 0)
        return np.bincount(lattice.pieces, saved * self.weights[lattice.owners], len(self.chosen))

    def losses(self) -> Array:
        """Return the steps that it would take to spell each chosen piece with others, wherever it is used."""
        costs = np.where(self.chosen, _STEP_COST + np.arange(len(self.chosen)), np.inf)
        losses = self.lattice.best_uses(costs, self.weights)
        losses[self.chosen] *= extra_steps(self.candidates.take(np.flatnonzero(self.chosen)))
        return losses


def extra_steps(pieces: Strings) -> Array:
    """Return how many more steps than one each piece takes when it is spelled with the others."""
    lattice = Lattice.of(pieces, pieces)
    before, after = lattice.cheapest(np.ones(len(pieces)))
    through = before + after
    through[lattice.firsts] = through[lattice.lasts] = np.inf
    return np.where(pieces.lengths > 1, np.minimum.reduceat(through, lattice.firsts) - 1, 0)


def choose(morphs: Strings, weights: Array, given: list[str], size: int) -> list[str]:
    """Return at most `size` pieces beside the given ones and the letters, each a morph or a part of one.

    Each round adds the candidates that would save most, and then drops the pieces that would be missed least.
    """
    search = _Search(morphs, weights, given)
    for share in np.geomspace(_FIRST_STEP, _LAST_STEP, _ROUNDS):
        gains = search.gains()
        search.chosen[largest(gains, gains > 0, int(share * size) + 1)] = True
        losses = search.losses()
        search.chosen = search.given.copy()
        search.chosen[largest(losses, (losses > 0) & ~search.given, size)] = True
    # Where room is left, whole morphs come first, and then the commonest parts, for words to come.
    room = size - int(np.count_nonzero(search.chosen & ~search.given))
    search.chosen[largest(search.gains(), ~search.chosen, room)] = True
    return list(search.candidates.take(np.flatnonzero(search.chosen & ~search.given)))
