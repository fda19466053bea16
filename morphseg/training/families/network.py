"""The small networks that learned in other languages how far to trust each kind of evidence.

`python -m weights.stemmer` makes the shipped ones. Models do not need them once they are trained.
"""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import IO, Any, NamedTuple

import numpy as np

from morphseg.files import archive
from morphseg.text.strings import Array
from morphseg.training.families import _network

FILE = "weights.zip"
HIDDEN = (48, 16)
_SCALE = 12  # a column holds its values times this, as bytes
SPREAD = 4  # a value from 0 to 1 times this fills more of a column
_CHUNK = 200_000  # items between two returns to Python, where Ctrl-C is seen
_MAX_WEIGHT = 1000

Features = Iterable[tuple[str, Array]]  # each a name, and a column from `as_column`


def as_column(values: Array | float) -> Array:
    """Return values from about -10 to 10 as scaled bytes, which take a quarter of the memory of floats."""
    scaled = np.multiply(values, _SCALE, dtype=np.float32)
    return np.clip(np.rint(scaled), -127, 127).astype(np.int8)


class Evidence(NamedTuple):
    """A table of features. `columns[feature, item]` is a byte, and an item is a pair or a word."""

    names: tuple[str, ...]
    columns: Array

    @classmethod
    def of(cls, features: Features, size: int) -> "Evidence":
        """Return the table of these features for `size` items. A single value is repeated for all of them."""
        names, data = [], bytearray()  # it grows in place, where stacking would copy
        for name, column in features:
            names.append(name)
            data += np.ascontiguousarray(np.broadcast_to(column, size)).data
        return cls(tuple(names), np.frombuffer(data, np.int8).reshape(len(names), size))


class Network(NamedTuple):
    """A feed-forward network, with the names of the features that it reads."""

    names: tuple[str, ...]
    layers: tuple[Array, ...]

    def scores(self, evidence: Evidence) -> Array:
        """Return each item's log odds."""
        archive.require(evidence.names == self.names, f"{FILE} is for other features: make it again")
        size = evidence.columns.shape[1]
        scores = np.zeros(size, np.float32)
        for start in range(0, size, _CHUNK):
            end = min(start + _CHUNK, size)
            scores[start:end] = _network.predict(evidence.columns, start, end, *self.layers)
        return scores

    def state(self) -> dict[str, Any]:
        return {"features": list(self.names), **{f"layer{at}": layer for at, layer in enumerate(self.layers)}}

    @classmethod
    def from_state(cls, state: archive.State) -> "Network":
        layers = (
            state.array(f"layer{at}", np.float32, None, None, low=-_MAX_WEIGHT, high=_MAX_WEIGHT)
            for at in range(len(HIDDEN) + 1)
        )
        return cls(tuple(state.value("features", list)), tuple(layers))


class Networks(NamedTuple):
    """The two networks that the stemmer's training uses."""

    pairs: Network  # are these two forms of one word?
    names: Network  # is this its family's base form?

    def write(self, file: IO[bytes]) -> None:
        archive.write(file, {"pairs": self.pairs.state(), "names": self.names.state()})

    @classmethod
    def read(cls, file: IO[bytes]) -> "Networks":
        state = archive.read(file, FILE)
        return cls(Network.from_state(state.part("pairs")), Network.from_state(state.part("names")))


@cache
def shipped() -> Networks:
    """Return the networks that come with the package."""
    with (files(__package__) / FILE).open("rb") as file:
        return Networks.read(file)
