"""Format 1's one way to split and fold all languages."""

import re
from collections.abc import Callable
from functools import cached_property, partial
from unicodedata import is_normalized, normalize

from morphseg.text import _scanner
from morphseg.text.rules import Rules
from morphseg.text.spelling import Spelling
from morphseg.text.words import INVISIBLE, LOOKALIKES, character_classes

_REPLACEMENTS = {**dict.fromkeys(INVISIBLE, ""), **LOOKALIKES}
_REPLACEABLE = re.compile(f"[{''.join(_REPLACEMENTS)}]")
_DOTLESS_LANGUAGES = frozenset({"tr", "az", "crh", "gag"})


def _fold(dotless: bool, text: str) -> str:
    if text.isascii() and not dotless:
        return text.lower()
    text = normalize("NFC", _REPLACEABLE.sub(lambda match: _REPLACEMENTS[match[0]], text))
    if dotless:
        text = text.replace("I", "ı")
    return normalize("NFC", text.replace("İ", "i").casefold())


class Format1Spelling(Spelling):
    """All punctuation parts words, and all marks stay."""

    @property
    def keeps_marks_by_choice(self) -> bool:
        return False

    @cached_property
    def scanner(self) -> _scanner.Scanner:
        return _scanner.Scanner(character_classes())

    def word_pattern(self) -> str:
        """For text whose invisible characters are gone, as 1.0 exported it."""
        return r"[\p{L}\p{M}\p{N}]+"

    @cached_property
    def _fold_text(self) -> Callable[[str], str]:
        return partial(_fold, self.language in _DOTLESS_LANGUAGES)

    def align(self, word: str, folded: str) -> dict[int, int] | None:
        if len(word) == len(folded) and (
            word.isascii() or (len(word.casefold()) == len(word) and is_normalized("NFC", word))
        ):
            return None
        return self._align_by_halves(word, folded)

    def stopped_by(self, stoplist: frozenset[str]) -> frozenset[str]:
        return stoplist.union(part for word in stoplist for part in word.split("'") if part)


def spelling_of(language: str | None) -> Spelling:
    return Format1Spelling(language, True, "", Rules(characters=tuple(_REPLACEMENTS.items())))
