"""Applies the rules that fold text."""

import re
from unicodedata import category, normalize

from morphseg.text.rules import Rules, any_of, literal, range_class, ranges_of

_MAX_ROUNDS = 8  # our rules settle in fewer; those of a damaged file may never
_FIRST_ASTRAL = "\U00010000"
_FIRST_FINAL_JAMO, _LAST_FINAL_JAMO = "\u1160", "\u11ff"  # the vowels and last consonants of Hangul syllables


def _may_compose(character: str) -> bool:
    """Whether composing may join it to what stands before it, or move it. Some astral letters do, so all count."""
    first = normalize("NFD", character)[0]
    return category(first)[0] == "M" or _FIRST_FINAL_JAMO <= first <= _LAST_FINAL_JAMO or first >= _FIRST_ASTRAL


def accent_pattern(rules: Rules) -> str:
    """A regular expression for the marks that `rules.accents` drop."""
    return "|".join(f"(?<=[{literal(letters)}])[{literal(marks)}]+" for letters, marks in rules.accents) or "(?!)"


class Folder:
    def __init__(self, rules: Rules) -> None:
        self._replacements = dict(rules.characters + rules.sequences)
        singles = [old for old, _ in rules.characters]
        # `re` tests astral ranges one by one, so all astral characters are looked up instead.
        listed = range_class(ranges_of(old for old in singles if old < _FIRST_ASTRAL) + _FIRST_ASTRAL + "\U0010ffff")
        self._characters = re.compile(f"[{listed}]")
        self._sequences = re.compile(any_of(old for old, _ in rules.sequences) if rules.sequences else "(?!)")
        ends = range_class(ranges_of(old[-1] for old, _ in rules.sequences))
        self._sequence_ends = re.compile(f"[{ends}]" if ends else "(?!)")
        self._accents = re.compile(accent_pattern(rules))
        self._accent_marks = {mark for _, marks in rules.accents for mark in marks}
        self._ascii_is_plain = not any(map(str.isascii, [*self._replacements, *self._accent_marks]))
        # A rule for several characters cannot apply to a text that lacks one of them.
        without_marks = [old for old, _ in rules.sequences if not any(map(_may_compose, old))]
        self._in_longer_rules = self._accent_marks | {old[-1] for old in without_marks}

    def ignores_neighbours(self, character: str) -> bool:
        """Whether it folds alike alone and among other such characters. That must hold for all that it turns into."""
        seen, waiting = set(), {character}
        while waiting:
            each = waiting.pop()
            if _may_compose(each) or each in self._in_longer_rules:
                return False
            seen.add(each)
            waiting |= {*normalize("NFC", each), *self._replacements.get(each, ""), *each.casefold()} - seen
        return True

    def fold(self, text: str) -> str:
        """A dropped character can let its neighbours compose into a letter that has a rule, hence the rounds."""
        for _ in range(_MAX_ROUNDS):
            if self._ascii_is_plain and text.isascii():
                return text.lower()
            before, text = text, self._round(text)
            if text == before:
                break
        return text

    def _round(self, text: str) -> str:
        text = normalize("NFC", text)
        if self._sequence_ends.search(text):  # far faster than the search that it spares
            text = self._sequences.sub(self._replace, text)
        text = self._characters.sub(self._replace, text).casefold()
        if any(mark in text for mark in self._accent_marks):
            text = self._accents.sub("", text)
        return normalize("NFC", text)

    def _replace(self, match: re.Match[str]) -> str:
        return self._replacements.get(match[0], match[0])
