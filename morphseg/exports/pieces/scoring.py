"""Fits the pieces' scores, so that the best path through a word cuts it at its morph boundaries.

Frequencies alone do not: `issa` is a morph of some words, and would swallow the `i + ssa` of all others.
So the scores are the weights of a conditional random field. It raises the chance of the paths that cut
at every boundary, and among those of the ones with few pieces.
"""

import numpy as np

from morphseg.exports.pieces.lattice import Lattice
from morphseg.text.strings import Array, Strings

_LOWEST, _HIGHEST = -24.0, -0.5  # scores stay in the range of log probabilities
_LETTER_BONUS = 10.0  # the same for all paths through a word; it keeps their odds from underflowing
_PIECE_PENALTY = 1.0  # what a path loses, in log odds of being right, for each piece
_STEPS = 25
_RATE = 0.5
_DAMPING = 0.5  # scores are fitted to this power of the counts, or a few words would decide for all
_PRECISION = 2.0**20  # scores times this are rounded, so that their sums are exact
_SMOOTHING = 1e-7  # uses a word that every piece is granted


class Scorer:
    """The scores of some pieces, which include every letter of the words. A dropped piece has minus infinity."""

    def __init__(self, pieces: Strings, words: Strings, cuts: Array, counts: Array) -> None:
        self._counts = counts
        self._weights = counts**_DAMPING / (counts**_DAMPING).sum()
        tokens = words.cut(cuts)
        morphs, ids = tokens.distinct()
        self._morph_weights = np.bincount(ids, words.spread(self._weights, tokens))
        self._morphs, self._words = Lattice.of(morphs, pieces), Lattice.of(words, pieces)
        self._bonus = _LETTER_BONUS * pieces.lengths
        uses = self._morphs.expected_uses(self._bonus + _LOWEST / 2, self._morph_weights) + _SMOOTHING
        self.scores: Array = np.clip(np.log(uses / uses.sum()), _LOWEST, _HIGHEST)

    def fit(self) -> None:
        """Fit the scores by iterative scaling: a piece's rises if the right paths use it more than all paths do."""
        kept = np.isfinite(self.scores)
        for _ in range(_STEPS):
            scores = self.scores + self._bonus
            wanted = self._morphs.expected_uses(scores - _PIECE_PENALTY, self._morph_weights) + _SMOOTHING
            found = self._words.expected_uses(scores, self._weights) + _SMOOTHING
            self.scores[kept] = np.clip(self.scores + _RATE * np.log(wanted / found), _LOWEST, _HIGHEST)[kept]

    def uses(self) -> Array:
        """Return how often the library would use each piece in running text."""
        return self._words.best_uses(np.round(-self.scores * _PRECISION), self._counts)

    def keep(self, kept: Array) -> None:
        self.scores[~kept] = -np.inf
