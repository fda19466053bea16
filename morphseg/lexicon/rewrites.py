"""Rules that turn one end of a form into that of its lemma."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.text.strings import Array, Strings, offsets_of

COST_UNITS = 12  # to a nat
MOST_COST = 109  # `_guess.pyx` keeps the next for what no rule offers


@dataclass(frozen=True, eq=False)
class Rewrites:
    """Word endings or beginnings, each with its options: `-ies` may lose three letters and gain `y`, or lose one."""

    contexts: Strings
    offsets: Array  # of each context's options in the three arrays below
    strips: Array  # how many letters an option takes off
    adds: Array  # the number in `added` of what it puts in their place
    costs: Array  # its negative log probability, in `COST_UNITS`
    added: Strings

    @classmethod
    def listed(cls, pairs: Iterable[tuple[str, str]]) -> Self:
        """Return rules that replace each whole context at no cost, as `("'s", "")` does."""
        ordered = sorted(set(pairs))
        old = Strings.of([each for each, _ in ordered])
        contexts, owners = old.distinct()
        added, adds = Strings.of([each for _, each in ordered]).distinct()
        offsets = offsets_of(np.bincount(owners, minlength=len(contexts))).astype(np.int32)
        strips, costs = old.lengths.astype(np.uint8), np.zeros(len(ordered), np.uint8)
        return cls(contexts, offsets, strips, adds.astype(np.int32), costs, added)

    def __contains__(self, context: str) -> bool:
        return bool(self.contexts.find(Strings.of([context]))[0] >= 0)

    def state(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_state(cls, state: State) -> Self:
        contexts, added = state.strings("contexts"), state.strings("added", shortest=0)
        strips = state.array("strips", np.uint8, None)
        offsets = state.array("offsets", np.int32, len(contexts) + 1, high=len(strips))
        require(len(contexts.table) == len(contexts), "an ending has two sets of rules")
        adds = state.array("adds", np.int32, len(strips), high=len(added) - 1)
        return cls(contexts, offsets, strips, adds, state.array("costs", np.uint8, len(strips), high=MOST_COST), added)
