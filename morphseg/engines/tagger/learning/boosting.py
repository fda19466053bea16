"""Fits boosted trees to columns of features, and runs them over a whole vocabulary.

scikit-learn's boosting scores as well, but can only be saved by pickle and is too slow for millions of gaps.
"""

from collections.abc import Iterable

import numpy as np

from morphseg import parallel
from morphseg.engines.tagger.learning import _trees
from morphseg.engines.tagger.trees import Trees
from morphseg.logistic import sigmoid
from morphseg.text.strings import Array, Strings

SCALE = 16  # a column holds its values times this, as bytes
_BINS = 32
_CHUNK = 200_000  # positions between two returns to Python, where Ctrl-C is seen


def column_of(words: Strings, values: Array) -> Array:
    """Return a feature as scaled bytes, one a letter and one more at the end.

    Word edges hold 0, so a gap sees nothing of another word.
    """
    column = np.zeros(len(words.codes) + 1, np.int8)
    column[:-1] = np.clip(np.rint(values * np.float32(SCALE)), -127, 127)
    column[words.starts] = 0
    return column


def make_columns(words: Strings, features: Iterable[Array]) -> Array:
    """Return the features as `[feature, letter]`, each by `column_of`."""
    return np.array([column_of(words, values) for values in features])


def rows_of(columns: Array, positions: Array) -> Array:
    """Return what the trees see at some gaps, as `[row, gap]`: each feature one gap earlier, here, and one gap
    later.
    """
    return columns[:, positions + np.array([[-1], [0], [1]])].reshape(3 * len(columns), len(positions))


def fit_trees(
    rows: Array,
    targets: Array,
    *,
    size: int,
    seed: int,
    weights: Array | float = 1.0,
    start: Array | float = 0.0,
    depth: int = 6,
    rate: float = 0.1,
    penalty: float = 3.0,
    offered: int = 12,
) -> Trees:
    """Return `size` trees, fitted by Newton boosting of the logistic loss from the scores `start`.

    `rows` is from `rows_of`, and targets may be probabilities. Each level of a tree chooses among `offered` random
    rows.
    """
    random = np.random.default_rng(seed)
    trees = Trees(
        np.zeros((size, depth), np.int32),
        np.zeros((size, depth), np.int8),
        np.zeros((size, 1 << depth), np.float32),
    )
    if not size:
        return trees
    # Splits are sought among each row's quantiles.
    edges = np.sort(rows, axis=1, kind="stable")[:, np.arange(1, _BINS) * len(targets) // _BINS]
    bins = np.array([np.searchsorted(edge, row) for edge, row in zip(edges, rows)], np.uint8)
    scores = np.zeros(len(targets)) + start
    for tree in range(size):
        chances = sigmoid(scores)
        slope, curvature = weights * (targets - chances), weights * chances * (1 - chances)
        gradients = np.column_stack([slope, curvature]).astype(np.float32)
        features, splits, leaf = _trees.grow(
            bins, random.integers(len(rows), size=(depth, offered)), gradients, depth, penalty
        )
        trees.features[tree], trees.thresholds[tree] = features, edges[features, splits]
        trees.leaves[tree] = (
            rate * np.bincount(leaf, slope, 1 << depth) / (np.bincount(leaf, curvature, 1 << depth) + penalty)
        )
        scores += trees.leaves[tree][leaf]
    return trees


def tree_scores(trees: Trees, columns: Array) -> Array:
    """Return the trees' log odds of a boundary before each letter."""
    size = columns.shape[1] - 1
    scores = np.zeros(size, np.float32)

    def score(first: int) -> None:
        last = min(first + _CHUNK, size)
        scores[first:last] = _trees.predict(columns, first, last, trees.features, trees.thresholds, trees.leaves)

    parallel.each(score, range(1, size, _CHUNK))
    return scores
