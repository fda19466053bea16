"""The pipeline component."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import starmap
from pathlib import Path
from typing import Any, Self

from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from morphseg import InputError, Model
from morphseg.model import core_of
from morphseg_spacy.cache import WordCache
from morphseg_spacy.extensions import morph_role, register_extensions, stem, word
from morphseg_spacy.initialization import GetExamples, choose_model, language_of, require_model
from morphseg_spacy.lemmas import Lemmatizer, check_storable
from morphseg_spacy.records import Values, Word, record_keys, replace_records, write_record
from morphseg_spacy.storage import model_from_bytes, model_from_disk, model_to_bytes, model_to_disk
from morphseg_spacy.words import COMPONENT, TOKENIZER, forget_words, words_of, words_under


def _text_to_lemmatize(token: Token) -> str:
    """A morph token, or an affix that was split off, has the lemma of its word."""
    words = words_under(token)
    if len(words) == 1 and (words[0].cut or morph_role(token) != "stem"):
        return words[0].text
    return word(token).text


class Segmenter:
    """Sets `token._.morphs`, `token._.morph_roles` and `token._.stem`, and `lemma_` if asked."""

    # A pickle from release 1.0 lacks these.
    _overrides: Mapping[str, str] | None = None
    _vocab: Vocab | None = None

    def __init__(
        self,
        name: str,
        language: str | None,
        *,
        set_lemma: bool = False,
        overrides: Mapping[str, str] | None = None,
        vocab: Vocab | None = None,
    ) -> None:
        if overrides and not set_lemma:
            raise InputError("overrides change only lemmas. Add set_lemma to the component's config.")
        check_storable(overrides or {})
        self.name = name
        self.set_lemma = set_lemma
        self._overrides = overrides
        self._vocab = vocab
        self._language = language_of(language)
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
    ) -> None:
        """Take `model`, a path, a code or a `Model`. Without one, now or before, train on `corpus` or the examples."""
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

    def _set_model(self, model: Model | None) -> None:
        register_extensions()
        self._model = model  # not `model`, which spaCy would take for a Thinc model
        self._cache = WordCache(model)
        if model and self._vocab is not None:  # now, since with `n_process` this process sees no document
            self._vocab.cfg[COMPONENT] = self._cache
        # Made now if there are overrides to check, and else when it is first needed
        self._lemmatizer = Lemmatizer(model, self._overrides) if model and self._overrides else None

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 100) -> Iterator[Doc]:
        return starmap(self._annotate, self._cache.look_up(docs, batch_size))

    def _annotate(self, doc: Doc, starts: bytes, values: list[Values]) -> Doc:
        doc.vocab.cfg[COMPONENT] = self._cache
        tokens_are_words = TOKENIZER not in doc.vocab.cfg and not record_keys(doc)
        if tokens_are_words:
            write_record(doc, starts, values, cut=False)
        else:
            replace_records(doc, self._analyze_again(words_of(doc), doc.vocab))
        forget_words(doc)
        if self.set_lemma and tokens_are_words:
            self._set_lemmas(doc, [token.text for token in doc], [written for _, _, written in values])
        elif self.set_lemma:
            self._set_lemmas(doc, list(map(_text_to_lemmatize, doc)), list(map(stem, doc)))
        return doc

    def _analyze_again(self, words: list[Word], vocab: Vocab) -> list[Word]:
        """A word that the tokenizer cut keeps its morphs, which are tokens, and takes only our stem."""
        model, again = require_model(self._model), []
        for each, values in zip(words, self._cache.of_texts([each.text for each in words], vocab)):
            if each.cut:
                stems_addresses = not core_of(model).keeps_addresses and not each.text.isalpha()
                values = (*each.values[:2], model.segment(each.text).stem if stems_addresses else values[2])
            again.append(each._replace(values=values))
        return again

    def _set_lemmas(self, doc: Doc, texts: list[str], written_stems: list[str]) -> None:
        self._lemmatizer = self._lemmatizer or Lemmatizer(require_model(self._model), self._overrides)
        for token, lemma in zip(doc, self._lemmatizer.lemmas(texts, written_stems)):
            token.lemma_ = lemma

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
