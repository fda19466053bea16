from morphseg._strings import Index
from morphseg.strings import Array

def viterbi(codes: Array, offsets: Array, prefixes: Index, costs: Array, unknown: float) -> Array: ...
