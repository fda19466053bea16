from morphseg.text._table import StringTable
from morphseg.text.strings import Array

class Labeller:
    def label(self, codes: Array, offsets: Array, cuts: Array) -> Array: ...

class ChainLabeller(Labeller):
    def __init__(self, morphs: StringTable, scores: Array, steps: Array) -> None: ...

def tidy(codes: Array, offsets: Array, tags: Array, classes: Array) -> None: ...
