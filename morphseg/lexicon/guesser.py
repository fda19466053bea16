"""What a lexicon learned from its dictionary about the words that neither has. `_guess.pyx` applies it."""

from enum import IntEnum
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.lexicon.rewrites import Rewrites
from morphseg.text.strings import Array

# What the network sees of a candidate lemma, in the kernel's order
FEATURES = (
    "it is the word itself",
    "cost of the ending's rewrite",
    "cost of the beginning's rewrite",
    "a clitic came off",
    "letters that the ending's rule saw",
    "it is a dictionary's lemma",
    "it is a lemma that was guessed for the word list",
    "the rules led to one of its forms",
    "how common its forms are",
    "letters of the head that gave it",
    "how common that head is",
    "letters before the head, if they are a word",
    "its letters",
    "letters fewer than the word",
    "cost of a lemma that ends as it does",
    "cost of a lemma that ends as the word does",
    "language: how much of the word list the dictionary has",
    "how cheaply any rule reaches a dictionary's lemma",
)
HIDDEN = (24, 8)
MOST_FEATURE = 127
_MAX_WEIGHT = 1000
_SIDES = ("endings", "beginnings", "enclitics", "proclitics")


def layer_shapes(features: int) -> list[tuple[int, int]]:
    """Return the shapes of a network that a model holds. A layer has a row for each input, and one of biases."""
    return [(inputs + 1, outputs) for inputs, outputs in pairwise([features, *HIDDEN, 1])]


def layers_state(layers: tuple[Array, ...]) -> dict[str, Array]:
    return {f"layer{at}": layer for at, layer in enumerate(layers)}


def read_layers(state: State, features: int) -> tuple[Array, ...]:
    return tuple(
        state.array(f"layer{at}", np.float32, *shape, low=-_MAX_WEIGHT, high=_MAX_WEIGHT)
        for at, shape in enumerate(layer_shapes(features))
    )


class Standing(IntEnum):
    """How far an entry counts as evidence for other words. Model files hold these numbers."""

    HIDDEN = 0  # a rare form, listed only because the rules would miss it
    LISTED_WORD = 1
    DICTIONARY_WORD = 2


class Guesser(NamedTuple):
    """The rules that offer lemmas for an unknown word, and the network that chooses among them."""

    endings: Rewrites
    beginnings: Rewrites
    enclitics: Rewrites
    proclitics: Rewrites
    standing: Array  # of each entry
    commonness: Array  # for each entry that is a lemma, the log of its forms' count
    coverage: int  # in a thick dictionary, an unknown word is more often a name
    layers: tuple[Array, ...]

    def state(self) -> dict[str, Any]:
        sides = {name: getattr(self, name).state() for name in _SIDES}
        layers = layers_state(self.layers)
        return {**sides, "standing": self.standing, "commonness": self.commonness, "coverage": self.coverage, **layers}

    @classmethod
    def from_state(cls, state: State, size: int) -> Self:
        """`size` is the number of the table's entries."""
        endings, beginnings, enclitics, proclitics = (Rewrites.from_state(state.part(name)) for name in _SIDES)
        coverage = state.value("coverage", int)
        require(0 <= coverage <= MOST_FEATURE, "the dictionary's coverage is out of range")
        layers = read_layers(state, len(FEATURES))
        standing = state.array("standing", np.uint8, size, high=max(Standing))
        commonness = state.array("commonness", np.uint8, size, high=MOST_FEATURE)
        return cls(endings, beginnings, enclitics, proclitics, standing, commonness, coverage, layers)
