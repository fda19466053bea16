"""Which model a pipe's `initialize` arrives at."""

import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import DocBin
from spacy.training import Example
from spacy.vocab import Vocab

import morphseg
from morphseg import InputError, Model
from morphseg.api.loading import as_model

GetExamples = Callable[[], Iterable[Example]]

_DUMMY_TEXT = "x y z "  # what spaCy passes as the examples when it has none
_STREAM_SAMPLE = 100  # the examples that `spacy train` passes when max_epochs is -1
_MULTILINGUAL = ("xx", "mul")


def language_of(code: str | None) -> str | None:
    """Our language for spaCy's code."""
    return None if code in _MULTILINGUAL else code


def require_model(model: Model | None) -> Model:
    if model is None:
        raise InputError(
            "morphseg has no model yet. Call initialize(model=PATH) on it, set `model` in the config's"
            " [initialize] block, or give it a `corpus` or examples to train on."
        )
    return model


def choose_model(
    get_examples: GetExamples | None,
    *,
    current: Model | None,
    given: Model | str | Path | None,
    corpus: Any,
    nlp: Language | None,
    language: str | None,
    pretrained: str | None,
    engine: str | None,
    annotations: str | Path | None,
    settings: dict[str, Any] | None,
) -> Model:
    """The given model, else the current one unless training is asked for, else one trained on corpus or examples."""
    named = {"pretrained": pretrained, "engine": engine, "annotations": annotations}
    options: dict[str, Any] = {key: value for key, value in named.items() if value} | (settings or {})
    if given is not None:
        if options or corpus is not None:
            raise InputError("Give either a model, or a corpus, an engine, annotations and settings to train one.")
        return as_model(given)
    if corpus is not None:
        return morphseg.train(_source_of(corpus, nlp), language=language, **options)
    if current and not options:  # `nlp.initialize` was called for the sake of another component
        return current
    texts = [example.reference.text for example in get_examples()] if get_examples else []
    if texts in ([], [_DUMMY_TEXT]):
        return morphseg.train([], language=language, **options) if pretrained else require_model(current)
    if len(texts) <= _STREAM_SAMPLE:
        warnings.warn(
            f"morphseg is learning its model from only {len(texts)} of the examples' texts. With max_epochs = -1,"
            f" spaCy passes just the first {_STREAM_SAMPLE}. Set `corpus` or `model` in the [initialize] block.",
            stacklevel=3,
        )
    return morphseg.train(texts, language=language, **options)


def _source_of(corpus: Any, nlp: Language | None) -> Any:
    """What `morphseg.train` can read, of a corpus that may be in one of spaCy's own forms."""
    if callable(corpus):  # one of spaCy's readers
        if nlp is None:
            raise InputError("A corpus reader needs the pipeline. Call initialize(nlp=nlp, corpus=...).")
        return (example.reference.text for example in corpus(nlp))
    if isinstance(corpus, str | Path):
        path = Path(corpus)
        files = [path] if path.suffix == ".spacy" and path.is_file() else sorted(path.rglob("*.spacy"))
        if files:
            return (doc.text for file in files for doc in DocBin().from_disk(file).get_docs(Vocab()))
    return corpus
