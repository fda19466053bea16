"""What a lexicon knows of how stems are built. `_split.pyx` applies it."""

from typing import Any, NamedTuple, Self

import numpy as np

from morphseg.files.archive import State, require
from morphseg.lexicon.guesser import MOST_FEATURE, layers_state, read_layers
from morphseg.text.strings import Array, Strings
from morphseg.text.words import MAX_WORD_LENGTH

_OF_A_SIDE = (
    "letters",
    "is a form of its lemma",
    "lemma's commonness",
    "lemma is in the dictionary",
    "lemma's forms",
    "compounds with it",
    "share of the words with it that seem compounds",
    "uses alone, against those inside other words",
)
# What the network sees of a way to read a word, in the kernel's order
FEATURES = (
    "the word stays whole",
    "the word's letters",
    "the word's commonness",
    "the word is in the table, or even the dictionary",
    "language: it has a dictionary",
    "language: it has counts",
    "cost of the link",
    "letters that the first member's lemma has more",
    "letters that rules took off the head",
    "how often a seam lies between these two letters",
    "and in the middle of these four",
    *(f"{side}: {name}" for side in ("first member", "head") for name in _OF_A_SIDE),
)
SIDE_FACTS, LANGUAGE_FACTS = 3, 2  # the last three of a side, and those of the language
SEAM_PLACES = 65521  # a prime. The letters around a cut are hashed to one of them
MOST_LINKS, LONGEST_LINK = 32, 4


class Member(NamedTuple):
    """A compound's member: `arbeits` in `arbeitsvertrag` starts at 0, and has the stem `arbeit`."""

    start: int
    form: str  # the known word that it was read as, or else its stem
    stem: str


class Sides(NamedTuple):
    """The strings that start or end words which seem compounds."""

    strings: Strings
    facts: Array  # [string, fact]

    def state(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_state(cls, state: State) -> Self:
        strings = state.compact_strings("strings")
        return cls(strings, state.array("facts", np.uint8, len(strings), SIDE_FACTS, high=MOST_FEATURE))


class Links(NamedTuple):
    """How a first member differs from its lemma: `arbeits` has a further `s`, and Swedish `skol` lacks an `a`."""

    lost: Strings
    gained: Strings
    costs: Array

    def state(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_state(cls, state: State) -> Self:
        lost, gained = state.strings("lost", shortest=0), state.strings("gained", shortest=0)
        require(len(lost) == len(gained) <= MOST_LINKS, "the links do not match")
        require(lost.join(gained).lengths.max(initial=0) <= LONGEST_LINK, "a link is too long")
        return cls(lost, gained, state.array("costs", np.uint8, len(lost), high=MOST_FEATURE))


class Given(NamedTuple):
    """The members that annotations give to stems. A stem with none stays whole."""

    stems: Strings
    sizes: Array  # how many members each has
    starts: Array  # of each member
    members: Strings  # their stems

    @classmethod
    def of(cls, members: dict[str, list[Member]]) -> Self:
        flat = [member for each in members.values() for member in each]
        sizes, starts = [len(each) for each in members.values()], [member.start for member in flat]
        stems = Strings.of([member.stem for member in flat])
        return cls(Strings.of(members), np.array(sizes, np.uint8), np.array(starts, np.uint8), stems)

    def by_stem(self) -> dict[str, list[Member]]:
        flat = (Member(start, stem, stem) for start, stem in zip(self.starts.tolist(), self.members))
        return {stem: [next(flat) for _ in range(size)] for stem, size in zip(self.stems, self.sizes.tolist())}

    def state(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_state(cls, state: State) -> Self:
        stems, members = state.strings("stems"), state.strings("members")
        sizes = state.array("sizes", np.uint8, len(stems))
        require(sizes.sum(dtype=np.int64) == len(members), "the annotated members do not match their words")
        require(len(stems.table) == len(stems), "a stem has two sets of members")
        return cls(stems, sizes, state.array("starts", np.uint8, len(members), high=MAX_WORD_LENGTH), members)


class Compounds(NamedTuple):
    """The evidence and the network that split a stem into its members, and the bases of derived stems."""

    commonness: Array  # for each entry that is a stem, the log of how far up the list its forms are
    fronts: Sides
    heads: Sides
    seams: Array  # by hashed letters, how often a cut in their middle has a word on each side
    links: Links
    language: Array
    layers: tuple[Array, ...]
    caution: float  # what a split must score more than the whole word
    given: Given
    prefixes: Strings  # what annotations have as such, and never as a member
    suffixes: Strings
    derived: Array  # entries
    bases: Array  # the entry that each of those derives from

    def state(self) -> dict[str, Any]:
        values = self._asdict()
        parts = {name: values[name].state() for name in ("fronts", "heads", "links", "given")}
        layers = layers_state(values.pop("layers"))
        return {**values, **parts, **layers}

    @classmethod
    def from_state(cls, state: State, size: int) -> Self:
        """`size` is the number of the table's entries."""
        derived = state.array("derived", np.int32, None, high=size - 1)
        return cls(
            state.array("commonness", np.uint8, size, high=MOST_FEATURE),
            Sides.from_state(state.part("fronts")),
            Sides.from_state(state.part("heads")),
            state.array("seams", np.uint8, SEAM_PLACES, high=MOST_FEATURE),
            Links.from_state(state.part("links")),
            state.array("language", np.uint8, LANGUAGE_FACTS, high=MOST_FEATURE),
            read_layers(state, len(FEATURES)),
            state.value("caution", float),
            Given.from_state(state.part("given")),
            state.strings("prefixes"),
            state.strings("suffixes"),
            derived,
            state.array("bases", np.int32, len(derived), high=size - 1),
        )
