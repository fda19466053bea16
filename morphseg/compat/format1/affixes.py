"""Format 1's roles, which come from marking each affix as like a prefix, like a suffix, or both."""

from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.compat.format1._affixes import AffixLabeller
from morphseg.files.archive import State
from morphseg.roles._roles import Labeller
from morphseg.text.strings import Array, Strings


class AffixKinds(NamedTuple):
    morphs: Strings
    kinds: Array  # 1 for a prefix, 2 for a suffix, 3 for both
    uses: Array

    def labeller(self) -> Labeller:
        return AffixLabeller(self.morphs.table, self.kinds, self.uses)

    def state(self) -> dict[str, Any]:
        return {"morphs": self.morphs, "kinds": self.kinds, "uses": self.uses}

    @classmethod
    def from_state(cls, state: State) -> Self:
        morphs = state.strings("morphs")
        kinds = state.array("kinds", np.uint8, len(morphs), high=3)
        return cls(morphs, kinds, state.array("uses", np.int64, len(morphs), low=1))
