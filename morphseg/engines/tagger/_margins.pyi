from morphseg._strings import Index
from morphseg.strings import Array

def margins(codes: Array, offsets: Array, prefixes: Index, costs: Array, whole: bool) -> Array: ...
