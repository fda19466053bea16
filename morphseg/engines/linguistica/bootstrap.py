"""Linguistica's two heuristics for a first split of each word (Goldsmith 2001)."""

import numpy as np

from morphseg.engines.shared.stems import StemIndex, best_of
from morphseg.text.strings import Array

_ROUNDS = 5
_CANDIDATES = 100


def _fit(splits: StemIndex, weights: Array) -> Array:
    """-H of equation 4: a part counts for more the longer and the more frequent it is."""
    stems, suffixes = np.bincount(splits.stem, weights), np.bincount(splits.suffix, weights)
    rest = splits.words.lengths[splits.word] - splits.cut
    return splits.cut * np.log1p(stems[splits.stem]) + rest * np.log1p(suffixes[splits.suffix])


def take_all_splits(splits: StemIndex) -> StemIndex:
    """Each word's likeliest split under the Boltzmann distribution of equation 5, re-estimated a few times."""
    weights = np.ones(len(splits.word))
    for _ in range(_ROUNDS):
        fit = _fit(splits, weights)
        top = np.zeros(len(splits.words))
        np.maximum.at(top, splits.word, fit)
        weights = np.exp(fit - top[splits.word])
        weights /= np.bincount(splits.word, weights)[splits.word]
    return splits.where(best_of(splits.word, weights))


def weighted_mutual_information(splits: StemIndex) -> StemIndex:
    """Each word's best split before one of the hundred endings that cohere most, the word's end included."""
    words, suffixes = splits.words, splits.suffixes
    symbols = len(words.codes) + len(words)
    letters = np.log(np.bincount(words.codes)[suffixes.codes] / symbols)
    apart = np.bincount(suffixes.owners(), letters, len(suffixes)) + np.log(len(words) / symbols)
    grams = np.array([np.maximum(words.lengths + 1 - size, 0).sum() for size in range(suffixes.lengths.max() + 1)])
    shares = np.bincount(splits.suffix) / grams[suffixes.lengths]
    best = np.argsort(-shares * (np.log(shares) - apart), kind="stable")[:_CANDIDATES]
    splits = splits.where(np.isin(splits.suffix, best))
    # The split that spells the word most briefly, when a stem's letters are shared among its words
    cost = splits.cut * np.log(len(np.unique(words.codes)) + 1) / splits.by_stem.sizes[splits.stem]
    return splits.where(best_of(splits.word, np.log(splits.by_suffix.sizes[splits.suffix]) / 10 - cost))


HEURISTICS = {"splits": take_all_splits, "ngrams": weighted_mutual_information}
