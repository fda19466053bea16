"""Finds where underlying forms lie in a word: `happy` and `ness` in `happiness` are `happi` and `ness`."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from morphseg.text.words import HYPHEN, MAX_WORD_LENGTH

_APOSTROPHE = "'"
_SOUND_CLASSES = ("aeiouyıæøœəɛɔɨ", "pb", "td", "kg", "fv", "sz", "mn", "аеёиоуыэюяіөү")
_NEAR_COST = 0.5  # of replacing a letter within its class; any other edit costs 1
_MOST_CHANGE = 0.5  # edits for each letter of a morph; with more, it is suppletion or a mistake
_MOST_GROWTH = 1  # letters that a morph may gain; more are likely a morph that was left out
_LOST_ONSET_COST = 2.5  # where forms overlap, the left one gives way: `neur al`, not `neura l`
_DOUBLE_CUT_COST = 3.0  # a doubled letter stays in one piece: `runn ing` and `see n`


def spelled(word: str, forms: Sequence[str]) -> list[str] | None:
    """Return the forms as they stand in the word, if they spell it but for a hyphen or an apostrophe between two."""
    pieces, at = [], 0
    for form in forms:
        start = at
        if at and not word.startswith(form, at) and word[at : at + 1] in (HYPHEN, _APOSTROPHE):
            at += 1
        if not word.startswith(form, at):
            return None
        at += len(form)
        pieces.append(word[start:at])
    return pieces if at == len(word) else None


@lru_cache(maxsize=4096)
def _sound_class(letter: str) -> str:
    bare = unicodedata.normalize("NFD", letter)[0]
    return next((letters for letters in _SOUND_CLASSES if bare in letters), bare)


def _distances(form: str, text: str) -> Iterator[float]:
    """Yield the edit distance from the form to the text's first letter, to its first two, and so on."""
    row = [float(size) for size in range(len(form) + 1)]
    for letter in text:
        previous, row = row, [row[0] + 1]
        for at, own in enumerate(form):
            change = 0 if own == letter else _NEAR_COST if _sound_class(own) == _sound_class(letter) else 1
            row.append(min(previous[at] + change, previous[at + 1] + 1, row[at] + 1))
        yield row[-1]


def _spans(word: str, start: int, form: str) -> Iterator[tuple[int, float]]:
    """Yield where the form may end if it starts at `start`, and at what cost.

    Edit distances are squared, so that two small changes beat a large one.
    """
    if start and word[start : start + 1] == HYPHEN:
        start += 1
    splits_double = 0 < start < len(word) and word[start - 1] == word[start]
    text = word[start : start + len(form) + _MOST_GROWTH]
    if HYPHEN not in form:
        text = text.partition(HYPHEN)[0]
    for size, distance in enumerate(_distances(form, text), 1):
        piece = text[:size]
        gained = piece[len(form) :] if piece.startswith(form) else ""
        if distance > _MOST_CHANGE * max(size, len(form)) or gained not in ("", form[-1]):
            continue  # a form may double its last letter, but any other new letter starts the next piece
        loses_onset = piece[0] != form[0] and size < len(form)
        yield start + size, distance**2 + _LOST_ONSET_COST * loses_onset + _DOUBLE_CUT_COST * splits_double


def _leaves_an_edge(pieces: Sequence[str], forms: Sequence[str]) -> bool:
    """Return whether the word goes on beyond its first or last form, as when an affix was forgotten."""
    before = pieces[0] != forms[0] and pieces[0].endswith(forms[0])
    last = pieces[-1].removeprefix(HYPHEN)
    return before or (last != forms[-1] and last.startswith(forms[-1]))


def aligned(word: str, forms: Sequence[str]) -> list[str] | None:
    """Return one piece of the word for each form: `happi` and `ness` for `happy` and `ness` in `happiness`.

    None if they are too unlike. A piece keeps the hyphen before it.
    """
    joined = "".join(forms)
    if len(forms) < 2 or max(len(word), len(joined)) > MAX_WORD_LENGTH:
        return None
    if sorted(joined) == sorted(word):  # letters have only moved: an infix, or a slip of the fingers
        return spelled(word, forms)
    best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}  # by the number of letters used up
    for form in forms:
        reached: dict[int, tuple[float, list[str]]] = {}
        for start, (so_far, pieces) in sorted(best.items()):  # a tie goes to the earlier cut: `box es`
            for end, cost in _spans(word, start, form):
                if end not in reached or so_far + cost < reached[end][0]:
                    reached[end] = (so_far + cost, [*pieces, word[start:end]])
        best = reached
    if len(word) not in best:
        return None
    pieces = best[len(word)][1]
    return None if _leaves_an_edge(pieces, forms) else pieces
