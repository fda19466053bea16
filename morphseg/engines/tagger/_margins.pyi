from morphseg.text._strings import Index
from morphseg.text.strings import Array

def margins(codes: Array, offsets: Array, prefixes: Index, costs: Array, whole: bool) -> Array: ...
