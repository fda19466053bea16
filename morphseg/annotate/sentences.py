"""A sentence from the corpus for each word."""

import re
from functools import cached_property
from typing import NamedTuple

from morphseg.text.spelling import Spelling

_MAX_FORMS = 300_000  # this bounds memory; a word that is common enough to be asked about turns up early
_CONTEXT = 120  # characters on each side
_SENTENCE_END = re.compile(r"(?<=\w\w\w)[.!?]+[\"'”’»)]*\s+|[؟۔।॥。።։\n]\s*")
_ELLIPSIS = "…"


class Sentence(NamedTuple):
    before: str
    word: str  # as it is written there
    after: str


class Sentences:
    """Hand every text to `collect` before the first `find`."""

    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._by_form: dict[str, Sentence] = {}

    def collect(self, text: str, words: list[str]) -> None:
        found = self._by_form
        if len(words) < 2 or len(found) >= _MAX_FORMS or all(map(found.__contains__, words)):
            return
        for start, end in self._spelling.spans(text):
            if (form := text[start:end]) not in found and len(found) < _MAX_FORMS:
                found[form] = Sentence(text[max(start - _CONTEXT, 0) : start], form, text[end : end + _CONTEXT])

    @cached_property
    def _by_word(self) -> dict[str, Sentence]:
        forms = list(self._by_form)[::-1]  # so that the first sentence wins
        return dict(zip(self._spelling.fold_many(forms), map(self._by_form.__getitem__, forms)))

    def find(self, word: str) -> Sentence | None:
        """The first sentence that has the folded word."""
        found = self._by_word.get(word)
        return found and Sentence(_from_start(found.before), found.word, _up_to_end(found))


def _from_start(before: str) -> str:
    if ends := list(_SENTENCE_END.finditer(before)):
        return before[ends[-1].end() :]
    return before if len(before) < _CONTEXT else _ELLIPSIS + before.split(" ", 1)[-1]


def _up_to_end(sentence: Sentence) -> str:
    _, word, after = sentence
    if end := _SENTENCE_END.search(word + after, len(word)):
        return after[: end.end() - len(word)].rstrip()
    return after if len(after) < _CONTEXT else after.rsplit(" ", 1)[0] + _ELLIPSIS
