"""Learns from a dictionary's pairs how each ending and each beginning is rewritten to give a lemma."""

from typing import NamedTuple

import numpy as np

from morphseg.lexicon.rewrites import COST_UNITS, MOST_COST, Rewrites
from morphseg.text.strings import Array, Spans, Strings, number, offsets_of, ranges
from morphseg.training.dictionary.alignment import Alignment, Change

_LETTER_BITS = 21
_SMOOTHING = 3.0  # a context counts the options of the next shorter one as this many words
_SETTLED = 0.97  # where one option has this chance, a longer context has nothing to add


class _Limits(NamedTuple):
    longest: int  # letters of a context
    least_words: float  # that have it
    options: int
    least_chance: float


_ENDINGS = _Limits(longest=14, least_words=4, options=7, least_chance=0.004)
_BEGINNINGS = _Limits(longest=10, least_words=12, options=3, least_chance=0.01)


class _Options(NamedTuple):
    """The options of the contexts of one length, by context and then by falling chance."""

    context: Array
    change: Array
    chance: Array

    def offsets(self, contexts: int) -> Array:
        return offsets_of(np.bincount(self.context, minlength=contexts))


def _likeliest(options: _Options, limits: _Limits) -> _Options:
    """Return each context's best options, after adding up the chances of those that stand twice."""
    merged, firsts = number(options.context << 32 | options.change)
    context, change, chance = options.context[firsts], options.change[firsts], np.bincount(merged, options.chance)
    order = np.lexsort((-chance, context))
    context, change, chance = context[order], change[order], chance[order]
    rank = np.arange(len(context)) - np.searchsorted(context, context)
    kept = (rank < limits.options) & (chance >= limits.least_chance)
    return _Options(context[kept], change[kept], chance[kept])


def _learn_side(forms: Spans, change: Change, weights: Array, limits: _Limits, at_end: bool) -> Rewrites:
    """Return the rules of one side. From `cities`, `ladies` and `ties`, `-ies` learns `y` at 2 in 3.

    Contexts grow a letter at a time. Each mixes its own words' changes with the options of the next shorter one.
    """
    changes, strips, lengths = change.number(), change.strips, forms.ends - forms.starts
    word = np.arange(len(weights))
    parent = np.zeros(len(word), np.int64)
    shorter, shorter_offsets = _Options(word[:0], word[:0], weights[:0]), np.zeros(2, np.int64)
    contexts, levels = Strings.of([]), [shorter]
    for size in range(1, limits.longest + 1):
        word, parent = word[lengths[word] >= size], parent[lengths[word] >= size]
        outer = forms.ends[word] - size if at_end else forms.starts[word] + size - 1
        context = number(parent << _LETTER_BITS | forms.codes[outer])[0]
        is_common = np.bincount(context, weights[word])[context] >= limits.least_words
        word, parent = word[is_common], parent[is_common]
        if not len(word):
            break
        context, firsts = number(context[is_common])
        totals = np.bincount(context, weights[word]) + _SMOOTHING

        voting = strips[word] <= size  # `-es` cannot stand for the loss of `ies`
        own = _Options(context[voting], changes[word[voting]], (weights[word] / totals[context])[voting])
        sizes = np.diff(shorter_offsets)[parent[firsts]]
        rows, heirs = ranges(shorter_offsets[parent[firsts]], sizes), np.repeat(np.arange(len(firsts)), sizes)
        inherited = _Options(heirs, shorter.change[rows], shorter.chance[rows] * _SMOOTHING / totals[heirs])
        shorter = _likeliest(_Options(*map(np.concatenate, zip(own, inherited))), limits)
        shorter_offsets = shorter.offsets(len(firsts))

        levels.append(shorter._replace(context=shorter.context + len(contexts)))
        starts = forms.ends[word[firsts]] - size if at_end else forms.starts[word[firsts]]
        contexts = contexts.join(Spans(forms.codes, starts, starts + size).copied())
        is_open = ~np.isin(context, shorter.context[shorter.chance >= _SETTLED])
        word, parent = word[is_open], context[is_open]

    options = _Options(*map(np.concatenate, zip(*levels)))
    example = np.unique(changes, return_index=True)[1][options.change]
    added, adds = change.gained.where(example).copied().distinct()
    costs = np.minimum(np.rint(-COST_UNITS * np.log(options.chance)), MOST_COST).astype(np.uint8)
    offsets = options.offsets(len(contexts)).astype(np.int32)
    return Rewrites(contexts, offsets, strips[example].astype(np.uint8), adds.astype(np.int32), costs, added)


def learn_rewrites(words: Strings, forms: Array, lemmas: Array, weights: Array) -> tuple[Rewrites, Rewrites]:
    """Return the rules for endings and those for beginnings. `forms` and `lemmas` are numbers in `words`."""
    alignment = Alignment.of(words, forms, lemmas)
    spans = Spans(words.codes, words.starts[forms], words.ends[forms])
    weights = weights * (alignment.kept > 0)  # `went` and `go` teach no rule
    return (
        _learn_side(spans, alignment.back, weights, _ENDINGS, at_end=True),
        _learn_side(spans, alignment.front, weights, _BEGINNINGS, at_end=False),
    )
