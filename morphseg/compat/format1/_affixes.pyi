from morphseg.roles._roles import Labeller
from morphseg.text._table import StringTable
from morphseg.text.strings import Array

class AffixLabeller(Labeller):
    def __init__(self, affixes: StringTable, kinds: Array, uses: Array) -> None: ...
