"""A trained model, and its file."""

import dataclasses
import io
import math
import os
import random
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import IO, Any

import numpy as np

from morphseg.analysis import LINK, Analysis, respell, texts, whole
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES, engine_class
from morphseg.engines.base import Engine
from morphseg.errors import InputError
from morphseg.formats import archive
from morphseg.formats.files import FilePath, write_binary
from morphseg.strings import Strings
from morphseg.words import MAX_WORD_LENGTH, align, fold_many, language_code

SAMPLED = 32
_BATCH = 20_000  # words between two returns to Python, where Ctrl-C is seen


class Model:
    """Segments words. `train` and `load` make one. It is immutable, thread-safe and picklable.

    >>> import morphseg
    >>> counts = {stem + end: 1 for stem in ["talo", "auto", "koulu"] for end in ["", "ssa", "sta", "lla"]}
    >>> model = morphseg.train(counts, engine="baseline")
    >>> model.segment("Talossa")
    Analysis(Talo/stem + ssa/suffix)
    """

    __slots__ = ("__weakref__", "_annotated", "_engine", "_language", "_name", "_vocabulary")

    def __init__(
        self,
        name: str,
        engine: Engine[Any],
        language: str | None,
        vocabulary: WordCounts,
        annotated: Mapping[str, bytes],
    ) -> None:
        self._name, self._engine, self._language = name, engine, language
        self._vocabulary = vocabulary
        self._annotated = annotated  # the tags of the annotated words, which overrule the engine

    @property
    def engine(self) -> str:
        """The name of the method."""
        return self._name

    @property
    def language(self) -> str | None:
        """The language code, which decides how case is folded."""
        return self._language

    @property
    def settings(self) -> Mapping[str, Any]:
        """The engine's settings, with the automatic ones filled in."""
        return MappingProxyType(dataclasses.asdict(self._engine.settings))

    def segment(self, word: str) -> Analysis:
        """Analyse one word. For many, `segment_many` is much faster."""
        return self.segment_many([word])[0]

    def segment_many(self, words: Iterable[str]) -> list[Analysis]:
        """Analyse each word, in order."""
        if isinstance(words, str):
            raise TypeError("segment_many takes a list of words. For one word, call segment.")
        words = list(words)
        results: list[Analysis] = []
        for first in range(0, len(words), _BATCH):
            batch = words[first : first + _BATCH]
            folded = fold_many(batch, self._language)
            analyses = self._analyze(folded)
            if folded != batch:
                analyses = list(map(self._respell, analyses, batch))
            results += analyses
        return results

    def nbest(self, word: str, n: int = 5) -> list[tuple[Analysis, float]]:
        """Up to `n` analyses with their costs (negative log probabilities), starting with `segment`'s.

        An engine that has only one analysis gives it at cost 0, and so does any for an annotated word.
        """
        if not isinstance(n, int) or n < 1:
            raise InputError(f"n is a number of analyses, such as 5, not {n!r}.")
        (folded,) = fold_many([word], self._language)
        if not _fits(folded) or folded in self._annotated:
            return [(self.segment(word), 0.0)]
        best: dict[tuple[str, ...], tuple[Analysis, float]] = {}
        for found, cost in self._engine.alternatives(folded, n):
            analysis = self._respell(found, word)
            best.setdefault(tuple(texts(analysis)), (analysis, cost))  # cuts inside an ß fall away
        return list(best.values())

    def sample(self, word: str, *, temperature: float = 1.0, seed: int | random.Random | None = None) -> Analysis:
        """Draw one of the 32 best analyses by its probability. A higher temperature evens the chances."""
        generator = seed if isinstance(seed, random.Random) else random.Random(seed)
        return draw(self.nbest(word, SAMPLED), temperature, generator)

    def _analyze(self, folded: list[str]) -> list[Analysis]:
        """The analyses of folded words."""
        if all(folded) and max(map(len, folded), default=0) <= MAX_WORD_LENGTH:
            analyses = self._engine.analyze(folded)
        else:
            found = iter(self._engine.analyze([word for word in folded if _fits(word)]))
            analyses = [next(found) if _fits(word) else whole(word) for word in folded]
        if not self._annotated.keys().isdisjoint(folded):
            for at, word in enumerate(folded):
                if word in self._annotated:
                    analyses[at] = _as_annotated(analyses[at], self._annotated[word])
        return analyses

    def _respell(self, analysis: Analysis, word: str) -> Analysis:
        folded = analysis.word
        if word == folded:
            return analysis
        if not _fits(folded) or len(word) > 4 * MAX_WORD_LENGTH:
            return respell(whole(word), word, None, self._language)
        return respell(analysis, word, align(word, folded, self._language), self._language)

    def save(self, path: FilePath) -> None:
        """Write the model file. If that fails, a file already at `path` stays whole."""
        with write_binary(path) as file:
            file.write(self.to_bytes())

    def to_bytes(self) -> bytes:
        """The content of the model file."""
        tags = np.frombuffer(b"".join(self._annotated.values()), np.uint8)
        state = {
            "engine": self._name,
            "language": self._language,
            "settings": dict(self.settings),
            "vocabulary": self._vocabulary.state(),
            "annotated": {"words": Strings.of(self._annotated), "tags": tags},
            "learned": self._engine.state(),
        }
        buffer = io.BytesIO()
        archive.write(buffer, state)
        return buffer.getvalue()

    @staticmethod
    def from_bytes(data: bytes) -> "Model":
        """The inverse of `to_bytes`."""
        return _read(io.BytesIO(data), "The data")

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_bytes, (self.to_bytes(),)

    def __deepcopy__(self, memo: object) -> "Model":
        return self

    def __repr__(self) -> str:
        return f"<morphseg.Model {self._name}, language {self._language}, {len(self._vocabulary):,} words>"


def draw(candidates: list[tuple[Analysis, float]], temperature: float, generator: random.Random) -> Analysis:
    if not temperature > 0:
        raise InputError(f"The temperature must be above 0, not {temperature}.")
    weights = [math.exp((candidates[0][1] - cost) / temperature) for _, cost in candidates]
    return generator.choices(candidates, weights)[0][0]


def _fits(folded: str) -> bool:
    return 0 < len(folded) <= MAX_WORD_LENGTH


def _as_annotated(analysis: Analysis, tags: bytes) -> Analysis:
    details = analysis._details
    if details.percents is not None:
        details = details._replace(percents=bytes(100 if tag else 0 for tag in tags))
    return Analysis(analysis.word, tags, details)


def _from_state(state: archive.State) -> Model:
    name = state.value("engine", str)
    archive.require(name in ENGINES, f"its engine {name!r} is unknown, or from a newer morphseg")
    cls = engine_class(name)
    language = None if state.values.get("language") is None else state.value("language", str)
    try:
        settings = cls.make_settings(state.value("settings", dict), name)
        language = language_code(language)
    except InputError as error:
        raise archive.DamagedError(str(error)) from error
    words = state.part("annotated").strings("words")
    tags = state.part("annotated").array("tags", np.uint8, len(words.codes), high=LINK)
    archive.require(tags[words.starts].all(), "an annotated word has no first morph")
    vocabulary = WordCounts.from_state(state.part("vocabulary"))
    archive.require(len(vocabulary), "it has no words")
    engine = cls.from_state(state.part("learned"), settings)
    return Model(name, engine, language, vocabulary, dict(zip(words, words.slices(tags))))


def _read(file: IO[bytes], name: str) -> Model:
    try:
        return _from_state(archive.read(file, name))
    except (archive.DamagedError, UnicodeError) as error:
        raise InputError(f"{name} is a damaged model ({error}). Copy it again, or train it again.") from None


def load(path: FilePath) -> Model:
    """Read a model file. No code in the file is ever run."""
    with Path(path).open("rb") as file:
        return _read(file, os.fspath(path))


def as_model(model: Model | FilePath) -> Model:
    """A model, given as itself or as its file."""
    return model if isinstance(model, Model) else load(model)
