from morphseg.text._table import StringTable
from morphseg.text.strings import Array

class Labeller:
    def label(self, codes: Array, offsets: Array, cuts: Array) -> Array: ...

class AffixLabeller(Labeller):
    def __init__(self, affixes: StringTable, kinds: Array, uses: Array) -> None: ...

def tidy(codes: Array, offsets: Array, tags: Array, classes: Array) -> None: ...
