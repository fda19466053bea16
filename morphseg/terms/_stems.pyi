from collections.abc import Callable

from morphseg.stemming._apply import Lookup
from morphseg.stemming._parts import Parts
from morphseg.terms.overrides import Overrides
from morphseg.terms.stoplists import Stops
from morphseg.text._words import Shortcut

class StemTerms(Shortcut):
    def __init__(
        self,
        plain_fold: Callable[[str], str | None],
        lookup: Lookup,
        parts: Parts | None,
        stops: Stops,
        overrides: Overrides,
    ) -> None: ...
