"""The tokenizer that makes one token of each morph."""

import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, starmap
from pathlib import Path
from typing import Any, Self

import numpy as np
import srsly
from spacy.attrs import NORM, SPACY
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry

from morphseg import Analysis, Model
from morphseg.analysis import tags_of, texts
from morphseg_spacy.cache import TokenCache
from morphseg_spacy.extensions import INSIDE, TAGS_KEY, register_extensions
from morphseg_spacy.initialization import GetExamples, choose_model, language_of
from morphseg_spacy.storage import model_from_bytes, model_from_disk, model_to_bytes, model_to_disk

_MARK_INSIDE = bytes((tag | INSIDE) for tag in range(256))


def _morphs_and_tags(analysis: Analysis) -> tuple[list[str], bytes]:
    tags = tags_of(analysis)
    return texts(analysis), tags[:1] + tags[1:].translate(_MARK_INSIDE)


class MorphTokenizer:
    """Cuts the tokens of the language's own tokenizer, `self.base`. `token._.word` leads back to them."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab
        config = {"tokenizer": nlp.default_config["nlp"]["tokenizer"]}
        self.base: Any = registry.resolve(config)["tokenizer"](nlp)
        self._language = language_of(nlp.lang)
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
        self._cache = TokenCache(model, _morphs_and_tags)

    def __call__(self, text: str) -> Doc:
        return next(self.pipe([text]))

    def pipe(self, texts: Iterable[str], batch_size: int = 100) -> Iterator[Doc]:
        docs = map(self.base, texts)
        if self._model is None:
            # Examples to train on are made with this very tokenizer, so having no model is not an error.
            warnings.warn("morphseg's tokenizer has no model until `initialize`; words stay whole.", stacklevel=2)
            return docs
        return starmap(self._cut, self._cache.look_up(docs, batch_size))

    def _cut(self, words: Doc, values: list[tuple[list[str], bytes]]) -> Doc:
        if not values:
            return words
        spaced, norms = words.to_array([SPACY, NORM]).T
        morphs, tags = zip(*values)
        ends = np.cumsum(np.fromiter(map(len, morphs), np.int64, len(morphs)))
        spaces = np.zeros(ends[-1], bool)
        spaces[ends - 1] = spaced
        doc = Doc(self.vocab, words=list(chain.from_iterable(morphs)), spaces=spaces.tolist())
        kept: Any = np.zeros(len(doc), np.uint64)  # a cut word's morphs get the default norms
        kept[ends - 1] = norms * (np.diff(ends, prepend=0) == 1)
        doc.from_array([NORM], kept)
        data: dict[Any, Any] = doc.user_data
        data[TAGS_KEY] = b"".join([tag + b"\0" if space else tag for tag, space in zip(tags, spaced.tolist())])
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        parts = {"base": self.base.to_bytes(exclude=["vocab"]), "model": model_to_bytes(self._model)}
        return bytes(srsly.msgpack_dumps(parts))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        parts: Any = srsly.msgpack_loads(data)
        self.base.from_bytes(parts["base"], exclude=["vocab"])
        self._set_model(model_from_bytes(parts["model"]))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        if Path(path).is_file():  # spaCy's own tokenizer was saved here before
            Path(path).unlink()
        model_to_disk(self._model, Path(path))
        self.base.to_disk(Path(path) / "base", exclude=["vocab"])

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        self.base.from_disk(Path(path) / "base", exclude=["vocab"])
        self._set_model(model_from_disk(Path(path)))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_cache": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._set_model(self._model)
