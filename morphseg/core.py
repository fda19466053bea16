"""What a model is made of. The rest of the project uses this, and users see only `Model`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from morphseg.analysis import NO_DETAILS, STEM, Analysis, Details, Tagging
from morphseg.counts import WordCounts
from morphseg.engines.base import Engine
from morphseg.text.strings import Array, Strings
from morphseg.text.words import MAX_WORD_LENGTH

BATCH = 20_000  # words between two returns to Python, where Ctrl-C is seen
_CERTAIN = 100  # percent


@dataclass(frozen=True, eq=False)
class Core:
    """All its words are folded."""

    engine_name: str
    engine: Engine[Any]
    language: str | None
    vocabulary: WordCounts
    annotated: Mapping[str, bytes]  # the tags of the annotated words, which overrule the engine

    def tags(self, words: Strings) -> Array:
        """For each letter, the role of the morph that starts there, or 0."""
        return words.in_batches(lambda batch: self._tagging(batch).tags, BATCH)

    def analyze(self, words: Sequence[str]) -> list[Analysis]:
        packed = Strings.of(words)
        return self._tagging(packed).analyses(words, packed)

    def asks_engine(self, word: str) -> bool:
        """Whether the engine decides this word's analysis."""
        return 0 < len(word) <= MAX_WORD_LENGTH and word not in self.annotated

    def _tagging(self, words: Strings) -> Tagging:
        """The one way to a word's tags."""
        return self._as_annotated(words, self._by_engine(words))

    def _by_engine(self, words: Strings) -> Tagging:
        """No engine sees an empty word or an overlong one, which is one stem."""
        fits = (words.lengths > 0) & (words.lengths <= MAX_WORD_LENGTH)
        if fits.all():
            return self.engine.tagging(words)
        chosen = np.flatnonzero(fits)
        found = self.engine.tagging(words.take(chosen))
        tags = np.zeros(len(words.codes), np.uint8)
        tags[words.starts[words.lengths > 0]] = STEM
        tags[words.letters_of(chosen)] = found.tags

        def details() -> Iterable[Details]:
            known = iter(found.details())
            return [next(known) if fit else NO_DETAILS for fit in fits.tolist()]

        return Tagging(tags, details)

    @cached_property
    def annotated_arrays(self) -> tuple[Strings, Array]:
        """`annotated` as packed words and their letters' tags."""
        return Strings.of(self.annotated), np.frombuffer(b"".join(self.annotated.values()), np.uint8)

    def _as_annotated(self, words: Strings, found: Tagging) -> Tagging:
        if not self.annotated:
            return found
        annotated, their_tags = self.annotated_arrays
        ids = annotated.find(words)
        chosen = np.flatnonzero(ids >= 0)
        if not len(chosen):
            return found
        found.tags[words.letters_of(chosen)] = their_tags[annotated.letters_of(ids[chosen])]

        def details() -> Iterable[Details]:
            for at, (id, each) in enumerate(zip(ids.tolist(), found.details())):
                if id >= 0 and each.percents is not None:
                    yield each._replace(percents=bytes(_CERTAIN if tag else 0 for tag in self.annotated[words[at]]))
                else:
                    yield each

        return Tagging(found.tags, details)
