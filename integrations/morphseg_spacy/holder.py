"""What the component and the tokenizer share: getting a model, saving it, and a cache of its answers."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

from spacy.attrs import ORTH
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch
from spacy.vocab import Vocab

import morphseg
from morphseg import Analysis, InputError, Model
from morphseg.analysis import respell, whole
from morphseg.model import as_model
from morphseg_spacy.extensions import register_extensions

T = TypeVar("T")

_FILE = "model.morphseg"
_CACHE_SIZE = 500_000
_DUMMY_TEXT = "x y z "  # what spaCy passes as the examples when it has none


class ModelHolder(Generic[T]):
    def __init__(self, language: str | None) -> None:
        self._language = None if language in ("xx", "mul") else language
        self._hold(None)

    def _hold(self, model: Model | None) -> Self:
        register_extensions()
        self._model = model
        self._cache: dict[int, T] = {}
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

    def _look_up(self, orths: list[int], vocab: Vocab) -> list[T]:
        """`_value` of each token's analysis."""
        cache = self._cache
        try:
            return list(map(cache.__getitem__, orths))
        except KeyError:
            if len(cache) > _CACHE_SIZE:
                cache = self._cache = {}
            new = list({orth for orth in orths if orth not in cache})
            for orth, analysis in zip(new, self._trained().segment_many([vocab.strings[orth] for orth in new])):
                word = analysis.word
                if not word.isalpha() and (vocab[orth].like_url or vocab[orth].like_email):
                    analysis = respell(whole(word), word, None, self._language)
                cache[orth] = self._value(analysis)
            return list(map(cache.__getitem__, orths))

    def _prepared(self, docs: Iterable[Doc], batch_size: int) -> Iterator[Doc]:
        """The documents, once their new words are in the cache: the model is much faster on many at once."""
        for batch in minibatch(docs, batch_size):  # type: ignore[no-untyped-call]
            orths = set().union(*(doc.to_array(ORTH).tolist() for doc in batch))
            self._look_up(list(orths), batch[0].vocab)
            yield from batch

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
        return {**self.__dict__, "_cache": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        register_extensions()
