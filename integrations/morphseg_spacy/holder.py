"""What the component and the tokenizer share: getting a model, saving it, and a cache of its answers."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

import numpy as np
from spacy.attrs import ORTH
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

import morphseg
from morphseg import Analysis, InputError, Model
from morphseg.analysis import respell, whole
from morphseg.model import as_model
from morphseg_spacy.cache import Cache
from morphseg_spacy.extensions import register_extensions

T = TypeVar("T")

_FILE = "model.morphseg"
_MAX_BATCH = 100  # documents
_CACHE_SIZE = 500_000
_DUMMY_TEXT = "x y z "  # what spaCy passes as the examples when it has none


class ModelHolder(Generic[T]):
    def __init__(self, language: str | None) -> None:
        self._language = None if language in ("xx", "mul") else language
        self._hold(None)

    def _hold(self, model: Model | None) -> Self:
        register_extensions()
        self._model = model
        self._cache: Cache[T] = Cache()
        return self

    def _trained(self) -> Model:
        """The model. No attribute is named `model`, since spaCy would take that for a Thinc model."""
        if self._model is None:
            raise InputError(
                "morphseg has no model yet. Call initialize(model=PATH) on it, set `model` in the config's"
                " [initialize] block, or call nlp.initialize with examples to train on."
            )
        return self._model

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        model: Any = None,
        engine: str | None = None,
        annotations: str | Path | None = None,
        settings: dict[str, Any] | None = None,
    ) -> None:
        """Take `model`, a path or a `Model`. Without one, here or from before, train on the examples' texts."""
        options = {"engine": engine, "annotations": annotations}
        options = {key: value for key, value in options.items() if value} | (settings or {})
        if model is not None:
            if options:
                raise InputError("Give either a model, or an engine, annotations and settings to train one.")
            self._hold(as_model(model))
            return
        if self._model and not options:  # `nlp.initialize` was called for the sake of another component
            return
        examples = get_examples() if get_examples else []
        texts = [example.reference.text for example in examples]
        if texts not in ([], [_DUMMY_TEXT]):
            self._hold(morphseg.train(texts, language=self._language, **options))  # type: ignore[arg-type]
        self._trained()

    def _value(self, analysis: Analysis) -> T:
        raise NotImplementedError

    def _value_of(self, analysis: Analysis, vocab: Vocab) -> T:
        word = analysis.word
        if not word.isalpha() and (vocab[word].like_url or vocab[word].like_email):
            analysis = respell(whole(word), word, None, self._language)
        return self._value(analysis)

    def _learn(self, docs: list[Doc]) -> list[list[T]]:
        """The values of each document's tokens, of which some are new."""
        cache = self._cache = self._cache if len(self._cache) <= _CACHE_SIZE else Cache()
        vocab, orths = docs[0].vocab, [doc.to_array(ORTH) for doc in docs]
        new = cache.missing(np.concatenate(orths))
        analyses = self._trained().segment_many([vocab.strings[orth] for orth in new.tolist()])
        cache.put(new, [self._value_of(analysis, vocab) for analysis in analyses])
        return [cache.get(each) or [] for each in orths]

    def _with_values(self, docs: Iterable[Doc], batch_size: int) -> Iterator[tuple[Doc, list[T]]]:
        """Each document with its tokens' values.

        The model is much faster on many words at once, and spaCy on one document at a time. So documents
        are held back only when one has a new word.
        """
        docs = iter(docs)
        for doc in docs:
            values = self._cache.get(doc.to_array(ORTH))
            if values is None:
                batch = [doc, *islice(docs, min(batch_size, _MAX_BATCH) - 1)]
                yield from zip(batch, self._learn(batch))
            else:
                yield doc, values

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self._model.to_bytes() if self._model else b""

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        return self._hold(Model.from_bytes(data) if data else None)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        folder = Path(path)
        folder.mkdir(parents=True, exist_ok=True)
        if self._model:
            self._model.save(folder / _FILE)
        else:  # an empty file, so that a lost model is an error and not an uninitialized pipe
            (folder / _FILE).write_bytes(b"")

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        file = Path(path) / _FILE
        return self._hold(morphseg.load(file) if file.stat().st_size else None)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_cache": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._hold(self._model)
