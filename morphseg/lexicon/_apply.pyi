from collections.abc import Iterable

from morphseg.lexicon._guess import Guess
from morphseg.lexicon.affix_rules import Rules
from morphseg.text.strings import Array, Strings

class Affixes:
    def __init__(self, rules: Rules, shortest: int, at_end: bool) -> None: ...
    def strip_sizes(self, codes: Array, starts: Array, ends: Array) -> Array: ...

class Lookup:
    def __init__(
        self,
        entries: Strings,
        stem_of: Array,
        prefixes: Affixes,
        suffixes: Affixes,
        classes: Array,
        guess: Guess | None,
    ) -> None: ...
    def stems(self, words: Iterable[str]) -> list[str]: ...
    def trace(self, word: str) -> tuple[int, str]: ...
    def resolve(self, word: str) -> tuple[int, str]: ...
    def find(self, word: str) -> tuple[int, str]: ...
