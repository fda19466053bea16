from morphseg.text._table import StringTable
from morphseg.text.strings import Array

def viterbi(codes: Array, offsets: Array, prefixes: StringTable, costs: Array, unknown: float) -> Array: ...
