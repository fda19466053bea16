"""Morpho Challenge's measure: do two words that share a morpheme in one analysis share one in the other?"""

import random
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from morphseg.evaluation.boundaries import Score, Segmentations

Pairs = Mapping[str, Sequence[Sequence[tuple[str, int]]]]  # by word and alternative: (partner, morphemes shared)

_PARTNERS = 10  # for each morpheme of each word; the challenge drew one, from many more words


def _as_sets(analyses: Segmentations) -> dict[str, list[frozenset[str]]]:
    return {word: list(map(frozenset, found)) for word, found in analyses.items()}


def _shared(first: Iterable[frozenset[str]], second: Sequence[frozenset[str]]) -> int:
    return max(len(one & other) for one in first for other in second)


def sample_pairs(analyses: Segmentations) -> Pairs:
    """For each morpheme of each word, other words that have it. The draw is seeded."""
    generator, sets = random.Random(0), _as_sets(analyses)
    holders: dict[str, list[str]] = {}
    for word in sorted(sets):
        for morpheme in frozenset().union(*sets[word]):
            holders.setdefault(morpheme, []).append(word)

    def partners(word: str, morphemes: frozenset[str]) -> Iterable[str]:
        for morpheme in sorted(morphemes):
            drawn = generator.sample(holders[morpheme], min(len(holders[morpheme]), _PARTNERS + 1))
            others = [other for other in drawn if other != word]
            yield from (others * _PARTNERS)[:_PARTNERS]  # so that every morpheme weighs the same

    return {
        word: [[(other, _shared([each], sets[other])) for other in partners(word, each)] for each in sets[word]]
        for word in sorted(sets)
    }


def confirmed(pairs: Pairs, analyses: Segmentations) -> float:
    """The share of the pairs' links that the analyses have too. Words weigh alike, as do a word's alternatives."""
    sets, scores = _as_sets(analyses), []
    for word, alternatives in pairs.items():
        found = [
            fmean(min(1, _shared(sets[word], sets[other]) / wanted) for other, wanted in links)
            for links in alternatives
            if links
        ]
        if found:
            scores.append(fmean(found))
    return fmean(scores) if scores else 1.0


def word_pairs(gold: Segmentations, predicted: Segmentations) -> Score:
    """The gold analyses may be labels, such as `+PL`: only sharing counts, not spelling."""
    return Score.of(confirmed(sample_pairs(predicted), gold), confirmed(sample_pairs(gold), predicted))
