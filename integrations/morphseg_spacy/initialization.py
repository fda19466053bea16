"""Which model a pipe's `initialize` arrives at."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from spacy.training import Example

import morphseg
from morphseg import InputError, Model
from morphseg.model import as_model

GetExamples = Callable[[], Iterable[Example]]

_DUMMY_TEXT = "x y z "  # what spaCy passes as the examples when it has none
_MULTILINGUAL = ("xx", "mul")


def language_of(code: str | None) -> str | None:
    """Our language for spaCy's code."""
    return None if code in _MULTILINGUAL else code


def require_model(model: Model | None) -> Model:
    if model is None:
        raise InputError(
            "morphseg has no model yet. Call initialize(model=PATH) on it, set `model` in the config's"
            " [initialize] block, or call nlp.initialize with examples to train on."
        )
    return model


def choose_model(
    get_examples: GetExamples | None,
    *,
    current: Model | None,
    given: Model | str | Path | None,
    language: str | None,
    engine: str | None,
    annotations: str | Path | None,
    settings: dict[str, Any] | None,
) -> Model:
    """The given model, else the current one unless training is asked for, else one trained on the examples."""
    named = {"engine": engine, "annotations": annotations}
    options: dict[str, Any] = {key: value for key, value in named.items() if value} | (settings or {})
    if given is not None:
        if options:
            raise InputError("Give either a model, or an engine, annotations and settings to train one.")
        return as_model(given)
    if current and not options:  # `nlp.initialize` was called for the sake of another component
        return current
    texts = [example.reference.text for example in get_examples()] if get_examples else []
    if texts in ([], [_DUMMY_TEXT]):
        return require_model(current)
    return morphseg.train(texts, language=language, **options)
