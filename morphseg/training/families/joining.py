"""Clusters words into families, given each pair's chance of being two forms of one word."""

from typing import NamedTuple

import numpy as np

from morphseg.logistic import sigmoid
from morphseg.text.strings import Array, number, offsets_of
from morphseg.training.families import _graph
from morphseg.training.families.pairs import Pairs

# The average chances needed. Both are below a half, since a word that is left out misses all of its family.
_JOIN_THRESHOLD, _MERGE_THRESHOLD = 0.45, 0.3
_MERGE_ROUNDS = 2
_EXPECTED_PAIRS = 6
_ABSENT_WEIGHT = 0.3
_PSEUDO_PAIRS = 1.0  # how firmly a rule keeps the score that it had without lemmas
_FITTING_ROUNDS = 4
_SURELY_FALSE = 0.15


class Families(NamedTuple):
    """Each word's family, and why the word is in it. Each array has one entry a word."""

    family: Array  # the number of the word that started its family
    link: Array  # the word that it was most likely to be a form of when it joined, or -1; in a merge, the other family
    chance: Array  # of that pair, or the two families' average


def _coverage(pairs: Pairs, scores: Array, lemma: Array) -> float:
    """Return the share of false pairs that a list of lemmas covers, divided by that of true pairs. It is at most 1.

    A list that has `walk` has `walks` too, but `wall` only by chance. Unweighted, its pairs would seem mostly true.
    """
    ends = (lemma[pairs.short_word] >= 0).astype(np.int8) + (lemma[pairs.long_word] >= 0)
    chances = sigmoid(scores)
    shown = [
        (2 * weights[ends == 2].sum() + 1) / ((ends * weights).sum() + 1)
        for weights in (chances < _SURELY_FALSE, chances > 1 - _SURELY_FALSE)
    ]
    return float(min(shown[0] / shown[1], 1))


def reweigh(pairs: Pairs, scores: Array, lemma: Array) -> Array:
    """Return the pairs' log odds, corrected by those pairs whose lemmas are both known.

    `lemma` has an id for each word's lemma, or -1. If the lemmas show that `teach` and `teacher` differ, the other
    pairs of that rule lose too. The method is logistic regression, with an offset for each kind of pair, each affix
    and each rule.
    """
    first, second = lemma[pairs.short_word], lemma[pairs.long_word]
    known = np.flatnonzero((first >= 0) & (second >= 0))
    is_true, splits, found = first[known] == second[known], pairs.splits, pairs.found
    kind = (pairs.change * 2 + pairs.by_prefix).astype(np.int64)
    groupings = [kind, splits.affix[found.long], splits.affix[found.short], found.rule]
    offsets = [np.zeros(groups.max() + 1) for groups in groupings]
    fitted = scores[known].astype(float)
    weights = np.where(is_true, 1, 1 / _coverage(pairs, scores, lemma))
    for _ in range(_FITTING_ROUNDS):
        for groups, offset in zip(groupings, offsets):
            group, chances = groups[known], sigmoid(fitted)
            slope = np.bincount(group, weights * (is_true - chances), len(offset)) - _PSEUDO_PAIRS * offset
            curvature = np.bincount(group, weights * chances * (1 - chances), len(offset)) + _PSEUDO_PAIRS
            step = np.clip(slope / curvature, -1, 1)  # Newton's step overshoots from a sure, wrong start
            offset += step
            fitted += step[group]
    return scores + sum(offset.astype(np.float32)[groups] for groups, offset in zip(groupings, offsets))


def _join(pairs: Pairs, chances: Array, lemma: Array) -> Families:
    """Return the families that form when each word, from the commonest down, joins the one that it fits best.

    Words with a given lemma are placed first.
    """
    # The kernel takes the words in turn, so number them by turn, and sort the pairs by their later word.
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
        _JOIN_THRESHOLD,
        _ABSENT_WEIGHT,
        _EXPECTED_PAIRS,
    )
    # Go back from turns to the words' own numbers.
    link = link[turn]
    return Families(order[family[turn]], np.append(order[earlier], -1)[link], np.append(chances, 0)[link])


def _merge(pairs: Pairs, chances: Array, lemma: Array, found: Families) -> Families:
    """Return the families after each has merged with at most one other, the likeliest first.

    A word's commonest forms can be too unlike to join each other, until the rarer ones stand between them. The
    families of two given lemmas never merge.
    """
    family, size = found.family, len(found.family)
    # Find the couples of families that some pair connects.
    ends = family[pairs.commoner].astype(np.int64), family[pairs.rarer]
    across = np.flatnonzero((ends[0] != ends[1]) & ((lemma[ends[0]] < 0) | (lemma[ends[1]] < 0)))
    first, second = np.minimum(*ends)[across], np.maximum(*ends)[across]
    couple, examples = number(first * size + second)
    first, second = first[examples], second[examples]
    # Average each couple's chances. Pairs that were expected but not found count against it.
    members, edges = np.bincount(family), np.bincount(couple)
    expected = np.minimum(
        members[first] * members[second], _EXPECTED_PAIRS * np.minimum(members[first], members[second])
    )
    averages = np.bincount(couple, chances[across]) / (edges + _ABSENT_WEIGHT * np.maximum(expected - edges, 0))
    likely = np.flatnonzero(averages > _MERGE_THRESHOLD)
    likely = likely[np.argsort(-averages[likely], kind="stable")]
    merged, taken = np.arange(size), set[int]()
    for kept, lost, average in zip(first[likely].tolist(), second[likely].tolist(), averages[likely].tolist()):
        if kept not in taken and lost not in taken:
            taken |= {kept, lost}
            if lemma[lost] >= 0:
                kept, lost = lost, kept
            merged[lost], found.link[lost], found.chance[lost] = kept, kept, average
    return found._replace(family=merged[family])


def find(pairs: Pairs, chances: Array, lemma: Array) -> Families:
    """Return each word's family: one for `walk`, `walks` and `walked`.

    `chances` has one entry a pair, and `lemma` an id for each word's given lemma, or -1.
    """
    found = _join(pairs, chances, lemma)
    for _ in range(_MERGE_ROUNDS):
        found = _merge(pairs, chances, lemma, found)
    return found
