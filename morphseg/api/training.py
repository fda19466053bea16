"""`morphseg.train`."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from morphseg.api.loading import ready_code
from morphseg.engines import DEFAULT_ENGINE
from morphseg.errors import InputError
from morphseg.log import notice
from morphseg.model import Model, core_of

if TYPE_CHECKING:
    from morphseg.core import Core
    from morphseg.readers.annotations.reading import AnnotationSources
    from morphseg.readers.corpora.counting import Source
    from morphseg.readers.lemmas.reading import LemmaSources


def pretrained_language(pretrained: str, language: str | None = None) -> str:
    """Return the code of the ready language that is named, as `de` for `german`. Another `language` is refused."""
    from morphseg.languages.table import find, require

    if not isinstance(pretrained, str):
        raise InputError(f'pretrained is a language\'s code, such as "de", not {pretrained!r}.')
    ready = require(pretrained)
    if language and find(language) != ready:
        raise InputError(f"The pretrained model is for {ready.code}, not {language}. Leave out the language.")
    return ready.code


def pretrained_of_input(name: object, pretrained: str | None) -> str | None:
    """Return the `pretrained` that an input such as `de` stands for, or None if it is no ready language's code."""
    if not isinstance(name, str) or not ready_code(name) or os.path.lexists(name):
        return None
    code = pretrained_language(name, pretrained)
    notice.warning("There is no file or folder %s, so training starts from the ready model %s", name, code)
    return code


def ready_core(pretrained: str | None, language: str | None = None) -> Core | None:
    """Return the ready model that `pretrained` names, if it is given."""
    if pretrained is None:
        return None
    from morphseg.languages.ready import ready_model

    return core_of(ready_model(pretrained_language(pretrained, language)))


def train(
    source: Source,
    *,
    engine: str = DEFAULT_ENGINE,
    language: str | None = None,
    pretrained: str | None = None,
    keep_marks: bool = False,
    word_characters: str = "",
    annotations: AnnotationSources | None = None,
    annotation_columns: str | None = None,
    skip_unaligned: bool = False,
    lemmas: LemmaSources | None = None,
    seed: int = 0,
    encoding: str | None = None,
    input_format: str | None = None,
    field: str | None = None,
    **settings: Any,
) -> Model:
    """Learn a model. The same input and seed give the same model, byte for byte.

    Args:
        source: A path (text, a word list, a collection or a model), `"wordfreq:fi"`, an iterable of texts or of
            `Path` objects, or `{word: count}`. With `pretrained` it may be `[]`.
        engine: The method; docs/engines.md lists them with their settings.
        language: A code such as `"tr"`. It chooses the rules that split and fold words.
        pretrained: A ready language, such as `"de"`, to add the input to. It sets the language. Without it, the
            model learns from the input alone.
        keep_marks: Keep the marks that writers may omit, such as stress and Arabic vowels.
        word_characters: Punctuation that the language writes as letters, such as `"':"`.
        annotations: A file of annotated words, `{word: [morph, ...]}`, or a list of these, in which the later wins.
        annotation_columns: The columns of the word and its morphs in a table, such as `"word,morphs"` or `"2,4"`.
        skip_unaligned: Leave out and report the analyses whose morphs cannot be matched to their word.
        lemmas: For the stemmer: CoNLL-U, UniMorph, a two-column list, `{form: lemma}`, or a list of these.
        seed: Fixes the random choices.
        encoding: The files' encoding, where detection is in doubt.
        input_format: Such as `text`, `jsonl`, `word-first` or `toolbox` (docs/files.md has all); else detected.
        field: The field of JSON Lines, or the name or number of a table's column, to learn from.
        **settings: The engine's settings.

    Raises:
        InputError: If the input, the engine or a setting cannot be used.
    """
    from morphseg.readers.annotations.reading import Choices
    from morphseg.readers.corpora.counting import Reader
    from morphseg.training.fitting import check_request, choose_spelling, fit, fit_with_stemmer, read_data

    check_request(engine, settings, annotations is not None)
    if code := pretrained_of_input(source, pretrained):
        source, pretrained = [], code
    ready = ready_core(pretrained, language)
    reader = Reader(
        choose_spelling(source, language, keep_marks, word_characters, ready), encoding, input_format, field
    )
    data = read_data(reader, source, annotations, seed, lemmas, Choices(annotation_columns, skip_unaligned), ready)
    if engine == DEFAULT_ENGINE or data.lemmas:
        return fit_with_stemmer(data, engine, settings)  # so that the first terms come quickly
    return fit(data, engine, settings)
