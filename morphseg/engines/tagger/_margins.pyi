from morphseg.text._table import StringTable
from morphseg.text.strings import Array

class Trie:
    def __init__(self, prefixes: StringTable, costs: Array) -> None: ...

def margins(codes: Array, offsets: Array, prefixes: StringTable, costs: Array, whole: bool) -> Array: ...
