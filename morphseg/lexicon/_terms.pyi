from morphseg.lexicon._apply import Lookup
from morphseg.lexicon._parts import Parts
from morphseg.text._cache import Shortcut

class StemTerms(Shortcut):
    def __init__(self, lookup: Lookup, parts: Parts | None) -> None: ...
