"""Finds candidates for a family: pairs of words that differ only in their endings, or only in their beginnings.

A pair's *rule* is its two affixes: `walk|s` and `walk|ed` have the rule `s`/`ed`. A rule's *support* is the number
of pairs that have it.
"""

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
    """How far the search for pairs goes on one side of the words."""

    affix_length: int  # the most letters in an affix
    affixes: int  # how many of the best affixes are kept
    pairs: int  # the most pairs that a word may have with commoner words


_PREFIXES = Limits(affix_length=5, affixes=1500, pairs=5)
_SUFFIXES = Limits(affix_length=8, affixes=5000, pairs=14)

SOLID_STEM = 4  # letters; enough for counting a rule as real
_REMOVED_PREFIXES = 8
_REMOVED_PREFIX_SHARE = 0.005  # of all words
_REMOVED_PREFIX_WORDS = 5
# Words that share a common beginning pair up by chance. This drops a quarter of the pairs and 1% of the true ones.
_CHANCE_SUPPORT = 0.002
_STEM_DAMPING, _AFFIX_DAMPING = 0.7, 0.25  # how much less promising a common stem and a common affix make a pair


class SplitPairs(NamedTuple):
    """Pairs of splits that share a stem, as indices into `Splits`. Each array has one entry a pair."""

    short: Array  # the split with the shorter affix
    long: Array
    rule: Array  # an id for the two affixes together
    support: Array  # how many pairs in the vocabulary have that rule
    inner_support: Array  # that of the rule without its first letters: of `e`/`es` for `wi|fe` and `wi|ves`


def _support_of(support: Array, first: Array, second: Array) -> Array:
    """Return the support of the rule of each two affixes, or 0 where one of them is missing (-1).

    `support` is the lower triangle of a matrix of affixes, row by row.
    """
    row, column = np.maximum(first, second).astype(np.int64), np.minimum(first, second)
    return support[row * (row + 1) // 2 + np.maximum(column, 0)] * (column >= 0)


def _promising_pairs(
    splits: Splits, affixes: AffixCounts, support: Array, word_count: int, limit: int
) -> tuple[Array, Array]:
    """Return each word's `limit` most promising pairs with commoner words, as two arrays of indices into `splits`.

    The first has the rarer word's split, such as `walk|ed`, and the second the commoner word's, such as `walk|`.
    """
    by_chance = np.sqrt(_CHANCE_SUPPORT * affixes.words[splits.affix] * np.sqrt(splits.stem_words)).astype(np.float32)
    stem_weight = (splits.stem_words**-_STEM_DAMPING).astype(np.float32)
    affix_weight = (affixes.words**-_AFFIX_DAMPING).astype(np.float32)
    own, other = _pairs.best_pairs(splits, support, by_chance, stem_weight, affix_weight, word_count, limit)
    return own[own >= 0], other[own >= 0]


def _inner_support(support: Array, affixes: AffixCounts, first: Array, second: Array) -> Array:
    """Return each rule's best support once both its affixes lose their first letter, or their first two.

    Those letters may belong to a stem that changes: inside the rule of `wi|fe` and `wi|ves` is that of `e` and `es`.
    """
    shortened = np.append(affixes.shortened, -1)  # so that -1 stays -1
    once = shortened[first], shortened[second]
    twice = shortened[once[0]], shortened[once[1]]
    return np.maximum(*(_support_of(support, one, other) * (one != other) for one, other in (once, twice)))


def _pair_up(forms: Forms, word_count: int, limits: Limits) -> tuple[Splits, AffixCounts, SplitPairs]:
    """Return the forms' splits, their affixes, and the pairs of splits that share a stem, as `walk|s` and `walk|ed`."""
    splits, affixes = find_splits(forms, limits.affix_length, limits.affixes)
    support = _pairs.count_support(splits, len(affixes.words))
    own, other = _promising_pairs(splits, affixes, support, word_count, limits.pairs)

    # Put the shorter affix first. A change counts as a letter, and the affix's id breaks ties.
    size = (splits.affix_length + (splits.change > 0)).astype(np.int32) * limits.affixes + splits.affix
    is_shorter = size[own] < size[other]
    short, long = np.where(is_shorter, own, other), np.where(is_shorter, other, own)

    rule, examples = number(splits.affix[short].astype(np.int64) * limits.affixes + splits.affix[long])
    short_affix, long_affix = splits.affix[short[examples]], splits.affix[long[examples]]
    rule_support = _support_of(support, short_affix, long_affix)
    inner_support = _inner_support(support, affixes, short_affix, long_affix)
    return splits, affixes, SplitPairs(short, long, rule.astype(np.int32), rule_support[rule], inner_support[rule])


def _productive_prefixes(words: Strings, splits: Splits, found: SplitPairs) -> list[str]:
    """Return the few beginnings that most often turn one word into another, as `un` does `happy`."""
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
    splits: Splits  # those of suffixes, and then those of prefixes, whose words are spelled backwards
    affixes: AffixCounts
    found: SplitPairs
    by_prefix: Array  # whether a pair differs in its beginnings

    @classmethod
    def of(cls, words: Strings) -> "Pairs":
        """Return the pairs among words that are in order of falling frequency.

        Prefixes are found first, so that words can then pair up by their suffixes without them.
        """
        front_splits, front_affixes, front = _pair_up(Forms.plain(words.backwards()), len(words), _PREFIXES)
        prefixless = without_prefix(words, _productive_prefixes(words, front_splits, front))
        forms = Forms.plain(words).join(prefixless).join(without_accent(words))
        back_splits, back_affixes, back = _pair_up(forms, len(words), _SUFFIXES)

        # Put both sides in one table, with the prefixes' ids after the suffixes'.
        front_splits = front_splits._replace(affix=front_splits.affix + len(back_affixes.words))
        front = front._replace(
            short=front.short + len(back_splits.word),
            long=front.long + len(back_splits.word),
            rule=front.rule + len(back.rule),
        )
        splits = Splits(*map(np.append, back_splits, front_splits))
        found = SplitPairs(*map(np.append, back, front))
        # Keep one pair for any two words, and sort the pairs by their rarer word.
        first, second = splits.word[found.short].astype(np.int64), splits.word[found.long]
        kept = np.unique(np.maximum(first, second) * len(words) + np.minimum(first, second), return_index=True)[1]
        found = SplitPairs(*(column[kept] for column in found))
        found = found._replace(rule=number(found.rule)[0].astype(np.int32))
        return cls(
            words, splits, AffixCounts(*map(np.append, back_affixes, front_affixes)), found, kept >= len(back.rule)
        )

    def __len__(self) -> int:
        return len(self.by_prefix)

    @cached_property
    def short_word(self) -> Array:
        """Each pair's word with the shorter affix: `walks`, beside `walked`."""
        return self.splits.word[self.found.short]

    @cached_property
    def long_word(self) -> Array:
        """Each pair's word with the longer affix."""
        return self.splits.word[self.found.long]

    @cached_property
    def commoner(self) -> Array:
        """Each pair's more frequent word."""
        return np.minimum(self.short_word, self.long_word)

    @cached_property
    def rarer(self) -> Array:
        """Each pair's less frequent word."""
        return np.maximum(self.short_word, self.long_word)

    @cached_property
    def offsets(self) -> Array:
        """Word w's pairs with commoner words are those from `offsets[w]` up to `offsets[w + 1]`."""
        return offsets_of(np.bincount(self.rarer, minlength=len(self.words)))

    @cached_property
    def stem_length(self) -> Array:
        """The number of letters that each pair's words share."""
        return self.splits.stem_length[self.found.short]

    @cached_property
    def change(self) -> Array:
        """The `Change` by which each pair's words met. At most one of the two is changed."""
        return self.splits.change[self.found.short] + self.splits.change[self.found.long]

    @cached_property
    def adds_affix(self) -> Array:
        """Whether each pair's longer word is the shorter one plus an affix, as with `walk` and `walked`."""
        return (self.splits.affix_length[self.found.short] == 0) & (self.change == Change.NONE)

    def word_sum(self, values: Array) -> Array:
        """Return for each word the sum of its pairs' values."""
        size = len(self.words)
        return np.bincount(self.short_word, values, size) + np.bincount(self.long_word, values, size)

    def word_max(self, values: Array) -> Array:
        """Return for each word the highest of its pairs' values, or 0."""
        highest = np.zeros(len(self.words), values.dtype)
        np.maximum.at(highest, self.short_word, values)
        np.maximum.at(highest, self.long_word, values)
        return highest
