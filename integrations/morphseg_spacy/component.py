"""The pipeline component."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import starmap
from pathlib import Path
from typing import Any, Self

from spacy.attrs import IDX
from spacy.language import Language
from spacy.tokens import Doc

from morphseg import Analysis, InputError, Model
from morphseg.analysis import role_names, texts
from morphseg_spacy.cache import TokenCache
from morphseg_spacy.extensions import TAGS_KEY, VALUES_KEY, morph_role, register_extensions, word
from morphseg_spacy.initialization import GetExamples, choose_model, language_of, require_model
from morphseg_spacy.lemmas import Lemmatizer, check_storable
from morphseg_spacy.storage import model_from_bytes, model_from_disk, model_to_bytes, model_to_disk

Values = tuple[tuple[str, ...], tuple[str, ...], str]  # a token's morphs, their roles, and its stem


def _values_of(analysis: Analysis) -> Values:
    return tuple(texts(analysis)), role_names(analysis), analysis.stem


class Segmenter:
    """Sets `token._.morphs`, `token._.morph_roles` and `token._.stem`, and `lemma_` if asked."""

    _overrides: Mapping[str, str] | None = None  # a pickle from before this option lacks it

    def __init__(
        self, name: str, language: str | None, *, set_lemma: bool = False, overrides: Mapping[str, str] | None = None
    ) -> None:
        if overrides and not set_lemma:
            raise InputError("overrides change only lemmas. Add set_lemma to the component's config.")
        check_storable(overrides or {})
        self.name = name
        self.set_lemma = set_lemma
        self._overrides = overrides
        self._language = language_of(language)
        self._set_model(None)

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        model: Any = None,
        engine: str | None = None,
        annotations: str | Path | None = None,
        settings: dict[str, Any] | None = None,
    ) -> None:
        """Take `model`, a path or a `Model`. Without one, here or from before, train on the examples' texts."""
        chosen = choose_model(
            get_examples,
            current=self._model,
            given=model,
            language=self._language,
            engine=engine,
            annotations=annotations,
            settings=settings,
        )
        if chosen is not self._model:
            self._set_model(chosen)

    def _set_model(self, model: Model | None) -> None:
        register_extensions()
        self._model = model  # not `model`, which spaCy would take for a Thinc model
        self._cache = TokenCache(model, _values_of)
        # Made now if there are overrides to check, and else when it is first needed
        self._lemmatizer = Lemmatizer(model, self._overrides) if model and self._overrides else None

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 100) -> Iterator[Doc]:
        return starmap(self._annotate, self._cache.look_up(docs, batch_size))

    def _annotate(self, doc: Doc, values: list[Values]) -> Doc:
        values = self._of_morph_tokens(doc) if TAGS_KEY in doc.user_data else values
        doc.user_data[VALUES_KEY] = doc.to_array(IDX).tolist(), values
        if self.set_lemma:
            self._set_lemmas(doc, values)
        return doc

    def _set_lemmas(self, doc: Doc, values: list[Values]) -> None:
        self._lemmatizer = self._lemmatizer or Lemmatizer(require_model(self._model), self._overrides)
        words = [word(token).text for token in doc] if TAGS_KEY in doc.user_data else [token.text for token in doc]
        for token, lemma in zip(doc, self._lemmatizer.lemmas(words, [stem for _, _, stem in values])):
            token.lemma_ = lemma

    def _of_morph_tokens(self, doc: Doc) -> list[Values]:
        """After our tokenizer each token is one morph already, and its stem is its word's."""
        words = require_model(self._model).segment_many([word(token).text for token in doc])
        return [((token.text,), (morph_role(token) or "stem",), found.stem) for token, found in zip(doc, words)]

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return model_to_bytes(self._model)

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        self._set_model(model_from_bytes(data))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        model_to_disk(self._model, Path(path))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        self._set_model(model_from_disk(Path(path)))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_cache": None, "_lemmatizer": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._set_model(self._model)
