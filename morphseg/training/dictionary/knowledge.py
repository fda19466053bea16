"""What is known of a language beside its dictionary."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from morphseg.training.compounds.learning import NO_GRAMMAR, Grammar


class Knowledge(NamedTuple):
    """What a language's data files say. `languages/data/README.md` describes them."""

    corrections: Mapping[str, str] = {}  # lemmas by form, as they are written
    proclitics: Sequence[tuple[str, str]] = ()  # each with what it leaves behind
    enclitics: Sequence[tuple[str, str]] = ()
    participles: tuple[str, ...] = ()  # their endings
    derivations: Mapping[str, str] = {}  # suffixes that make a new lemma, by the letters that they show in a form
    compounds: Grammar = NO_GRAMMAR
