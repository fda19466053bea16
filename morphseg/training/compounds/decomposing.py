"""Learns the `PartTable`: which stems are compounds, and which derive from others."""

import unicodedata
from typing import NamedTuple

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon import _parts
from morphseg.lexicon.parts import PartTable
from morphseg.lexicon.table import TableLexicon
from morphseg.text.strings import Array, Spans, number, ranges
from morphseg.training.families.pairs import SOLID_STEM

_FREE_SHARE = 0.05  # of its uses must be on its own. `tion` and `keit` are in word lists, but are no words.
_TRUST_A_LETTER, _MOST_UNPROVEN_TRUST = 0.2, 0.7  # a long word is seldom inside another by chance
_SHORT_WORD, _LONG_WORD = 3, 6  # letters
_PSEUDO_FAMILIES = 1.5
# A word that is much commoner than its supposed part is not built on it: `carpet` on `carp`, `mother` on `moth`.
_MOST_COMMONER_THAN_MEMBER, _MOST_COMMONER_THAN_BASE = 5, 1.5
_LEAST_RELATEDNESS = 0.06  # far below what makes a family


class RelatedPairs(NamedTuple):
    """Pairs of entries with a solid stem in common, and the chance that they are forms of one word."""

    first: Array
    second: Array
    chances: Array


def _trust(side: Array, other_is_word: Array, weights: Array, lengths: Array, shortest: int) -> Array:
    """Return for each entry the share of its families in which the rest of the word is a word too.

    `side` has the entry that stands on one side of each cut, as `car` in `car|pet`. A long entry starts with some
    trust.
    """
    size = len(lengths)
    prior = np.clip((lengths - shortest) * _TRUST_A_LETTER, 0, _MOST_UNPROVEN_TRUST)
    hits, chances = np.bincount(side, weights * other_is_word, size), np.bincount(side, weights, size)
    return (hits + prior) / (chances + _PSEUDO_FAMILIES)


def _member_trust(stemmer: TableLexicon, corpus: WordCounts, uses: Array) -> tuple[Array, Array]:
    """Return how far each entry is trusted as a compound's first member, and as its last, in percent.

    `car` starts many words that go on with no word, and `pet` ends many, so `carpet` stays whole.
    """
    words, entries, stem_of, shortest = corpus.words, stemmer.entries, stemmer.stem_of, stemmer.shortest
    # Cut each word in every place, and look up both sides. A form of the word itself is no member.
    sizes = np.maximum(words.lengths - 2 * shortest + 1, 0)
    word, cut = np.repeat(np.arange(len(words)), sizes), ranges(words.starts + shortest, sizes)
    front = entries.find(Spans(words.codes, words.starts[word], cut))
    back = words.find(Spans(words.codes, cut, words.ends[word]))
    has_front, has_back = ((side >= 0) & (stem_of[side] != stem_of[word]) for side in (front, back))

    def is_free(side: Array, present: Array) -> Array:
        """Return whether each entry is used on its own often enough, and not only inside other words."""
        inside = np.bincount(stem_of[side[present]], corpus.counts[word[present]], len(entries))
        return (uses > _FREE_SHARE * (uses + inside))[stem_of]

    free_front = is_free(front, has_front) | (entries.lengths >= _LONG_WORD)  # `bundes` is no prefix
    free_back = is_free(back, has_back)
    weights = 1 / np.bincount(stem_of[: len(words)])[stem_of[word]]
    # The other side counts half at one letter over the shortest, and fully from two.
    front_proof, back_proof = (
        np.clip((length - shortest) / 2, 0, 1) for length in (cut - words.starts[word], words.ends[word] - cut)
    )
    at = np.flatnonzero(has_front & (back_proof > 0))
    proof = (has_back & free_back[back])[at] * back_proof[at]
    fronts = _trust(front[at], proof, weights[at], entries.lengths, shortest) * free_front
    at = np.flatnonzero(has_back & (front_proof > 0))
    proof = (has_front & free_front[front])[at] * front_proof[at]
    backs = _trust(stem_of[back[at]], proof, weights[at], entries.lengths, shortest)[stem_of] * free_back
    return np.rint(100 * fronts).astype(np.uint8), np.rint(100 * backs).astype(np.uint8)


def _bare_letters(word: str) -> str:
    """Return the word without accents, and with Hangul's syllables as their letters: `häuser` gives `hauser`."""
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


def _spells_its_base(derived: str, base: str) -> bool:
    """Return whether a derived word shows its base, as `happiness` does `happy`.

    It must have the base's first letters, a solid stretch of it, or all its letters in order, as with an infix.
    """
    derived, base = _bare_letters(derived), _bare_letters(base)
    stretches = [base[:_SHORT_WORD], *(base[at : at + SOLID_STEM] for at in range(len(base) - SOLID_STEM + 1))]
    remaining = iter(derived)
    return any(stretch in derived for stretch in stretches) or all(letter in remaining for letter in base)


def _bases(stemmer: TableLexicon, related: RelatedPairs, uses: Array) -> Array:
    """Return for each stem the one that it derives from, as `teacher` does from `teach`, or -1.

    That is the shorter stem whose family is most closely related to its own.
    """
    size = len(stemmer.entries)
    # Of two related families, the base is the one with the shorter stem, or else the commoner one.
    rank = np.argsort(np.lexsort((-uses, stemmer.entries.lengths)))
    first, second = stemmer.stem_of[related.first].astype(np.int64), stemmer.stem_of[related.second]
    across = np.flatnonzero(first != second)
    first, second = first[across], second[across]
    base = np.where(rank[first] < rank[second], first, second)
    derived = first + second - base
    # Score each couple of families by the pairs between them, and keep each derived stem's best base.
    couple, examples = number(base * size + derived)
    relatedness = np.bincount(couple, related.chances[across]) / np.sqrt(np.bincount(couple))
    order = np.argsort(-relatedness, kind="stable")
    best = examples[order[relatedness[order] > _LEAST_RELATEDNESS]]
    best = best[uses[derived[best]] <= _MOST_COMMONER_THAN_BASE * uses[base[best]]]
    best = best[number(derived[best])[1]]
    # Two families can seem related by their endings alone, as `gelen` and `eden` are in Turkish.
    names = (stemmer.entries.take(stems[best]) for stems in (derived, base))
    best = best[np.fromiter(map(_spells_its_base, *names), bool, len(best))]
    bases = np.full(size, -1, np.int32)
    bases[derived[best]] = base[best]
    return bases


def decompose(stemmer: TableLexicon, corpus: WordCounts, related: RelatedPairs) -> PartTable:
    """Return each stem's members, as `haus` and `tür` for `haustür`, and the stem that it derives from.

    The corpus's words must be the stemmer's first entries.
    """
    size = len(stemmer.entries)
    uses = np.bincount(stemmer.stem_of[: len(corpus)], corpus.counts, size)
    table = PartTable(
        *_member_trust(stemmer, corpus, uses), np.full(size, -1, np.int32), _bases(stemmer, related, uses)
    )
    stems = np.unique(stemmer.stem_of)
    names = stemmer.entries.take(stems)
    first, second = _parts.Parts(stemmer.lookup, table, stemmer.shortest).cuts(names.codes, names.offsets)
    is_compound = (first >= 0) & (uses[stems] <= _MOST_COMMONER_THAN_MEMBER * np.minimum(uses[first], uses[second]))
    is_compound &= names.lengths != 2 * _SHORT_WORD  # two such fit by chance: `sea|son`
    is_compound &= (first != stems) & (second != stems)
    table.first[stems[is_compound]], table.second[stems[is_compound]] = first[is_compound], second[is_compound]
    return table
