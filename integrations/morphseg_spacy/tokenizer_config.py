"""Keeps a saved pipeline's config true to its tokenizer.

spaCy loads the tokenizer that the config names, and assigning to `nlp.tokenizer` does not change the config.
"""

import inspect
from typing import Any

from spacy.language import Language
from spacy.util import registry

from morphseg import InputError

_CONFIG = {"@tokenizers": "morphseg.Tokenizer.v1"}

# spaCy's own tokenizer would take our bytes as no rules at all, and split at white space. This is a pattern that it
# cannot compile, and the error quotes it.
REFUSED_BY_SPACY = {
    "token_match": "(?P<These bytes are of morphseg.Tokenizer.v1. Build the pipeline from the saved one's config.>)"
}


def default_tokenizer(nlp: Language) -> Any:
    return registry.resolve({"tokenizer": nlp.default_config["nlp"]["tokenizer"]})["tokenizer"](nlp)


def declare_in_saving_pipeline(tokenizer: Any) -> None:
    """Name the tokenizer in the config of the pipeline that is saving it, which saves its config afterwards."""
    nlp = _calling_pipeline(tokenizer)
    if nlp is None or _builds(nlp, tokenizer):
        return
    if type(default_tokenizer(nlp)) is not type(tokenizer.base):
        raise InputError(
            f"This pipeline could not be loaded again: its morph tokenizer builds on a {type(tokenizer.base).__name__},"
            f" which is not the tokenizer of {nlp.lang!r}. Make the morph tokenizer from a pipeline of that language."
        )
    nlp.config["nlp"]["tokenizer"] = dict(_CONFIG)


def _builds(nlp: Language, tokenizer: Any) -> bool:
    """Whether the config names our tokenizer, or a user's function that makes one."""
    config = nlp.config.interpolate()["nlp"]["tokenizer"]
    if config == _CONFIG:
        return True
    return isinstance(registry.resolve({"tokenizer": config})["tokenizer"](nlp), type(tokenizer))


def _calling_pipeline(tokenizer: Any) -> Language | None:
    """A tokenizer can be given to any pipeline, and spaCy never tells it which. Only the call stack does."""
    frame = inspect.currentframe()
    while frame:
        caller = frame.f_locals.get("self") if frame.f_globals.get("__name__") == Language.__module__ else None
        if isinstance(caller, Language) and caller.tokenizer is tokenizer:
            return caller
        frame = frame.f_back
    return None
