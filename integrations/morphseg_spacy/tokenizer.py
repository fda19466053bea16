"""The tokenizer that makes one token of each morph."""

import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice, starmap
from pathlib import Path
from typing import Any, Self

import numpy as np
import srsly
from spacy.attrs import NORM, SPACY
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example, validate_examples

from morphseg import Model
from morphseg_spacy.cache import WordCache
from morphseg_spacy.extensions import register_extensions
from morphseg_spacy.initialization import GetExamples, choose_model, language_of
from morphseg_spacy.records import Values, write_record
from morphseg_spacy.storage import model_from_bytes, model_from_disk, model_to_bytes, model_to_disk
from morphseg_spacy.tokenizer_config import REFUSED_BY_SPACY, declare_in_saving_pipeline, default_tokenizer
from morphseg_spacy.words import TOKENIZER

_CHECKED_EXAMPLES = 100  # for heads


def _aligned_heads(doc: Doc, gold: Doc) -> list[int | None]:
    example: Any = Example(doc, gold)
    return example.get_aligned_parse(projectivize=False)[0]


class MorphTokenizer:
    """Cuts the tokens of the language's own tokenizer, `self.base`. `token._.word` leads back to them."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab
        self.base: Any = default_tokenizer(nlp)
        self._language = language_of(nlp.lang)
        self._set_model(None)

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        model: Any = None,
        corpus: Any = None,
        pretrained: str | None = None,
        engine: str | None = None,
        annotations: str | Path | None = None,
        settings: dict[str, Any] | None = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = "default",
    ) -> None:
        """Take `model`, a path or a `Model`. Without one, here or from before, train on `corpus` or the examples.

        The last two arguments are for the Chinese tokenizer, whose default config always passes them.
        """
        if self._language == "zh" and hasattr(self.base, "initialize"):
            self.base.initialize(get_examples, nlp=nlp, pkuseg_model=pkuseg_model, pkuseg_user_dict=pkuseg_user_dict)
        chosen = choose_model(
            get_examples,
            current=self._model,
            given=model,
            corpus=corpus,
            nlp=nlp,
            language=self._language,
            pretrained=pretrained,
            engine=engine,
            annotations=annotations,
            settings=settings,
        )
        if chosen is not self._model:
            self._set_model(chosen)
        if get_examples:
            self._warn_of_lost_heads(islice(get_examples(), _CHECKED_EXAMPLES))

    def _warn_of_lost_heads(self, examples: Iterable[Example]) -> None:
        """spaCy gives a token its gold head only if both are gold tokens too."""
        parsed = [example.reference for example in examples if example.reference.has_annotation("DEP")]
        heads = [head for gold in parsed for head in _aligned_heads(self(gold.text), gold)]
        heads_of_words = [head for gold in parsed for head in _aligned_heads(self.base(gold.text), gold)]
        if heads.count(None) > heads_of_words.count(None):
            warnings.warn(
                f"morphseg's tokenizer leaves {heads.count(None)} of {len(heads)} tokens in the first examples without"
                " a head, since it cuts the gold tokens. A parser learns nothing from those. Annotate morphs, or use"
                " spaCy's tokenizer and the morphseg component.",
                stacklevel=3,
            )

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        """`token_acc`, `token_p`, `token_r` and `token_f` against the gold tokens, as spaCy's tokenizer gives them."""
        examples = list(examples)
        validate_examples(examples, "MorphTokenizer.score")
        return Scorer.score_tokenization(examples)

    def _set_model(self, model: Model | None) -> None:
        register_extensions()
        self._model = model  # not `model`, which spaCy would take for a Thinc model
        self.cache = WordCache(model)
        if model:
            self.vocab.cfg[TOKENIZER] = self

    def __call__(self, text: str) -> Doc:
        return next(self.pipe([text]))

    def pipe(self, texts: Iterable[str], batch_size: int = 100) -> Iterator[Doc]:
        docs = map(self.base, texts)
        if self._model is None:
            # Examples to train on are made with this very tokenizer, so having no model is not an error.
            warnings.warn("morphseg's tokenizer has no model until `initialize`; words stay whole.", stacklevel=2)
            return docs
        return starmap(self._cut, self.cache.look_up(docs, batch_size))

    def _cut(self, words: Doc, starts: bytes, values: list[Values]) -> Doc:
        if not values:
            return words
        spaced, norms = words.to_array([SPACY, NORM]).T
        morphs, _, _ = zip(*values)
        ends = np.cumsum(np.fromiter(map(len, morphs), np.int64, len(morphs)))
        spaces = np.zeros(ends[-1], bool)
        spaces[ends - 1] = spaced
        doc = Doc(self.vocab, words=list(chain.from_iterable(morphs)), spaces=spaces.tolist())
        kept: Any = np.zeros(len(doc), np.uint64)  # a cut word's morphs get the default norms
        kept[ends - 1] = norms * (np.diff(ends, prepend=0) == 1)
        doc.from_array([NORM], kept)
        write_record(doc, starts, values, cut=True)
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        declare_in_saving_pipeline(self)
        parts = {"base": self.base.to_bytes(exclude=["vocab"]), "model": model_to_bytes(self._model)}
        return bytes(srsly.msgpack_dumps(parts | REFUSED_BY_SPACY))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        parts: Any = srsly.msgpack_loads(data)
        self.base.from_bytes(parts["base"], exclude=["vocab"])
        self._set_model(model_from_bytes(parts["model"]))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        declare_in_saving_pipeline(self)
        if Path(path).is_file():  # spaCy's own tokenizer was saved here before
            Path(path).unlink()
        model_to_disk(self._model, Path(path))
        self.base.to_disk(Path(path) / "base", exclude=["vocab"])

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        self.base.from_disk(Path(path) / "base", exclude=["vocab"])
        self._set_model(model_from_disk(Path(path)))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "cache": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._set_model(self._model)
