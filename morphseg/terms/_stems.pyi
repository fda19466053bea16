from morphseg.stemming._apply import Lookup
from morphseg.stemming._parts import Parts
from morphseg.terms.overrides import Overrides
from morphseg.terms.stoplists import Stops
from morphseg.text._words import Shortcut
from morphseg.text.spelling import Spelling

class StemTerms(Shortcut):
    def __init__(
        self,
        spelling: Spelling,
        lookup: Lookup,
        parts: Parts | None,
        stops: Stops,
        overrides: Overrides,
    ) -> None: ...
