from morphseg.engines.tagger._decide import Rule
from morphseg.engines.tagger._student import Scorer
from morphseg.roles._roles import Labeller
from morphseg.text._table import StringTable
from morphseg.text.strings import Array

class Limits:
    def __init__(self, probe: int, classes: Array) -> None: ...
    def apply(self, codes: Array, offsets: Array, percents: Array) -> None: ...

class Decoder:
    def __init__(
        self,
        *,
        vocabulary: StringTable,
        percents: Array,
        student: Scorer,
        floors: Array,
        limits: Limits,
        rule: Rule,
        labeller: Labeller,
    ) -> None: ...
    def decode(self, codes: Array, offsets: Array) -> tuple[Array, Array]: ...
    def decode_one(self, word: str) -> tuple[bytes, bytes]: ...
