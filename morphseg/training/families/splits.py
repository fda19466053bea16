"""Splits words into a stem and an affix, as `walk|ed`. Two words whose splits share a stem may be forms of one word.

An affix here is any common ending, even the empty one. To find prefixes, the caller spells the words backwards.
"""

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
    """The strings to split: words, and words without an accent or a prefix. Each array has one entry a string."""

    strings: Strings
    word: Array  # the number of the word that it stands for
    change: Array
    detail: Array  # the accented letter, or the prefix's number
    shortest: Array  # the fewest letters that its stem may have

    @classmethod
    def plain(cls, words: Strings) -> "Forms":
        """Return the words themselves, unchanged."""
        return cls.changed(words, np.arange(len(words)), Change.NONE, 0, _SHORTEST_STEM)

    @classmethod
    def changed(cls, strings: Strings, word: Array, *facts: Array | int) -> "Forms":
        """Return forms of these words. `facts` are `change`, `detail` and `shortest`, as arrays or single values."""
        return cls(strings, word, *(np.broadcast_to(np.asarray(fact, np.int64), len(word)) for fact in facts))

    def join(self, other: "Forms") -> "Forms":
        """Return these forms followed by the others."""
        return Forms(self.strings.join(other.strings), *map(np.append, self[1:], other[1:]))


def without_accent(words: Strings) -> Forms:
    """Return each word without its last accent: `häuser` gives `hauser`.

    Words that have no accent after their first letter are left out. A stem must reach one letter past the accent,
    so `hau|ser` is the first split.
    """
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
    """Return what is left of the words that have one of the prefixes: with `di`, `dihadapi` gives `hadapi`."""
    forms = Forms.plain(Strings.of([]))
    for id, prefix in enumerate(prefixes):
        word = np.flatnonzero(words.lengths >= len(prefix) + _SHORTEST_AFTER_PREFIX)
        for at, code in enumerate(encode(prefix)):
            word = word[words.codes[words.starts[word] + at] == code]
        strings = words.spans(words.starts[word] + len(prefix), words.ends[word])
        forms = forms.join(Forms.changed(strings, word, Change.PREFIX, id, _SHORTEST_AFTER_PREFIX))
    return forms


def number_edges(strings: Strings, longest: int, endings: bool) -> tuple[Array, int]:
    """Give each distinct word-beginning an id: `cat` and `car` share those of `c` and `ca`.

    Return an id for each letter, that of the beginning up to and including it, and the number of ids. With
    `endings`, a letter has the id of the ending from it on. Id 0 is the empty string, and any string of over
    `longest` letters.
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
    """How the words use each affix. Each array has one entry an affix.

    The `er` of `häus|er`, whose word lost an accent, is another affix than that of `kind|er`.
    """

    words: Array  # how many words have it
    long_words: Array  # how many of them have a long stem before it
    shared: Array  # how many of its splits can pair up, as `walk|ed` can if `walks` is a word
    shortened: Array  # the id of the affix without its first letter, as `es` is of `ies`, or -1


class Splits(NamedTuple):
    """Words cut into a stem and an affix, as `walk|ed`, sorted by stem and then by word. Each array has one entry a
    split.
    """

    word: Array
    change: Array
    affix: Array
    stem_start: Array  # the index of the first split with the same stem
    stem_length: Array
    affix_length: Array
    last_letter: Array  # of the stem
    first_letter: Array  # of the affix, or 0
    stem_words: Array  # how many words start with the stem
    branch_words: Array  # how many start with the stem and the affix's first letter
    context_words: Array  # how many have this affix after this last letter


def _best_affixes(affix: Array, shared: Array, stem_length: Array, limit: int) -> Array:
    """Return the ids of up to `limit` affixes, best first: those that often follow a long stem which other words
    share.

    So `ing` scores well, and a compound's last member, which follows few stems, does not.
    """
    sharing = np.bincount(affix, shared)
    trust = np.bincount(affix, shared * (np.minimum(stem_length, _TRUSTED_STEM) - _WORTHLESS_STEM))
    scores = trust * np.sqrt(sharing / np.bincount(affix)) * (sharing > 1)
    best = np.argsort(-scores, kind="stable")[:limit]
    return best[scores[best] > 0]


class _Candidates(NamedTuple):
    """Every way to split every form, before the rare affixes are dropped. Each array has one entry a split."""

    form: Array  # its index in `Forms`
    is_plain: Array  # whether that form is an unchanged word
    place: Array  # where the affix starts in the forms' letters
    stem: Array  # an id from `number_edges`
    ending: Array  # the same for the affix's letters
    stem_length: Array
    affix_length: Array
    branch_words: Array  # how many words start with the stem and the affix's first letter
    shared: Array  # whether another word goes on differently after the stem


def _candidates(forms: Forms, longest_affix: int, beginnings: Array, endings: Array, words_with: Array) -> _Candidates:
    """Return every split of each form: `wa|lks`, `wal|ks`, `walk|s` and `walks|`.

    `beginnings` and `endings` are ids from `number_edges`, and `words_with` counts the words with each beginning.
    """
    strings, lengths = forms.strings, forms.strings.lengths
    shortest_stem = np.maximum(forms.shortest, lengths - longest_affix)
    split_counts = np.maximum(lengths + 1 - shortest_stem, 0)
    form = np.repeat(np.arange(len(strings), dtype=np.int32), split_counts)
    stem_length = ranges(shortest_stem, split_counts)
    place = strings.starts[form] + stem_length
    affix_length, stem_length = (lengths[form] - stem_length).astype(np.int16), stem_length.astype(np.int16)
    stem, is_plain = beginnings[place - 1], (forms.change == Change.NONE)[form]
    branch_words = np.where(affix_length > 0, words_with[beginnings.take(place, mode="clip")], 1)
    shared = words_with[stem] > branch_words * is_plain
    ending = endings.take(place, mode="clip") * (affix_length > 0)
    return _Candidates(form, is_plain, place, stem, ending, stem_length, affix_length, branch_words, shared)


def _number_affixes(forms: Forms, found: _Candidates, ending_count: int, limit: int) -> tuple[Array, Array]:
    """Return each candidate's affix id, and for each id the index of one candidate that has it.

    The best `limit` affixes, such as `ed` and `ing`, have their ranks as ids. All others have -1.
    """
    kind_of_change = number(forms.change << LETTER_BITS | forms.detail)[0]
    affix, firsts = number(kind_of_change[found.form] * ending_count + found.ending)
    best = _best_affixes(affix, found.shared, found.stem_length, limit)
    rank = np.full(len(firsts), -1, np.int32)
    rank[best] = np.arange(len(best))
    return rank[affix], firsts[best]


def _without_first_letter(found: _Candidates, examples: Array, endings: Array, ending_count: int) -> Array:
    """Return for each affix the one that is left without its first letter, as `es` is of `ies`, or -1."""
    is_plain, length = found.is_plain[examples], found.affix_length[examples]
    affix_of_ending = np.full(ending_count, -1, np.int32)
    affix_of_ending[found.ending[examples[is_plain]]] = np.flatnonzero(is_plain)
    rest = endings.take(found.place[examples] + 1, mode="clip") * (length > 1)
    return np.where(length > 0, affix_of_ending[rest], -1)


def find_splits(forms: Forms, longest_affix: int, most_affixes: int) -> tuple[Splits, AffixCounts]:
    """Return the splits that have a common affix and a stem that another word shares, with counts of their affixes.

    `walk|ed` is kept if `ed` is common and `walks` is a word too. In `forms`, the unchanged words must come first.
    """
    strings = forms.strings
    beginnings, beginning_count = number_edges(strings, int(strings.lengths.max()), endings=False)
    endings, ending_count = number_edges(strings, longest_affix, endings=True)
    plain_letters = strings.offsets[np.count_nonzero(forms.change == Change.NONE)]
    words_with = np.bincount(beginnings[:plain_letters], minlength=beginning_count).astype(np.int32)
    found = _candidates(forms, longest_affix, beginnings, endings, words_with)
    affix, examples = _number_affixes(forms, found, ending_count, most_affixes)
    stem, place = found.stem, found.place

    # Of the splits with a common affix, keep those that can pair up: with another word, or with a changed one.
    common = np.flatnonzero(affix >= 0)
    has_changed_form = np.bincount(stem[~found.is_plain], minlength=beginning_count) > 0
    usable = np.flatnonzero(found.shared[common] | (found.is_plain[common] & has_changed_form[stem[common]]))

    # Sort them by stem and then by word, so that the splits which can pair up stand together.
    word = forms.word[found.form[common[usable]]]
    order = np.argsort(stem[common[usable]].astype(np.int64) * len(strings) + word, kind="stable")
    usable, kept = usable[order], common[usable[order]]
    starts_stem = np.diff(stem[kept], prepend=-1) != 0

    affix_and_letter = number(affix[common].astype(np.int64) << LETTER_BITS | strings.codes[place[common] - 1])[0]
    splits = Splits(
        word=word[order].astype(np.int32),
        change=forms.change[found.form[kept]].astype(np.uint8),
        affix=affix[kept],
        stem_start=np.maximum.accumulate(np.arange(len(kept), dtype=np.int32) * starts_stem),
        stem_length=found.stem_length[kept],
        affix_length=found.affix_length[kept],
        last_letter=strings.codes[place[kept] - 1],
        first_letter=strings.codes.take(place[kept], mode="clip") * (found.affix_length[kept] > 0),
        stem_words=np.maximum(words_with[stem[kept]], 1),
        branch_words=found.branch_words[kept],
        context_words=np.bincount(affix_and_letter).astype(np.int32)[affix_and_letter[usable]],
    )
    affixes = AffixCounts(
        words=np.bincount(affix[common], minlength=len(examples)),
        long_words=np.bincount(affix[common], found.stem_length[common] >= LONG_STEM, len(examples)),
        shared=np.bincount(splits.affix, minlength=len(examples)),
        shortened=_without_first_letter(found, examples, endings, ending_count),
    )
    return splits, affixes
