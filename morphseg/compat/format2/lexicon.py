"""Format 2's lexicon: a table of known words and affix rules, with no guesser and no spellings."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from morphseg.compat.format2.parts import PartTable
from morphseg.files.archive import State, require
from morphseg.lexicon._parts import Parts
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.base import Lexicon
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH


@dataclass(frozen=True, eq=False)
class Format2Lexicon(TableLexicon):
    """It shares the kernels of today's lexicon. The fixtures of format 2 fail if a change there moves a term."""

    part_table: PartTable = field(kw_only=True)

    @cached_property
    def parts_kernel(self) -> Parts:
        from morphseg.compat.format2._parts import TableParts  # a stem needs none of it

        return TableParts(self.lookup, self.part_table, self.shortest)

    def lemma(self, word: str, spelling: Spelling) -> str:
        """Return the search stem: `strasse` for `Straßen`."""
        return Lexicon.lemma(self, word, spelling)

    def state(self) -> dict[str, Any]:
        arrays = {"stems": self.stem_of, "reasons": self.reasons, "links": self.links, "percents": self.percents}
        rules = {"prefixes": self.prefixes.state(), "suffixes": self.suffixes.state(), "shortest": self.shortest}
        return {"entries": self.entries, **arrays, **rules, "parts": self.part_table.state()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        entries, shortest, parts = state.strings("entries"), state.value("shortest", int), state.part("parts")
        size = len(entries)
        require(len(entries.table) == size, "a word has two stems")
        require(1 <= shortest <= MAX_WORD_LENGTH, "the shortest stem is out of range")
        return cls(
            entries,
            state.array("stems", np.int32, size, high=size - 1),
            state.array("reasons", np.uint8, size, high=Reason.STRIPPED),
            state.array("links", np.int32, size, low=-1, high=size - 1),
            state.array("percents", np.uint8, size, high=100),
            Rules.from_state(state.part("prefixes")),
            Rules.from_state(state.part("suffixes")),
            shortest,
            part_table=PartTable.from_state(parts, size),
        )
