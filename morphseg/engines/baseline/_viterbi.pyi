from morphseg.text._strings import Index
from morphseg.text.strings import Array

def viterbi(codes: Array, offsets: Array, prefixes: Index, costs: Array, unknown: float) -> Array: ...
