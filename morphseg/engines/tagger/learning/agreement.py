"""Lets the words of a vocabulary pull each other toward one analysis. Scores are log odds, one a letter."""

import numpy as np

from morphseg.engines.tagger.learning.distilling import imitate
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import Gaps
from morphseg.logistic import sigmoid
from morphseg.text.strings import Array, Strings, ranges

_SHORTEST_BASE = 3  # letters
_COMMON_ENOUGH = -1 / 3  # the feature's value for a head with 1/e of the word's frequency
_SURE = 1.0  # a gap this likely is a boundary of its own, and no rival of its neighbour
_LOSERS_COST = 0.7


def with_like_spellings(words: Strings, scores: Array, seed: int) -> Array:
    """Return the scores after one round of self-training, so that gaps amid like letters score alike.

    They are averaged with those of a substring model that learned from them: `jump|ed` gains from `walk|ed`.
    """
    order = np.random.default_rng(seed).permutation(len(words))
    return (scores + imitate(words, sigmoid(scores), order, seed).scores(words)) / 2


def _in_longer_forms(words: Strings, scores: Array) -> Array:
    """Return each gap's score, averaged with its scores in the longer words that begin with its word.

    `ki|ssa` is averaged with `ki|ssan`, which counts as much as the cut `kissa|n` is likely.
    """
    bases = words.find(words.edges()[0])
    ends = np.flatnonzero((bases >= 0) & (words.lengths[bases] >= _SHORTEST_BASE))
    bases = bases[ends]
    sizes = words.lengths[bases]
    in_longer, in_base = ranges(ends - sizes, sizes), ranges(words.starts[bases], sizes)
    weights = np.repeat(sigmoid(scores[ends]), sizes)
    total = scores + np.bincount(in_base, weights * scores[in_longer], len(scores))
    return (total / (1 + np.bincount(in_base, weights, len(scores)))).astype(np.float32)


def with_longer_forms(evidence: Evidence, scores: Array) -> Array:
    """Return scores by which a word is cut as it is inside its longer forms.

    Finnish `kissa` looks like `ki+ssa`, but `kissa+n` does not. A cut after a word that is about as common loses
    nothing, so `Hund+e` stands in spite of `Hunde+hütte`.
    """
    pooled = _in_longer_forms(evidence.words, scores)
    common = evidence.feature("head frequency ratio") > _COMMON_ENOUGH
    after_word = (evidence.feature("head is word") > 0) & common & (Gaps(evidence.words).before >= _SHORTEST_BASE)
    return np.where(after_word, np.maximum(scores, pooled), pooled)


def without_rivals(words: Strings, scores: Array) -> Array:
    """Return the scores, lowered at each gap whose neighbour is a likelier but still doubtful cut.

    Doubtful cuts side by side are mostly guesses at one boundary, as in `stud+i+e+s`.
    """
    inner = scores.copy()
    inner[words.starts] = -np.inf
    before, after = np.roll(inner, 1), np.roll(inner, -1)
    # The score of a likelier neighbour. Of two equals, the earlier wins.
    rival = np.maximum(np.where(before >= inner, before, 0), np.where(after > inner, after, 0))
    return scores - np.float32(_LOSERS_COST) * ((rival > 0) & (rival < _SURE))
