"""A trained model, as users see it."""

import dataclasses
import io
import math
import os
import random
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from types import MappingProxyType
from typing import Any

from morphseg import model_file
from morphseg.analysis import Analysis, deferred, respell, texts, whole, with_lemma
from morphseg.core import BATCH, Core
from morphseg.errors import InputError
from morphseg.files import archive
from morphseg.files.paths import FilePath
from morphseg.files.writing import write_binary
from morphseg.text.spelling import MAX_FOLDED
from morphseg.text.words import MAX_WORD_LENGTH

SAMPLED = 32  # the analyses that `sample` draws from


class Model:
    """Segments words. `train` and `load` make one. It is immutable, thread-safe and picklable.

    >>> import morphseg
    >>> counts = {stem + end: 1 for stem in ["talo", "auto", "koulu"] for end in ["", "ssa", "sta", "lla"]}
    >>> model = morphseg.train(counts, engine="baseline")
    >>> model.segment("Talossa")
    Analysis(Talo/stem + ssa/suffix)
    """

    __slots__ = ("__weakref__", "_core")

    def __init__(self, core: Core) -> None:
        self._core = core

    @property
    def engine(self) -> str:
        """The name of the method."""
        return self._core.engine_name

    @property
    def language(self) -> str | None:
        """The language code, which chose the rules that split and fold words."""
        return self._core.spelling.language

    @property
    def settings(self) -> Mapping[str, Any]:
        """The engine's settings, with the automatic ones filled in."""
        return MappingProxyType(dataclasses.asdict(self._core.engine.settings))

    def segment(self, word: str) -> Analysis:
        """Analyse one word. For many, `segment_many` is faster."""
        if not isinstance(word, str):
            raise TypeError(f"segment takes one word as a str, not {type(word).__name__}. For many, call segment_many.")
        if self._core.has_engine:
            return self._analyze_one(word)
        return deferred([word], lambda: [self._analyze_one(word)], self._core.lemma_source)[0]

    def _analyze_one(self, word: str) -> Analysis:
        return self._respell(self._core.analyze_one(self._core.spelling.fold(word)), word)

    def segment_many(self, words: Iterable[str]) -> list[Analysis]:
        """Analyse each word, in order."""
        if isinstance(words, str):
            raise TypeError("segment_many takes a list of words. For one word, call segment.")
        words = list(words)
        results: list[Analysis] = []
        for first in range(0, len(words), BATCH):
            batch = words[first : first + BATCH]
            analyze = partial(self._analyze, batch, self._core.spelling.fold_many(batch))
            results += analyze() if self._core.has_engine else deferred(batch, analyze, self._core.lemma_source)
        return results

    def _analyze(self, words: list[str], folded: list[str]) -> list[Analysis]:
        analyses = self._core.analyze(folded)
        if folded == words:
            return analyses
        return [
            found if word == form else self._respell(found, word) for found, word, form in zip(analyses, words, folded)
        ]

    def nbest(self, word: str, n: int = 5) -> list[tuple[Analysis, float]]:
        """Up to `n` analyses with their costs (negative log probabilities), starting with `segment`'s.

        That one need not be the cheapest; the others follow by rising cost. Where the engine has nothing to
        rank, as for an annotated word or one that its lexicon cannot spell, the one analysis has cost 0.
        """
        if not isinstance(n, int) or n < 1:
            raise InputError(f"n is a number of analyses, such as 5, not {n!r}.")
        folded = self._core.spelling.fold(word)
        if not self._core.asks_engine(folded):
            return [(self.segment(word), 0.0)]
        best: dict[tuple[str, ...], tuple[Analysis, float]] = {}
        for found, cost in self._core.alternatives(folded, n, self._hidden_gaps(word, folded)):
            analysis = self._respell(found, word)
            best.setdefault(tuple(texts(analysis)), (analysis, cost))  # cuts inside an ß fall away
        return list(best.values())

    def sample(self, word: str, *, temperature: float = 1.0, seed: int | random.Random | None = None) -> Analysis:
        """Draw one of the 32 best analyses by its probability. A higher temperature evens the chances."""
        generator = seed if isinstance(seed, random.Random) else random.Random(seed)
        return draw(self.nbest(word, SAMPLED), temperature, generator)

    def _hidden_gaps(self, word: str, folded: str) -> set[int]:
        """The gaps of the folded word at which `_respell` drops a cut, such as that inside the ss of ß."""
        places = self._core.spelling.align(word, folded) if len(word) <= MAX_FOLDED else {}
        return set() if places is None else set(range(len(folded))) - places.keys()

    def _respell(self, analysis: Analysis, word: str) -> Analysis:
        """Return the word's analysis with its lemma, given that of its folded form."""
        folded, spelling, lemma = analysis.word, self._core.spelling, self._core.lemma_source
        if word == folded:
            return with_lemma(analysis, lemma)
        if not 0 < len(folded) <= MAX_WORD_LENGTH or len(word) > MAX_FOLDED:
            return respell(whole(word), word, None, spelling, lemma)
        return respell(analysis, word, spelling.align(word, folded), spelling, lemma)

    def save(self, path: FilePath) -> None:
        """Write the model file. If that fails, a file already at `path` stays whole."""
        with write_binary(path) as file:
            file.write(self.to_bytes())

    def to_bytes(self) -> bytes:
        """The content of the model file."""
        buffer = io.BytesIO()
        model_file.write(buffer, self._core)
        return buffer.getvalue()

    @staticmethod
    def from_bytes(data: bytes) -> "Model":
        """The model whose file has this content. It is the inverse of `to_bytes`."""
        return Model(model_file.read(io.BytesIO(data), "The data"))

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_bytes, (self.to_bytes(),)

    def __deepcopy__(self, memo: object) -> "Model":
        return self

    def __repr__(self) -> str:
        return f"<morphseg.Model {self.engine}, language {self.language}, {len(self._core.vocabulary):,} words>"


def core_of(model: Model) -> Core:
    """The model's internal interface. It is no attribute, since whatever `Model` offers must stay for good."""
    return model._core  # noqa: SLF001


def draft(model: Model) -> Model:
    """Return the model with its engine's cuts alone, which spares learning its lexicon. It saves as the model does."""
    return Model(dataclasses.replace(core_of(model), cuts_at_seams=False))


def draw(candidates: list[tuple[Analysis, float]], temperature: float, generator: random.Random) -> Analysis:
    if not temperature > 0:
        raise InputError(f"The temperature must be above 0, not {temperature}.")
    least = min(cost for _, cost in candidates)
    weights = [math.exp((least - cost) / temperature) for _, cost in candidates]
    return generator.choices(candidates, weights)[0][0]


def read_model(path: FilePath) -> Model:
    """Return the model in this file."""
    with Path(path).open("rb") as file:
        return Model(model_file.read(file, os.fspath(path)))


def is_model_file(path: str) -> bool:
    """Return whether there is such a file, and it starts as a model does."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path raises on long text)
        return False
    with Path(path).open("rb") as file:
        return archive.looks_like(file)
