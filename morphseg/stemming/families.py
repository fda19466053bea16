"""From the chances of pairs to families of words."""

from typing import NamedTuple

import numpy as np

from morphseg.stemming import _graph
from morphseg.stemming.pairs import Pairs
from morphseg.text.strings import Array, number, offsets_of

THRESHOLD = 0.38  # below a half, since a word that is left alone misses all of its family
_EXPECTED_PAIRS = 6
_ABSENT_WEIGHT = 0.3
_PSEUDO_PAIRS = 1.0  # how firmly a rule keeps the score that it had without lemmas
_ROUNDS = 4


class Families(NamedTuple):
    """Each array has one entry a word."""

    family: Array  # the number of one of its family's words
    link: Array  # the word that it was most likely to be a form of when it joined, or -1
    chance: Array  # of that pair


def sigmoid(scores: Array) -> Array:
    return 1 / (1 + np.exp(-np.clip(scores, -30, 30)))


def reweigh(pairs: Pairs, scores: Array, lemma: Array) -> Array:
    """The log odds, corrected by the pairs whose lemmas are both known. `lemma` is -1 for the other words.

    It fits a logistic regression with an offset for each kind of pair, each affix and each rule.
    """
    first, second = lemma[pairs.short_word], lemma[pairs.long_word]
    known = np.flatnonzero((first >= 0) & (second >= 0))
    is_true, splits, found = first[known] == second[known], pairs.splits, pairs.found
    kind = (pairs.change * 2 + pairs.by_prefix).astype(np.int64)
    groupings = [kind, splits.affix[found.long], splits.affix[found.short], found.rule]
    offsets = [np.zeros(groups.max() + 1) for groups in groupings]
    fitted = scores[known].astype(float)
    for _ in range(_ROUNDS):
        for groups, offset in zip(groupings, offsets):
            group, chances = groups[known], sigmoid(fitted)
            slope = np.bincount(group, is_true - chances, len(offset)) - _PSEUDO_PAIRS * offset
            curvature = np.bincount(group, chances * (1 - chances), len(offset)) + _PSEUDO_PAIRS
            step = np.clip(slope / curvature, -1, 1)  # Newton's step overshoots from a sure, wrong start
            offset += step
            fitted += step[group]
    return scores + sum(offset.astype(np.float32)[groups] for groups, offset in zip(groupings, offsets))


def join(pairs: Pairs, chances: Array, lemma: Array) -> Families:
    """From the commonest word down, each joins the family that it fits best. Words with a lemma are placed first."""
    size, listed = len(lemma), np.flatnonzero(lemma >= 0)
    order = np.append(listed, np.flatnonzero(lemma < 0)).astype(np.int32)
    turn = np.empty(size, np.int32)
    turn[order] = np.arange(size)
    ends = turn[pairs.commoner], turn[pairs.rarer]
    later = np.maximum(*ends)
    edges = np.argsort(later, kind="stable")
    earlier, chances = np.minimum(*ends)[edges], chances[edges]
    lemma_ids, firsts = number(lemma[listed])
    family, link = _graph.join_families(
        offsets_of(np.bincount(later, minlength=size)),
        earlier,
        chances,
        firsts[lemma_ids].astype(np.int32),
        THRESHOLD,
        _ABSENT_WEIGHT,
        _EXPECTED_PAIRS,
    )
    link = link[turn]
    return Families(order[family[turn]], np.append(order[earlier], -1)[link], np.append(chances, 0)[link])
