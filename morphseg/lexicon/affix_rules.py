"""Rules that strip a prefix or a suffix from a word that the table lacks."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.lexicon import _apply
from morphseg.text.strings import Array, Strings


@dataclass(frozen=True)
class Rules:
    """Endings or beginnings, each with how many of its outer letters to strip.

    The longest one that is shorter than the word holds. A rule that strips nothing is an exception to a shorter one.
    """

    affixes: Strings
    strips: Array

    def applied(self, shortest: int, at_end: bool) -> _apply.Affixes:
        """A word loses nothing if fewer than `shortest` letters would be left."""
        return _apply.Affixes(self, shortest, at_end)

    def state(self) -> dict[str, Any]:
        return {"affixes": self.affixes, "strips": self.strips}

    @classmethod
    def from_state(cls, state: State) -> Self:
        affixes = state.strings("affixes")
        strips = state.array("strips", np.uint8, len(affixes))
        require(len(affixes.table) == len(affixes), "an affix has two rules")
        require((strips <= affixes.lengths).all(), "a rule strips more than it matches")
        return cls(affixes, strips)
