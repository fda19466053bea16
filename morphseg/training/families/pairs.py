"""Candidates for a family: pairs of words that differ only in their endings, or only in their beginnings."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from morphseg.text.strings import Array, Strings, number, offsets_of
from morphseg.training.families import _pairs
from morphseg.training.families.splits import (
    AffixCounts,
    Change,
    Forms,
    Splits,
    find_splits,
    without_accent,
    without_prefix,
)


class Limits(NamedTuple):
    affix_length: int
    affixes: int
    pairs: int  # of a word with commoner words


_PREFIXES = Limits(affix_length=5, affixes=1500, pairs=5)
_SUFFIXES = Limits(affix_length=8, affixes=5000, pairs=14)

SOLID_STEM = 4  # letters; enough for counting a rule as real
_REMOVED_PREFIXES = 8
_REMOVED_PREFIX_SHARE = 0.005  # of all words
_REMOVED_PREFIX_WORDS = 5
# Words that share a common beginning pair up by chance. This drops a quarter of the pairs and 1% of the true ones.
_CHANCE_SUPPORT = 0.002
_STEM_DAMPING, _AFFIX_DAMPING = 0.7, 0.25  # how much less promising a common stem and a common affix make a pair


class Found(NamedTuple):
    """Each array has one entry a pair."""

    short: Array  # the split with the shorter affix
    long: Array
    rule: Array
    support: Array
    inner_support: Array  # that of the rule without its first letters, which may be a change in the stem


def _support_of(support: Array, first: Array, second: Array) -> Array:
    """0 where an affix is -1."""
    row, column = np.maximum(first, second).astype(np.int64), np.minimum(first, second)
    return support[row * (row + 1) // 2 + np.maximum(column, 0)] * (column >= 0)


def _find(forms: Forms, word_count: int, limits: Limits) -> tuple[Splits, AffixCounts, Found]:
    splits, affixes = find_splits(forms, limits.affix_length, limits.affixes)
    support = _pairs.count_support(splits, len(affixes.words))
    chance = np.sqrt(_CHANCE_SUPPORT * affixes.words[splits.affix] * np.sqrt(splits.stem_words))
    weights = chance, splits.stem_words**-_STEM_DAMPING, affixes.words**-_AFFIX_DAMPING
    chance, stem_weight, affix_weight = (each.astype(np.float32) for each in weights)
    own, other = _pairs.best_pairs(splits, support, chance, stem_weight, affix_weight, word_count, limits.pairs)
    own, other = own[own >= 0], other[own >= 0]
    size = (splits.affix_length + (splits.change > 0)).astype(np.int32) * limits.affixes + splits.affix
    is_shorter = size[own] < size[other]
    short, long = np.where(is_shorter, own, other), np.where(is_shorter, other, own)
    rule, firsts = number(splits.affix[short].astype(np.int64) * limits.affixes + splits.affix[long])
    first, second = splits.affix[short[firsts]], splits.affix[long[firsts]]
    shortened = np.append(affixes.shortened, -1)
    once = shortened[first], shortened[second]
    twice = shortened[once[0]], shortened[once[1]]
    inner = np.maximum(*(_support_of(support, *both) * (both[0] != both[1]) for both in (once, twice)))
    found = Found(short, long, rule.astype(np.int32), _support_of(support, first, second)[rule], inner[rule])
    return splits, affixes, found


def _productive_prefixes(words: Strings, splits: Splits, found: Found) -> list[str]:
    """The beginnings that most often turn one word into another."""
    plain = np.flatnonzero((splits.affix_length[found.short] == 0) & (splits.stem_length[found.short] >= SOLID_STEM))
    rule, firsts = number(found.rule[plain])
    counts = np.bincount(rule)
    best = np.argsort(-counts, kind="stable")[:_REMOVED_PREFIXES]
    best = best[counts[best] >= max(_REMOVED_PREFIX_SHARE * len(words), _REMOVED_PREFIX_WORDS)]
    return [words[splits.word[split]][: splits.affix_length[split]] for split in found.long[plain[firsts[best]]]]


@dataclass(frozen=True)
class Pairs:
    """The pairs of a vocabulary, sorted by their rarer word. A word's number is its rank by frequency."""

    words: Strings
    splits: Splits  # those of suffixes, and then those of prefixes
    affixes: AffixCounts
    found: Found
    by_prefix: Array  # whether a pair differs in its beginnings

    @classmethod
    def of(cls, words: Strings) -> "Pairs":
        front_splits, front_affixes, front = _find(Forms.plain(words.backwards()), len(words), _PREFIXES)
        prefixless = without_prefix(words, _productive_prefixes(words, front_splits, front))
        forms = Forms.plain(words).join(prefixless).join(without_accent(words))
        back_splits, back_affixes, back = _find(forms, len(words), _SUFFIXES)

        front_splits = front_splits._replace(affix=front_splits.affix + len(back_affixes.words))
        front = front._replace(
            short=front.short + len(back_splits.word),
            long=front.long + len(back_splits.word),
            rule=front.rule + len(back.rule),
        )
        splits = Splits(*map(np.append, back_splits, front_splits))
        found = Found(*map(np.append, back, front))
        first, second = splits.word[found.short].astype(np.int64), splits.word[found.long]
        kept = np.unique(np.maximum(first, second) * len(words) + np.minimum(first, second), return_index=True)[1]
        found = Found(*(column[kept] for column in found))
        found = found._replace(rule=number(found.rule)[0].astype(np.int32))
        return cls(
            words, splits, AffixCounts(*map(np.append, back_affixes, front_affixes)), found, kept >= len(back.rule)
        )

    def __len__(self) -> int:
        return len(self.by_prefix)

    @cached_property
    def short_word(self) -> Array:
        """The word with the shorter affix."""
        return self.splits.word[self.found.short]

    @cached_property
    def long_word(self) -> Array:
        return self.splits.word[self.found.long]

    @cached_property
    def commoner(self) -> Array:
        return np.minimum(self.short_word, self.long_word)

    @cached_property
    def rarer(self) -> Array:
        return np.maximum(self.short_word, self.long_word)

    @cached_property
    def offsets(self) -> Array:
        """Where each word's pairs with commoner words start."""
        return offsets_of(np.bincount(self.rarer, minlength=len(self.words)))

    @cached_property
    def stem_length(self) -> Array:
        return self.splits.stem_length[self.found.short]

    @cached_property
    def change(self) -> Array:
        return self.splits.change[self.found.short] + self.splits.change[self.found.long]

    @cached_property
    def adds_affix(self) -> Array:
        """Whether the longer word is the shorter one and an affix."""
        return (self.splits.affix_length[self.found.short] == 0) & (self.change == Change.NONE)

    def word_sum(self, values: Array) -> Array:
        """For each word, the sum of the values over its pairs."""
        size = len(self.words)
        return np.bincount(self.short_word, values, size) + np.bincount(self.long_word, values, size)

    def word_max(self, values: Array) -> Array:
        """For each word, the highest value among its pairs, or 0."""
        highest = np.zeros(len(self.words), values.dtype)
        np.maximum.at(highest, self.short_word, values)
        np.maximum.at(highest, self.long_word, values)
        return highest
