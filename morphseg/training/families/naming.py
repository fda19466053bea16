"""Chooses the word that stands for a family: its base form, as far as that can be told."""

import numpy as np

from morphseg.text.strings import Array, Spans, Strings, number
from morphseg.training.families.evidence import log, log_frequencies
from morphseg.training.families.network import SPREAD, Evidence, Features, as_column
from morphseg.training.families.pairs import Pairs
from morphseg.training.families.splits import number_edges

_SOME_CHANCE, _SOME_SHARE = 0.1, 0.01  # added, so that nothing is divided by 0
_LIKELY = 0.5
_MANY_LETTERS = 6
_LAST_LETTERS = (1, 2, 3)
_LEMMA_TRUST = 2


def _group_mean(groups: Array, values: Array, counted: Array) -> Array:
    """Return for each word the mean value of the `counted` words in its group.

    A small group's mean is drawn toward the overall one.
    """
    overall = values[counted].mean() if counted.any() else values.mean()
    return ((np.bincount(groups, values * counted) + overall) / (np.bincount(groups, counted) + 1))[groups]


def _last_letters(words: Strings, count: int) -> Array:
    """Return an id for each word's last `count` letters: with 2, `walked` and `red` share one."""
    return Spans(words.codes, np.maximum(words.ends - count, words.starts), words.ends).number()[0]


def _features(pairs: Pairs, counts: Array, families: Array, chances: Array) -> Features:
    """Yield the signs that a word is its family's base form.

    `walk` is the shortest of its family and often the commonest, and the others extend it.
    """
    words, size = pairs.words, len(pairs.words)
    members = np.bincount(families, minlength=size)[families]
    related = members > 1
    lengths, frequencies = words.lengths, log_frequencies(counts)
    shortest, commonest = lengths.copy(), frequencies.copy()
    np.minimum.at(shortest, families, lengths)
    np.maximum.at(commonest, families, frequencies)
    extra_letters, rarity = lengths - shortest[families], frequencies - commonest[families]
    yield "members", as_column(log(members))
    yield "frequency", as_column(frequencies)

    inside = chances * (families[pairs.short_word] == families[pairs.long_word])
    total = pairs.word_sum(inside)
    extended = np.bincount(pairs.short_word, (inside > 0) & pairs.adds_affix, size)
    extends = np.bincount(pairs.long_word, inside * pairs.adds_affix, size)
    beginnings = number_edges(words, int(lengths.max()), endings=False)[0]
    continued = np.bincount(beginnings)[beginnings[words.ends - 1]]
    own = {
        "extra letters": np.minimum(extra_letters, _MANY_LETTERS),
        "is shortest": SPREAD * (extra_letters == 0),
        "rarity": rarity,
        "is commonest": SPREAD * (rarity == 0),
        "has the shorter affix": SPREAD * np.bincount(pairs.short_word, inside, size) / (total + _SOME_CHANCE),
        "is extended": SPREAD * extended / members,
        "extends": SPREAD * np.minimum(extends, 1),
        "starts other words": log(np.maximum(continued - extended, 1)),
    }
    for name, values in own.items():
        yield name, as_column(values)
    yield "centrality", as_column(log((total + _SOME_CHANCE) / _group_mean(families, total + _SOME_CHANCE, related)))

    # By each rule that ties it to its family, is its side the commoner one in other families too?
    rule, lead = pairs.found.rule, frequencies[pairs.short_word] - frequencies[pairs.long_word]
    for name, values in {"lead": lead, "wins": SPREAD * np.sign(lead)}.items():
        usual = inside * (np.bincount(rule, inside * values) / (np.bincount(rule, inside) + 1))[rule]
        advantage = np.bincount(pairs.short_word, usual, size) - np.bincount(pairs.long_word, usual, size)
        advantage = advantage / (total + _SOME_CHANCE)
        best = advantage.copy()
        np.maximum.at(best, families, advantage)
        yield f"rules' {name}", as_column(2 * advantage)
        yield f"rules' {name} beside the best", as_column(2 * (advantage - best[families]))

    # What is true of most words with this ending says more than one word's noisy counts.
    stem = lengths.astype(np.int16)
    by_suffix = np.flatnonzero((inside > _LIKELY) & ~pairs.by_prefix)
    for word in (pairs.short_word, pairs.long_word):
        np.minimum.at(stem, word[by_suffix], pairs.stem_length[by_suffix])
    ending = Spans(words.codes, words.starts + np.minimum(stem, lengths), words.ends).number()[0]
    yield "has no ending", as_column(stem >= lengths)
    yield "ending's share", as_column(log(np.bincount(ending) / size)[ending])
    for name in ("extra letters", "rarity", "is commonest", "starts other words"):
        yield f"ending: {name}", as_column(_group_mean(ending, own[name], related))
    beside_commonest = number(ending * size + ending[best_members(families, frequencies)])[0]
    for name in ("rarity", "starts other words"):
        yield f"both endings: {name}", as_column(_group_mean(beside_commonest, own[name], related))
    for count in _LAST_LETTERS:
        last = _last_letters(words, count)
        # Names and loans seldom have other forms in a list, and mostly end as base forms do.
        alone = _group_mean(last, ~related, np.ones(size, bool))
        yield f"last {count}: alone", as_column(2 * log((alone + _SOME_SHARE) / (np.mean(~related) + _SOME_SHARE)))
        yield f"last {count}: is commonest", as_column(_group_mean(last, own["is commonest"], related))


def name_evidence(pairs: Pairs, counts: Array, families: Array, chances: Array) -> Evidence:
    """Return the features by which a network tells base forms, with one item a word."""
    return Evidence.of(_features(pairs, counts, families, chances), len(families))


def lemma_likeness(words: Strings, listed: Array, is_lemma: Array) -> Array:
    """Return log odds to add to the network's, by how often the listed words with the same last letters are lemmas.

    If the listed lemmas of German verbs end in `en`, an unlisted `gehen` gains on `geht`.
    """
    overall = _group_mean(np.zeros(len(words), np.int64), is_lemma, listed)
    shares = [_group_mean(_last_letters(words, count), is_lemma, listed) for count in _LAST_LETTERS]
    return np.log((np.mean(shares, axis=0) + _SOME_SHARE) / (overall + _SOME_SHARE)) * _LEMMA_TRUST


def best_members(families: Array, scores: Array) -> Array:
    """Return for each word its family's member with the highest score. Of equals, the commonest wins."""
    order = np.lexsort((-scores, families))
    firsts = order[np.diff(families[order], prepend=-1) != 0]
    best = np.zeros(families.max() + 1, np.int32)
    best[families[firsts]] = firsts
    return best[families]
