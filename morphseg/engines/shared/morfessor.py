"""What the Morfessor engines share: dampened counts, a prefix table of morphs, and the lexicon's cost."""

import math
from typing import Literal

import numpy as np

from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.errors import InputError
from morphseg.text.strings import Array, Strings

Dampening = Literal["types", "log", "tokens"]


def dampen(data: TrainingData, dampening: Dampening, min_count: int) -> WordCounts:
    """Frequency thresholding and dampening (equation 3.13). Annotated words are always kept."""
    corpus = data.corpus
    if min_count > 1:
        corpus = corpus.take(np.flatnonzero(corpus.counts >= min_count)).including(data.annotations)
        if not len(corpus):
            raise InputError(f"No word occurs {min_count} times. Lower the setting min_count.")
    if dampening == "tokens":
        return corpus
    # Morfessor's rounding of the logarithm, not the thesis's, so that its users' settings carry over.
    counts = np.round(np.log2(corpus.counts + 1)) if dampening == "log" else np.ones(len(corpus))
    return WordCounts(corpus.words, counts.astype(np.int64))


def default_beta(alpha: float, corpus: WordCounts, annotations: Annotations) -> float:
    """The weight at which the annotated words together count as much as the corpus."""
    return alpha * float(corpus.counts.sum()) / len(annotations)


def inside_foreign_runs(words: Strings, foreign: Array) -> Array:
    """Whether each letter and the one before it in its word are both among `foreign_letters`. No cut goes there."""
    is_foreign = foreign.take(words.codes, mode="clip")
    inside = np.zeros_like(is_foreign)
    inside[1:] = is_foreign[1:] & is_foreign[:-1]
    inside[words.starts] = False
    return inside


def dense_letters(codes: Array) -> Array:
    """The code points, renumbered from 0."""
    numbers: Array = np.cumsum(np.bincount(codes) > 0, dtype=np.uint32) - np.uint32(1)
    return numbers[codes]


def xlogx(counts: Array | int) -> float:
    """The sum of x log x."""
    values = np.asarray(counts, np.float64)
    return float(np.sum(values * np.log(np.maximum(values, 1))))


def frequency_cost(tokens: int, types: int) -> float:
    """The prior of the counts: every way to share the tokens among the types is equally likely."""
    return math.lgamma(tokens) - math.lgamma(types) - math.lgamma(tokens - types + 1)


def form_cost(letter_counts: Array, types: int) -> float:
    """The cost of spelling the morphs, in any order (equations 3.8 and 4.6)."""
    symbols = int(letter_counts.sum()) + types
    spelling = xlogx(symbols) - xlogx(types) - xlogx(letter_counts)
    return spelling - math.lgamma(types + 1) + frequency_cost(symbols, int(np.count_nonzero(letter_counts)) + 1)
