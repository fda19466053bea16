"""The ways to part words into a stem and an affix, from which pairs of words are drawn."""

import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from morphseg.text.strings import Array, Strings, encode, number, ranges

LETTER_BITS = 21  # a code point fits below this bit, so an id and a letter make one key
LONG_STEM = 5  # letters; two words seldom share this many by chance
_SHORTEST_STEM = 2
_SHORTEST_AFTER_PREFIX = 3
_WORTHLESS_STEM, _TRUSTED_STEM = 1.5, 5.5  # letters; between these, a longer stem says more of its affix


class Change(IntEnum):
    """What was done to a word before it was split. `_pairs.pyx` has the same numbers."""

    NONE = 0
    ACCENT = 1  # it lost an accent, so that `häus|er` can meet `haus|`
    PREFIX = 2  # it lost a prefix, so that `di|hadap|i` can meet `hadap|`


class Forms(NamedTuple):
    """Strings to split. Each array has one entry a string."""

    strings: Strings
    word: Array  # the word that it stands for
    change: Array
    detail: Array  # the accented letter, or the prefix's number
    shortest: Array  # the fewest letters that its stem may have

    @classmethod
    def plain(cls, words: Strings) -> "Forms":
        return cls.changed(words, np.arange(len(words)), Change.NONE, 0, _SHORTEST_STEM)

    @classmethod
    def changed(cls, strings: Strings, word: Array, *facts: Array | int) -> "Forms":
        return cls(strings, word, *(np.broadcast_to(np.asarray(fact, np.int64), len(word)) for fact in facts))

    def join(self, other: "Forms") -> "Forms":
        return Forms(self.strings.join(other.strings), *map(np.append, self[1:], other[1:]))


def without_accent(words: Strings) -> Forms:
    """The words that have an accent after their first letter, each without its last one."""
    base = np.arange(words.codes.max() + 1, dtype=np.uint32)
    for code in np.flatnonzero(np.bincount(words.codes)).tolist():
        base[code] = ord(unicodedata.normalize("NFD", chr(code))[0])
    accented = base[words.codes] != words.codes
    accented[words.starts] = False
    places = np.flatnonzero(accented)
    word = np.searchsorted(words.offsets, places, "right") - 1
    is_last = np.diff(word, append=-1) != 0
    places, word = places[is_last], word[is_last]
    strings, at = words.take(word), places - words.starts[word]
    strings.codes[strings.starts + at] = base[words.codes[places]]
    return Forms.changed(strings, word, Change.ACCENT, words.codes[places], at + 2)


def without_prefix(words: Strings, prefixes: Sequence[str]) -> Forms:
    """The words that start with each of the prefixes, without it."""
    forms = Forms.plain(Strings.of([]))
    for id, prefix in enumerate(prefixes):
        word = np.flatnonzero(words.lengths >= len(prefix) + _SHORTEST_AFTER_PREFIX)
        for at, code in enumerate(encode(prefix)):
            word = word[words.codes[words.starts[word] + at] == code]
        strings = words.spans(words.starts[word] + len(prefix), words.ends[word])
        forms = forms.join(Forms.changed(strings, word, Change.PREFIX, id, _SHORTEST_AFTER_PREFIX))
    return forms


def number_edges(strings: Strings, longest: int, endings: bool) -> tuple[Array, int]:
    """For each letter, the number of the beginning that it ends, or of the ending that it starts.

    Returns those and how many numbers there are. 0 is the empty string, and any of over `longest` letters.
    """
    ids, size = np.zeros(len(strings.codes), np.int32), 1
    places, left = strings.ends - 1 if endings else strings.starts, strings.lengths
    shorter = np.zeros(len(strings), np.int64)
    for _ in range(min(longest, left.max(initial=0))):
        going = left > 0
        places, left, shorter = places[going], left[going], shorter[going]
        new, firsts = number(shorter << LETTER_BITS | strings.codes[places])
        ids[places] = shorter = new + size
        size += len(firsts)
        places, left = places + (-1 if endings else 1), left - 1
    return ids, size


class AffixCounts(NamedTuple):
    """Each array has one entry an affix. The same ending of a changed word is another affix."""

    words: Array  # how many words have it
    long_words: Array  # how many of them have a long stem before it
    shared: Array  # how many of them have a stem that another word continues otherwise
    shortened: Array  # the affix without its first letter, or -1


class Splits(NamedTuple):
    """Each array has one entry a split. They are sorted by stem, and then by word."""

    word: Array
    change: Array
    affix: Array
    stem_start: Array  # the first split with the same stem
    stem_length: Array
    affix_length: Array
    last_letter: Array  # of the stem
    first_letter: Array  # of the affix, or 0
    stem_words: Array  # how many words start with the stem
    branch_words: Array  # how many start with the stem and the affix's first letter
    context_words: Array  # how many have this affix after this last letter


def _best_affixes(affix: Array, shared: Array, stem_length: Array, limit: int) -> Array:
    """Those that often follow a long stem which other words share. A compound's last part follows few."""
    sharing = np.bincount(affix, shared)
    trust = np.bincount(affix, shared * (np.minimum(stem_length, _TRUSTED_STEM) - _WORTHLESS_STEM))
    scores = trust * np.sqrt(sharing / np.bincount(affix)) * (sharing > 1)
    best = np.argsort(-scores, kind="stable")[:limit]
    return best[scores[best] > 0]


def find_splits(forms: Forms, longest_affix: int, most_affixes: int) -> tuple[Splits, AffixCounts]:
    """The splits before a common ending whose stem some other word shares. The plain forms come first."""
    strings, lengths = forms.strings, forms.strings.lengths
    beginnings, beginning_count = number_edges(strings, int(lengths.max()), endings=False)
    endings, ending_count = number_edges(strings, longest_affix, endings=True)
    plain_letters = strings.offsets[np.count_nonzero(forms.change == Change.NONE)]
    words_with = np.bincount(beginnings[:plain_letters], minlength=beginning_count).astype(np.int32)

    shortest = np.maximum(forms.shortest, lengths - longest_affix)
    sizes = np.maximum(lengths + 1 - shortest, 0)
    form, stem_length = np.repeat(np.arange(len(strings), dtype=np.int32), sizes), ranges(shortest, sizes)
    place = strings.starts[form] + stem_length
    affix_length, stem_length = (lengths[form] - stem_length).astype(np.int16), stem_length.astype(np.int16)
    stem, is_plain = beginnings[place - 1], (forms.change == Change.NONE)[form]
    branch_words = np.where(affix_length > 0, words_with[beginnings.take(place, mode="clip")], 1)
    shared = words_with[stem] > branch_words * is_plain
    ending = endings.take(place, mode="clip") * (affix_length > 0)
    kinds = number(forms.change << LETTER_BITS | forms.detail)[0]
    affix, firsts = number(kinds[form] * ending_count + ending)

    best = _best_affixes(affix, shared, stem_length, most_affixes)
    rank = np.full(len(firsts), -1, np.int32)
    rank[best] = np.arange(len(best))
    affix, examples = rank[affix], firsts[best]
    plain_affix = np.full(ending_count, -1, np.int32)
    plain_affix[ending[examples[is_plain[examples]]]] = np.flatnonzero(is_plain[examples])
    rest = endings.take(place[examples] + 1, mode="clip") * (affix_length[examples] > 1)

    has_changed_form = np.bincount(stem[~is_plain], minlength=beginning_count) > 0
    common = np.flatnonzero(affix >= 0)
    context = number(affix[common].astype(np.int64) << LETTER_BITS | strings.codes[place[common] - 1])[0]
    usable = np.flatnonzero(shared[common] | (is_plain[common] & has_changed_form[stem[common]]))
    word = forms.word[form[common[usable]]]
    order = np.argsort(stem[common[usable]].astype(np.int64) * len(strings) + word, kind="stable")
    usable, kept = usable[order], common[usable[order]]
    starts_stem = np.diff(stem[kept], prepend=-1) != 0
    splits = Splits(
        word=word[order].astype(np.int32),
        change=forms.change[form[kept]].astype(np.uint8),
        affix=affix[kept],
        stem_start=np.maximum.accumulate(np.arange(len(kept), dtype=np.int32) * starts_stem),
        stem_length=stem_length[kept],
        affix_length=affix_length[kept],
        last_letter=strings.codes[place[kept] - 1],
        first_letter=strings.codes.take(place[kept], mode="clip") * (affix_length[kept] > 0),
        stem_words=np.maximum(words_with[stem[kept]], 1),
        branch_words=branch_words[kept],
        context_words=np.bincount(context).astype(np.int32)[context[usable]],
    )
    affixes = AffixCounts(
        words=np.bincount(affix[common], minlength=len(best)),
        long_words=np.bincount(affix[common], stem_length[common] >= LONG_STEM, len(best)),
        shared=np.bincount(splits.affix, minlength=len(best)),
        shortened=np.where(affix_length[examples] > 0, plain_affix[rest], -1),
    )
    return splits, affixes
