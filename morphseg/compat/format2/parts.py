"""What a stem is made of: the two members of a compound, or the base of a derived word."""

from typing import Any, NamedTuple

import numpy as np

from morphseg.files.archive import State
from morphseg.text.strings import Array


class PartTable(NamedTuple):
    """Each array has one item for each of the stemmer's entries."""

    fronts: Array  # how far to trust it as a compound's first member, in percent
    backs: Array  # and as its last
    first: Array  # for a stem: that of its first member, or -1
    second: Array  # for a stem: that of its last member, or without a first that of its base, or -1

    def state(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_state(cls, state: State, size: int) -> "PartTable":
        percents = [state.array(name, np.uint8, size, high=100) for name in ("fronts", "backs")]
        stems = [state.array(name, np.int32, size, low=-1, high=size - 1) for name in ("first", "second")]
        return cls(*percents, *stems)
