"""The interface that every engine implements."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, Self, TypeVar, get_type_hints

import numpy as np

from morphseg.analysis import Analysis, Tagging, texts
from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.settings import make_settings
from morphseg.files.archive import State
from morphseg.roles.tidying import free_gaps, tidy
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings

if TYPE_CHECKING:
    from morphseg.engines.shared.lattice import Cuts
    from morphseg.engines.shared.stems import Paradigm
    from morphseg.lexicon.table import TableLexicon

S = TypeVar("S")


@dataclass(frozen=True)
class TrainingData:
    """What an engine learns from. The annotated words are among the counted ones."""

    corpus: WordCounts
    annotations: Annotations = field(default_factory=dict)
    spelling: Spelling = field(default_factory=Spelling.of)
    seed: int = 0
    lemmas: Mapping[str, str] = field(default_factory=dict)  # for the lexicon: by folded form, as they are written
    # What a ready model knows, for the default engine. The annotations outrank the labelled words.
    labelled: Annotations = field(default_factory=dict)
    lexicon: "TableLexicon | None" = None


class Seams(Protocol):
    """Where the members of compounds meet, in words as an engine sees them."""

    def seams(self, words: Strings) -> Array:
        """Return for each letter whether a member other than the first starts there."""

    def is_compound(self, word: str) -> bool: ...


class Engine(ABC, Generic[S]):
    """A trained method. It sees folded words of 1 to `MAX_WORD_LENGTH` letters, and never changes."""

    uses_annotations: ClassVar[bool] = False
    pools: ClassVar[bool] = False  # whether its `paths` are all meant as answers, not as runners-up
    grid: ClassVar[Mapping[str, str]] = {}  # the values that `morphseg tune` tries by default

    settings: S  # with every automatic value filled in

    @classmethod
    def make_settings(cls, given: Mapping[str, object], name: str) -> S:
        """Check values against the dataclass that annotates `settings`."""
        settings: S = make_settings(get_type_hints(cls)["settings"], given, name)
        return settings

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

    def tag_with_details(self, words: Strings) -> Tagging:
        """`tag`, with whatever else the method knows of each word."""
        return Tagging(self.tag(words))

    def tagging(self, words: Strings) -> Tagging:
        """The method's answer, under the rules that every analysis keeps."""
        found = self.tag_with_details(words)
        return found._replace(tags=tidy(words, found.tags))

    def analyze(self, words: Sequence[str]) -> list[Analysis]:
        packed = Strings.of(words)
        return self.tagging(packed).analyses(words, packed)

    def analyze_one(self, word: str) -> Analysis:
        """`analyze` for one word. An engine overrides this if its kernel can take the word without arrays."""
        return self.analyze([word])[0]

    def label(self, words: Strings, cuts: Array) -> Array:
        """Tags for words whose cuts are given. Engines that use annotations implement it."""
        raise NotImplementedError

    def with_roles_from(self, annotations: Annotations) -> Self:
        """The engine, once it has learned from the annotations' categories, if training has not done that."""
        return self

    def cutting_at(self, seams: Seams | None) -> Self:
        """Return the engine that cuts at these seams. A published method keeps its own cuts."""
        return self

    def trained_morphs(self, words: Sequence[str]) -> list[list[str]]:
        """The morphs that training settled on for annotated words."""
        return list(map(texts, self.analyze(words)))

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        """Rows of tags for the word's best analyses, with their costs in nats, if the method has several."""
        return np.zeros((0, len(word)), np.uint8), []

    def path_analyses(self, word: str, limit: int) -> list[tuple[Analysis, float]]:
        rows, costs = self.paths(word, limit)
        copies = Strings.of([word] * len(rows))
        return [(Analysis(word, tags), cost) for tags, cost in zip(copies.slices(tidy(copies, rows.ravel())), costs)]

    def cost_of(self, word: str, cuts: "Cuts") -> float:
        """The cost of the cheapest path with these cuts, which are those of `tag`.

        An engine overrides this if `tag` can take a path that costs more than the first of `paths`.
        """
        return self.paths(word, 1)[1][0]

    def alternatives(self, word: str, limit: int, hidden: Collection[int] = ()) -> list[tuple[Analysis, float]]:
        """Up to `limit` analyses with distinct cuts, each at the cost of the cheapest path that becomes it.

        The first is that of `analyze`. `hidden` are the gaps at which the caller will drop any cut.
        """
        (first,), others = self.analyze([word]), self.path_analyses(word, limit)
        if not others:
            return [(first, 0.0)]
        tags = self.tag(Strings.of([word]))  # untidied, since the tidied cuts need not be a path
        cuts = {gap: bool(tags[gap]) for gap in free_gaps(word) if gap not in hidden}
        best: dict[tuple[str, ...], tuple[Analysis, float]] = {}
        for analysis, cost in [(first, self.cost_of(word, cuts)), *others]:
            best.setdefault(tuple(texts(analysis)), (analysis, cost))
        return list(best.values())[:limit]

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        """What `auto` gives for the data that it was trained on, for the settings where that depends on the data."""
        return {}

    def facts(self) -> dict[str, float]:
        """Figures about the model, for the user."""
        return {}

    def paradigms(self) -> "list[Paradigm] | None":
        """The paradigms, best supported first, if the method learns them."""
        return None

    def explain(self, word: str) -> list[str]:
        """Lines that say why the word is analysed as it is."""
        return []
