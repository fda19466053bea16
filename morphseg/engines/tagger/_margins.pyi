from morphseg.text._table import StringTable
from morphseg.text.strings import Array

def margins(codes: Array, offsets: Array, prefixes: StringTable, costs: Array, whole: bool) -> Array: ...
