from morphseg.text.strings import Array

LONGEST: int

class Chain:
    def __init__(
        self, offsets: Array, firsts: Array, ids: Array, substrings: int, letter_chances: Array, cut_odds: float
    ) -> None: ...
    @property
    def starts(self) -> Array: ...
    @property
    def ends(self) -> Array: ...
    def sweep(
        self, first: int, last: int, transitions: Array, new_morphs: Array, per_use: Array, doubts: Array
    ) -> Array: ...
