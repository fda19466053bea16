"""The two networks that weigh how a stem is built. They learned in many languages, and hold no word of any.

`python -m weights.compounds` makes the shipped ones.
"""

from functools import cache
from importlib.resources import files
from typing import IO, NamedTuple, Self

from morphseg.files import archive
from morphseg.training.families.network import Network

FILE = "weights.zip"


class CompoundNetworks(NamedTuple):
    splitting: Network  # goes into the model
    deriving: Network  # chooses bases while a lexicon is made

    def write(self, file: IO[bytes]) -> None:
        archive.write(file, {"splitting": self.splitting.state(), "deriving": self.deriving.state()})

    @classmethod
    def read(cls, file: IO[bytes]) -> Self:
        state = archive.read(file, FILE)
        return cls(Network.from_state(state.part("splitting")), Network.from_state(state.part("deriving")))


@cache
def shipped() -> CompoundNetworks:
    with (files(__package__) / FILE).open("rb") as file:
        return CompoundNetworks.read(file)
