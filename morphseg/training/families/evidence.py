"""The features by which a network tells whether a pair's two words are forms of one word. None names a letter.

`short` and `long` are the words with the shorter and the longer affix, as `walks` and `walked`. `pairs.py` explains
rules and support. Counts and shares are logarithms. The features' names are stored in the weights' file.
"""

from functools import cached_property

import numpy as np

from morphseg.text.strings import Array, number
from morphseg.training.families import _graph
from morphseg.training.families.network import SPREAD, Evidence, Features, as_column
from morphseg.training.families.pairs import SOLID_STEM, Pairs
from morphseg.training.families.splits import LETTER_BITS, LONG_STEM, Change

_PSEUDO_COUNT = 0.3
_PSEUDO_VARIANCE = 0.1
_RARE_SHARE = 0.3  # of the words; their counts are too small to be told apart
_PRODUCTIVE_SHARE = 0.0025  # of the words; a rule with this much support shows an affix
_LEADING_RULES = 10
_LONGEST_LIST = 100_000  # words; the network has seen no longer one, so a longer one counts as this
_SIZE_OFFSET = 8  # keeps the logarithm of a list's size within a column's range
_TYPICAL_DAMPING = 0.7


def log(values: Array) -> Array:
    """Return the natural logarithms, as float32."""
    return np.log(values, dtype=np.float32)


def log_frequencies(counts: Array) -> Array:
    """Return each word's log frequency, relative to the word a quarter down the list.

    So they do not depend on the corpus's size. The rarest words all get the same value.
    """
    logs = log(counts)
    return np.maximum(logs, logs[int(len(logs) * (1 - _RARE_SHARE))]) - logs[len(logs) // 4]


class _PairFeatures:
    """Computes the features, one method a group. `support` and the two affixes have one entry a rule."""

    def __init__(self, pairs: Pairs, counts: Array) -> None:
        self.pairs, self.counts = pairs, counts
        self.rule = pairs.found.rule
        self.rule_size = np.bincount(self.rule)
        example = self.example = number(self.rule)[1]  # a pair of each rule
        self.support = pairs.found.support[example]
        self.short_affix = pairs.splits.affix[pairs.found.short[example]]
        self.long_affix = pairs.splits.affix[pairs.found.long[example]]
        self.log_support = log(self.support)[self.rule]

    def rule_mean(self, values: Array) -> Array:
        """Return for each rule the mean of its pairs' values."""
        return (np.bincount(self.rule, values) / self.rule_size).astype(np.float32)

    def of_rule(self, values: Array) -> Array:
        """Return a column in which each pair has the value of its rule."""
        return as_column(values)[self.rule]

    @cached_property
    def typical(self) -> Array:
        """The pairs that are typical of the language: each word's most promising one, if its stem is solid."""
        pairs = self.pairs
        promise = self.log_support - _TYPICAL_DAMPING * log(pairs.splits.stem_words)[pairs.found.short]
        best = np.full(len(pairs.words), -np.inf, np.float32)
        np.maximum.at(best, pairs.rarer, promise)
        is_best = promise == best[pairs.rarer]
        solid = is_best & (pairs.stem_length >= SOLID_STEM)
        return np.flatnonzero(solid if solid.any() else is_best)

    def with_relative(self, name: str, column: Array) -> Features:
        """Yield a feature, and also its distance from the mean of the typical pairs."""
        yield name, column
        yield f"relative {name}", np.clip(column - np.int16(column[self.typical].mean()), -127, 127).astype(np.int8)

    def shape(self) -> Features:
        """Yield what the pair looks like: its kind, the lengths of its stem and affixes, and how many words share
        the stem.
        """
        pairs, splits = self.pairs, self.pairs.splits
        short, long = pairs.found.short, pairs.found.long
        yield "by prefix", as_column(pairs.by_prefix)
        yield "with an accent", as_column(pairs.change == Change.ACCENT)
        yield "with a prefix", as_column(pairs.change == Change.PREFIX)
        yield "doubles a letter", as_column(splits.first_letter == splits.last_letter)[long]
        yield "short is the stem", as_column(splits.affix_length == 0)[short]
        shortened = pairs.affixes.shortened
        same_rest = (shortened[self.short_affix] == shortened[self.long_affix]) & (shortened[self.long_affix] >= 0)
        yield "differ in one letter", self.of_rule(same_rest * splits.affix_length[short[self.example]].clip(0, 2))
        affix_length = as_column(log(splits.affix_length + 1))
        yield from self.with_relative("short affix", affix_length[short])
        yield from self.with_relative("long affix", affix_length[long])
        stem_length, stem_words = log(pairs.stem_length), log(splits.stem_words)[short]
        yield "stem", as_column(stem_length)
        yield "stem beside the mean word", as_column(stem_length - np.log(pairs.words.lengths.mean()))
        yield "rule's stem", self.of_rule(self.rule_mean(stem_length))
        yield "stem's words", as_column(stem_words)
        yield "rule's stem's words", self.of_rule(self.rule_mean(stem_words))
        branch_words = as_column(log(splits.branch_words + 1))
        yield "short branch", branch_words[short]
        yield "long branch", branch_words[long]
        yield "bare stem", as_column(log(self.bare_stem_length() + 1))

    def bare_stem_length(self) -> Array:
        """Return the length of each pair's stem, less any affix on its other side.

        Indonesian `mencapai` and `mencetak` share `menc`, but only one letter once the prefix `men` is gone.
        """
        pairs, side = self.pairs, self.pairs.by_prefix.astype(np.int8)
        productive = pairs.found.support > _PRODUCTIVE_SHARE * len(pairs.words)
        sure = np.flatnonzero(productive & pairs.adds_affix & (pairs.stem_length >= SOLID_STEM))
        affix = np.zeros((2, len(pairs.words)), np.int16)
        np.maximum.at(affix, (side[sure], pairs.long_word[sure]), pairs.splits.affix_length[pairs.found.long[sure]])
        other = np.maximum(affix[1 - side, pairs.short_word], affix[1 - side, pairs.long_word])
        return np.maximum(pairs.stem_length - other, 0)

    def strength(self) -> Features:
        """Yield how well the vocabulary supports the pair's rule.

        "Given short" is the share of the words with the short affix that also have a form with the long one.
        """
        pairs, affixes, support = self.pairs, self.pairs.affixes, self.support
        yield "support", self.of_rule(log(support))
        yield "support beside the best", self.of_rule(log(support / support.max()))
        yield "support a word", self.of_rule(log(support / len(pairs.words)))
        yield "kept", self.of_rule(log(self.rule_size / support))
        yield "inner support", self.of_rule(log((pairs.found.inner_support[self.example] + 1) / support))
        yield "long affix shares stems", self.of_rule(log(affixes.shared / affixes.words)[self.long_affix])
        context, firsts = number(
            self.rule.astype(np.int64) << LETTER_BITS | pairs.splits.last_letter[pairs.found.short]
        )
        others = (np.bincount(context) - 1 + _PSEUDO_COUNT).astype(np.float32)[context]
        yield "support after this letter", as_column(log(others))
        yield "letters before the rule", self.of_rule(log(np.bincount(self.rule[firsts])))
        long_stems = np.bincount(self.rule, pairs.stem_length >= LONG_STEM) + _PSEUDO_COUNT
        best = pairs.word_max(self.log_support)
        for side, affix, split, word in [
            ("short", self.short_affix, pairs.found.short, pairs.short_word),
            ("long", self.long_affix, pairs.found.long, pairs.long_word),
        ]:
            yield from self.with_relative(f"given {side}", self.of_rule(log(support / affixes.words[affix])))
            on_long_stems = log(long_stems / (affixes.long_words[affix] + 1))
            yield from self.with_relative(f"given {side} on long stems", self.of_rule(on_long_stems))
            in_context = log(others / (pairs.splits.context_words[split] + 1))
            yield from self.with_relative(f"given {side} after this letter", as_column(in_context))
            yield f"support beside {side}'s best", as_column(self.log_support - best[word])
        yield "rule beside long's best", self.of_rule(log(support) - self.rule_mean(best[pairs.long_word]))

    def frequency(self) -> Features:
        """Yield how the two words' frequencies compare, in this pair and in all pairs of its rule.

        The frequencies of a word's forms rise and fall together, while a derived word goes its own way.
        """
        pairs, falling = self.pairs, -self.counts
        ranks = np.searchsorted(falling, falling) + np.searchsorted(falling, falling, "right") + 1
        rank = as_column(log(ranks / (2 * len(falling))))
        yield "short's rank", rank[pairs.short_word]
        yield "long's rank", rank[pairs.long_word]
        frequencies = log_frequencies(self.counts)
        short, long = frequencies[pairs.short_word], frequencies[pairs.long_word]
        short_mean, long_mean = self.rule_mean(short), self.rule_mean(long)
        yield "ratio", as_column(short - long)
        yield "rule's ratio", self.of_rule(short_mean - long_mean)
        yield "rule's long frequency", self.of_rule(long_mean)
        short, long = short - short_mean[self.rule], long - long_mean[self.rule]
        spread = np.sqrt(self.rule_mean((short - long) ** 2) + _PSEUDO_VARIANCE)
        yield "ratio's spread", self.of_rule(2 * spread)
        yield "ratio's surprise", as_column(np.abs(short - long) / spread[self.rule])
        variances = (self.rule_mean(short**2) + _PSEUDO_VARIANCE) * (self.rule_mean(long**2) + _PSEUDO_VARIANCE)
        yield "correlation", self.of_rule(SPREAD * self.rule_mean(short * long) / np.sqrt(variances))

    def neighbours(self) -> Features:
        """Yield how far the two words pair up with the same others, as `walks` and `walked` both do with `walking`.

        A detour is a way from one to the other through a third word.
        """
        pairs, words = self.pairs, self.pairs.affixes.words
        reliability = self.support / np.sqrt(words[self.short_affix] * words[self.long_affix])
        scores = np.sqrt(np.minimum(reliability, 1)).astype(np.float32)[self.rule]
        shared, detour = _graph.shared_neighbours(pairs.offsets, pairs.commoner, scores)
        yield from self.with_relative("shared neighbours", as_column(np.log1p(shared)))
        yield "best detour", as_column(SPREAD * detour)
        yield "rule's best detour", self.of_rule(SPREAD * self.rule_mean(detour))
        sums = pairs.word_sum(scores).astype(np.float32)
        degree = as_column(np.log1p(sums))
        yield from self.with_relative("short's neighbours", degree[pairs.short_word])
        yield from self.with_relative("long's neighbours", degree[pairs.long_word])
        yield "short's best", as_column(SPREAD * pairs.word_max(scores))[pairs.short_word]
        norms = np.sqrt(pairs.word_sum(scores**2) + 1).astype(np.float32)
        cosine = (shared + 2 * scores) / (norms[pairs.short_word] * norms[pairs.long_word])
        yield "likeness", as_column(SPREAD * cosine)
        overlap = (shared + _PSEUDO_COUNT / 2) / (sums[pairs.long_word] - scores + _PSEUDO_COUNT)
        yield "rule's overlap", self.of_rule(SPREAD * self.rule_mean(overlap))
        onward = np.zeros(len(pairs.words), np.float32)
        np.maximum.at(onward, pairs.short_word, scores)
        yield "rule's long is a base", self.of_rule(SPREAD * self.rule_mean(onward[pairs.long_word]))

    def language(self) -> Features:
        """Yield what is true of the whole list: its size, and how much it uses prefixes and suffixes."""
        pairs, size = self.pairs, len(self.pairs.words)
        solid = np.bincount(self.rule, (pairs.stem_length >= SOLID_STEM) & (pairs.change != Change.PREFIX))
        by_prefix = pairs.by_prefix[self.example]
        leading = np.array([np.sort(solid[by_prefix == side])[-_LEADING_RULES:].sum() for side in (False, True)])
        suffixes, prefixes = np.log(leading / size + _PRODUCTIVE_SHARE)
        yield "list: size", as_column(np.log(min(size, _LONGEST_LIST)) - _SIZE_OFFSET)
        yield "language: leans on prefixes", as_column(prefixes - suffixes)
        yield "language: leans on this side", self.of_rule(np.where(by_prefix, 1, -1) * (prefixes - suffixes))
        yield "language: uses this side", self.of_rule(np.where(by_prefix, prefixes, suffixes))


def pair_evidence(pairs: Pairs, counts: Array) -> Evidence:
    """Return all the features, with one item a pair. There must be at least one pair."""
    features = _PairFeatures(pairs, counts)
    kinds = features.shape, features.strength, features.frequency, features.neighbours, features.language
    return Evidence.of((feature for kind in kinds for feature in kind()), len(pairs))
