"""The stored scores by which a morph gets its role. `learning/scoring.py` makes them."""

from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.roles import _roles
from morphseg.roles.chain import ALLOWED, LONG, STATES
from morphseg.text.strings import Array, Strings

UNITS = 16  # to a nat. Whole numbers give the same roles on every processor
HIGHEST = 1000  # units
_FORBIDDEN = -1_000_000  # below any allowed path, and far from overflow


class RoleScores(NamedTuple):
    """How well each morph suits each state of `chain.py`, and each state the next. A word gets its best path."""

    morphs: Strings
    scores: Array  # [row, state], with a row for each morph, and then one for each length of any other
    steps: Array  # [from, to]

    @classmethod
    def none(cls) -> Self:
        """Return scores that know no morph and prefer no role."""
        return cls(Strings.of([]), np.zeros((LONG, STATES), np.int16), np.zeros(ALLOWED.shape, np.int16))

    def labeller(self) -> _roles.Labeller:
        """Return the kernel that finds each word's best path."""
        steps = np.where(ALLOWED, self.steps.astype(np.int32), np.int32(_FORBIDDEN))
        return _roles.ChainLabeller(self.morphs.table, self.scores, steps)

    def state(self) -> dict[str, Any]:
        return {"method": "chain", "morphs": self.morphs, "scores": self.scores, "steps": self.steps}

    @classmethod
    def from_state(cls, state: State) -> Self:
        require(state.value("method", str) == "chain", "its roles are from a newer morphseg")
        morphs = state.strings("morphs")
        require(len(morphs.table) == len(morphs), "a morph has two rows of role scores")
        scores = state.array("scores", np.int16, len(morphs) + LONG, STATES, low=-HIGHEST, high=HIGHEST)
        return cls(morphs, scores, state.array("steps", np.int16, *ALLOWED.shape, low=-HIGHEST, high=HIGHEST))
