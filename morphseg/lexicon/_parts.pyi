from collections.abc import Iterable

from morphseg.lexicon._apply import Lookup
from morphseg.lexicon.parts import PartTable
from morphseg.text.strings import Array

ALONE: str

class Parts:
    def __init__(self, lookup: Lookup, table: PartTable, shortest: int) -> None: ...
    def terms_many(self, words: Iterable[str]) -> list[list[str]]: ...
    def cuts(self, codes: Array, offsets: Array) -> Array: ...
