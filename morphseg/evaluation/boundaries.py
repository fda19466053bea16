"""Precision and recall of morph boundaries."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from munkres import Munkres

Segmentations = Mapping[str, Sequence[Sequence[str]]]  # each word's alternative lists of morphs
Cuts = frozenset[int]

CLASSES = ("good", "wrong", "failed", "spurious")


class Score(NamedTuple):
    precision: float
    recall: float
    f: float

    @classmethod
    def of(cls, precision: float, recall: float) -> "Score":
        total = precision + recall
        return cls(float(precision), float(recall), float(2 * precision * recall / total) if total else 0.0)

    @classmethod
    def mean(cls, pairs: Sequence[tuple[float, float]]) -> "Score":
        return cls.of(*np.mean(pairs, axis=0)) if pairs else cls.of(1, 1)


def cuts_of(morphs: Sequence[str]) -> Cuts:
    return frozenset(accumulate(map(len, morphs[:-1])))


def paired_cuts(gold: Segmentations, predicted: Segmentations) -> Iterator[tuple[list[Cuts], list[Cuts]]]:
    """The gold and predicted alternatives of each word that has room for a boundary."""
    for word, analyses in gold.items():
        if len(word) > 1:
            yield list(map(cuts_of, analyses)), list(map(cuts_of, predicted[word]))


def _found(wanted: Cuts, given: Cuts) -> float:
    return len(wanted & given) / len(wanted) if wanted else 1.0


def word_scores(gold: Segmentations, predicted: Segmentations) -> list[tuple[float, float]]:
    """Each word's precision and recall, each from the pair of alternatives that is best for it."""
    return [
        (max(_found(p, g) for g in golds for p in guesses), max(_found(g, p) for g in golds for p in guesses))
        for golds, guesses in paired_cuts(gold, predicted)
    ]


def bpr(gold: Segmentations, predicted: Segmentations) -> Score:
    """Boundary precision and recall, averaged over words (Virpioja et al. 2011): morphoeval's `bpr`."""
    return Score.mean(word_scores(gold, predicted))


def bpr_strict(gold: Segmentations, predicted: Segmentations) -> Score:
    """Alternatives are matched one to one, and an unmatched one scores 0: morphoeval's `bpr-s`."""
    pairs = []
    for golds, guesses in paired_cuts(gold, predicted):
        table = np.zeros((max(len(golds), len(guesses)),) * 2 + (3,))
        table[: len(golds), : len(guesses)] = [[Score.of(_found(p, g), _found(g, p)) for p in guesses] for g in golds]
        # SciPy's solver would do, but it picks another of several equally good matchings than morphoeval's.
        matched = np.sum([table[pair] for pair in Munkres().compute((1 - table[:, :, 2]).tolist())], axis=0)
        pairs.append((matched[0] / len(guesses), matched[1] / len(golds)))
    return Score.mean(pairs)


def pooled(gold: Segmentations, predicted: Segmentations) -> Score:
    """Boundaries counted over all words (ParaMA 7.1.3), against each word's nearest gold analysis."""
    right = wanted = given = 0
    for golds, (guess, *_) in paired_cuts(gold, predicted):
        nearest = max(golds, key=lambda cuts: (len(cuts & guess), -len(cuts)))
        right, wanted, given = right + len(nearest & guess), wanted + len(nearest), given + len(guess)
    return Score.of(right / given if given else 1, right / wanted if wanted else 1)


def exact_match(gold: Segmentations, predicted: Segmentations) -> float:
    """The share of words whose boundaries are all those of one gold analysis."""
    right = [cuts_of(predicted[word][0]) in map(cuts_of, analyses) for word, analyses in gold.items()]
    return sum(right) / len(right) if right else 1.0


def goldsmith_class(gold: Sequence[Sequence[str]], morphs: Sequence[str]) -> str:
    """One of `CLASSES` (Goldsmith 2001, table 10). An analysis is good only if all its boundaries are."""
    golds, cuts = list(map(cuts_of, gold)), cuts_of(morphs)
    if cuts in golds:
        return "good"
    return "failed" if not cuts else "wrong" if any(golds) else "spurious"


def wilcoxon(gold: Segmentations, first: Segmentations, second: Segmentations) -> float:
    """The two-sided p-value of the signed-rank test on each word's F."""
    from scipy import stats

    pairs = zip(word_scores(gold, first), word_scores(gold, second))
    differences = [round(Score.of(*one).f - Score.of(*other).f, 12) for one, other in pairs]
    return float(stats.wilcoxon(differences).pvalue) if any(differences) else 1.0
