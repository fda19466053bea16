"""The two networks that weigh a lemma's evidence. They learned in many languages, and hold no word of any.

`python -m weights.lemmas` makes the shipped ones.
"""

from functools import cache
from importlib.resources import files
from typing import IO, NamedTuple, Self

from morphseg.files import archive
from morphseg.training.families.network import Network

FILE = "weights.zip"


class LemmaNetworks(NamedTuple):
    vetting: Network  # judges the listed words while a lexicon is made, with their counts and their relatives
    guessing: Network  # goes into the model, for the words that it meets later

    def write(self, file: IO[bytes]) -> None:
        archive.write(file, {"vetting": self.vetting.state(), "guessing": self.guessing.state()})

    @classmethod
    def read(cls, file: IO[bytes]) -> Self:
        state = archive.read(file, FILE)
        return cls(Network.from_state(state.part("vetting")), Network.from_state(state.part("guessing")))


@cache
def shipped() -> LemmaNetworks:
    with (files(__package__) / FILE).open("rb") as file:
        return LemmaNetworks.read(file)
