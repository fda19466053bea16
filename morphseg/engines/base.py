"""The interface that every engine implements."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from morphseg.analysis import Analysis
from morphseg.counts import WordCounts
from morphseg.engines.roles import tidy
from morphseg.formats.annotations import Annotations
from morphseg.formats.archive import State
from morphseg.strings import Array, Strings

S = TypeVar("S")


@dataclass(frozen=True)
class TrainingData:
    """What an engine learns from. The annotated words are among the counted ones."""

    corpus: WordCounts
    annotations: Annotations = field(default_factory=dict)
    language: str | None = None
    seed: int = 0


class Paradigm(NamedTuple):
    """Suffixes that attach to the same stems, with the number of those stems and some examples."""

    suffixes: tuple[str, ...]
    support: int
    stems: tuple[str, ...]


class Engine(ABC, Generic[S]):
    """A trained method. It sees folded words of 1 to `MAX_WORD_LENGTH` letters, and never changes."""

    Settings: ClassVar[type[Any]]
    uses_annotations: ClassVar[bool] = False

    settings: S  # with every automatic value filled in

    @classmethod
    @abstractmethod
    def train(cls, data: TrainingData, settings: S) -> Self: ...

    @abstractmethod
    def tag(self, words: Strings) -> Array:
        """One uint8 a letter: the role of the morph that starts there (see `analysis.py`), or 0."""

    @abstractmethod
    def state(self) -> dict[str, Any]:
        """What was learned, as JSON values, arrays, `Strings` and mappings of those."""

    @classmethod
    @abstractmethod
    def from_state(cls, state: State, settings: S) -> Self:
        """The inverse of `state`. It must check whatever a kernel uses as an index."""

    def analyze(self, words: Sequence[str]) -> list[Analysis]:
        packed = Strings.of(words)
        return list(map(Analysis, words, packed.slices(tidy(packed, self.tag(packed)))))

    def label(self, words: Strings, cuts: Array) -> Array:
        """Tags for words whose cuts are given. Engines that use annotations implement it."""
        raise NotImplementedError

    def alternatives(self, word: str, limit: int) -> list[tuple[Analysis, float]]:
        """Up to `limit` analyses, the best first, each with its cost in nats."""
        return [(self.analyze([word])[0], 0.0)]

    def facts(self) -> dict[str, float]:
        """Figures about the model, for the user."""
        return {}

    def paradigms(self) -> list[Paradigm] | None:
        """The paradigms, best supported first, if the method learns them."""
        return None

    def explain(self, word: str) -> list[str]:
        """Lines that say why the word is analysed as it is."""
        return []
