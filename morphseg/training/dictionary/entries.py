"""A dictionary of forms and lemmas, folded and packed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings, encode
from morphseg.text.words import HYPHEN, Kind, unicode_classes

_BATCH = 200_000  # entries that are Python strings at a time
_LONGEST = 60  # letters
_STRESS = "\u0301"  # a dictionary marks it on Russian lemmas, and text does not
_SEAM_MARKS = str.maketrans("", "", "_#")  # `op_nemen` is `opnemen`


def _has(words: Strings, letters: Array) -> Array:
    """Return whether each word has one of the letters that are marked."""
    owners = np.searchsorted(words.offsets, np.flatnonzero(letters), "right") - 1
    return np.bincount(owners, minlength=len(words)) > 0


def is_askable(words: Strings, spelling: Spelling) -> Array:
    """Return whether a lexicon can be asked about each folded word: `e-mail`, but not `etc.`, `mp3` or `dog's`."""
    is_letter = unicode_classes()[words.codes] & int(Kind.LETTER | Kind.MARK) > 0
    askable = (words.lengths > 0) & (words.lengths <= _LONGEST)
    for at in np.flatnonzero(askable & _has(words, ~is_letter & (words.codes != ord(HYPHEN)))).tolist():
        word = words[at]
        askable[at] = spelling.is_word(word) and spelling.host(word) == word and not any(map(str.isnumeric, word))
    return askable


def has_hyphen(words: Strings) -> Array:
    return _has(words, words.codes == encode(HYPHEN))


def _mended(lemmas: Iterable[str], corrected: Iterable[str], spelling: Spelling) -> list[str]:
    plain = [lemma.translate(_SEAM_MARKS) for lemma in lemmas]
    for at in [at for at, lemma in enumerate(plain) if _STRESS in lemma]:
        unstressed = unicodedata.normalize("NFC", plain[at]).replace(_STRESS, "")
        plain[at] = unstressed if spelling.fold(unstressed) == spelling.fold(plain[at]) else plain[at]
    right = {(spelling.fold(lemma), lemma[0].isupper()): lemma for lemma in corrected}
    return [right.get((folded, lemma[:1].isupper()), lemma) for lemma, folded in zip(plain, spelling.fold_many(plain))]


def with_derived_lemmas(entries: Iterable[tuple[str, str]], suffixes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the entries, with the suffixes that make a new word kept in the lemma.

    Turkish `uygarlığın` is listed under `uygar`. Given `{"lığ": "lık"}`, it gets `uygarlık`.
    """
    any_suffix = "|".join(map(re.escape, sorted(suffixes, key=len, reverse=True)))
    chain = re.compile(f"(?:{any_suffix})*({any_suffix})")
    for form, lemma in entries:
        found = chain.match(form, len(lemma)) if form.startswith(lemma) else None
        yield form, form[: found.start(1)] + suffixes[found[1]] if found else lemma


class Dictionary(NamedTuple):
    """Pairs of a form and its lemma. `Bett` and `bett` are two pairs of one folded form."""

    words: Strings  # every folded form and lemma, once
    forms: Array  # for each pair, its form's number in `words`
    lemmas: Array  # and its lemma's
    spelled: Array  # and its lemma's number in `spellings`
    spellings: Strings  # the lemmas as the dictionary writes them
    keys: dict[int, str]  # by pair, the form as it is written, if that is not in lower case

    @classmethod
    def of(cls, entries: Iterable[tuple[str, str]], spelling: Spelling, corrected: Iterable[str] = ()) -> Self:
        """Leaves out the entries that no word of a text can match, and lemmas such as `er|es|sie`.

        A `corrected` lemma replaces the other ways to write it in the same case: `Einfluss` replaces `Einfluß`.
        """
        numbers: dict[str, int] = {}
        keys: dict[int, str] = {}
        spelled_batches = [np.zeros(0, np.int32)]

        def folded_batches() -> Iterator[list[str]]:
            remaining, done = iter(entries), 0
            while batch := list(islice(remaining, _BATCH)):
                written = [form for form, _ in batch]
                spelled = [numbers.setdefault(lemma, len(numbers)) for _, lemma in batch]
                spelled_batches.append(np.array(spelled, np.int32))
                keys.update({at: form for at, form in enumerate(written, done) if form != form.lower()})
                done += len(batch)
                yield spelling.fold_many(written)

        forms = Strings.of_batches(folded_batches())
        spellings, respelled = Strings.of(_mended(numbers, corrected, spelling)).distinct()
        spelled = respelled[np.concatenate(spelled_batches)]
        lemmas = Strings.of(spelling.fold_many(list(spellings)))

        usable = is_askable(forms, spelling) & is_askable(lemmas, spelling)[spelled]
        usable &= has_hyphen(forms) | ~has_hyphen(lemmas)[spelled]  # no term has a hyphen
        pairs, keyed = np.flatnonzero(usable), np.fromiter(keys, np.int64)
        keyed = keyed[usable[keyed]]
        words, ids = lemmas.join(forms).distinct()
        keys = dict(zip(np.searchsorted(pairs, keyed).tolist(), map(keys.__getitem__, keyed.tolist())))
        return cls(words, ids[len(lemmas) + pairs], ids[spelled[pairs]], spelled[pairs], spellings, keys)
