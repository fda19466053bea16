from morphseg.compat.format2.parts import PartTable
from morphseg.lexicon._apply import Lookup
from morphseg.lexicon._parts import Parts

class TableParts(Parts):
    def __init__(self, lookup: Lookup, table: PartTable, shortest: int) -> None: ...
