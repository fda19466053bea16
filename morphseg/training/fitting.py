"""From words to a model."""

import os
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from morphseg.analysis import PREFIX, STEM, SUFFIX
from morphseg.annotations import Annotations
from morphseg.core import Core
from morphseg.engines import DEFAULT_ENGINE, ENGINES, engine_class
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.shared.roles import tidy
from morphseg.errors import InputError
from morphseg.formats import annotations as annotation_files
from morphseg.formats.annotations import AnnotationSource
from morphseg.model import Model
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings, encode
from morphseg.training.reading import Reader, Source

_CATEGORY_TAGS = {"PRE": PREFIX, "STM": STEM, "SUF": SUFFIX, "ZZZ": STEM}


def train(
    source: Source,
    *,
    engine: str = DEFAULT_ENGINE,
    language: str | None = None,
    keep_marks: bool = False,
    word_characters: str = "",
    annotations: AnnotationSource | None = None,
    seed: int = 0,
    encoding: str | None = None,
    input_format: str | None = None,
    **settings: Any,
) -> Model:
    """Learn a segmentation. The same input and seed give the same model, byte for byte.

    Args:
        source: A path (text, a word list or a collection), `"wordfreq:fi"`, an iterable of texts or of
            `Path` objects, or `{word: count}`.
        engine: The method; docs/engines.md lists them with their settings.
        language: A code such as `"tr"`. It chooses the rules that split and fold words.
        keep_marks: Keep the marks that writers may omit, such as stress and Arabic vowels.
        word_characters: Punctuation that the language writes as letters, such as `"':"`.
        annotations: A file of annotated words, or `{word: [morph, ...]}`.
        seed: Fixes the random choices.
        encoding: The files' encoding, where detection is in doubt.
        input_format: `text`, `jsonl`, `count-first`, `word-first`, `ranked` or `words`; else detected.
        **settings: The engine's settings.
    """
    check_request(engine, settings, annotations is not None)
    reader = Reader(choose_spelling(source, language, keep_marks, word_characters), encoding, input_format)
    return fit(read_data(reader, source, annotations, seed), engine, settings)


def choose_spelling(source: object, language: str | None, keep_marks: bool, word_characters: str) -> Spelling:
    """A source such as `wordfreq:fi` names its language."""
    first = source[0] if isinstance(source, list) and source and isinstance(source[0], os.PathLike) else source
    if isinstance(first, str | os.PathLike) and os.fspath(first).startswith("wordfreq:"):
        language = language or str(os.fspath(first)).split(":")[1]
    return Spelling.of(language, keep_marks, word_characters)


def check_request(engine: str, settings: Mapping[str, object], annotated: bool) -> None:
    """Refuse a wrong engine or setting before any time goes into reading."""
    cls = engine_class(engine)
    cls.make_settings(settings, engine)
    if annotated and not cls.uses_annotations:
        able = ", ".join(name for name in ENGINES if engine_class(name).uses_annotations)
        raise InputError(f"The engine {engine} cannot use annotations. Leave them out, or choose: {able}.")


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**32:
        raise InputError(f"The seed must be a whole number from 0 to {2**32 - 1}, not {seed!r}.")


def read_data(reader: Reader, source: Source, annotations: AnnotationSource | None, seed: int) -> TrainingData:
    check_seed(seed)
    gold = {} if annotations is None else annotation_files.read(annotations, reader.spelling, reader.encoding)
    return TrainingData(reader.read(source).including(gold), gold, reader.spelling, int(seed))


def engine_view(data: TrainingData) -> TrainingData:
    """The data with stand-ins for the spelling's own letters."""
    if not data.spelling.rules.own_letters:
        return data
    show, words = data.spelling.to_engine, data.corpus.words
    annotations = {
        show(word): [each._replace(morphs=tuple(map(show, each.morphs))) for each in analyses]
        for word, analyses in data.annotations.items()
    }
    corpus = replace(data.corpus, words=Strings(encode(show(words.text())), words.offsets))
    return replace(data, corpus=corpus, annotations=annotations)


def fit(data: TrainingData, name: str, settings: Mapping[str, object]) -> Model:
    cls = engine_class(name)
    return assemble(name, cls.train(engine_view(data), cls.make_settings(settings, name)), data)


def assemble(name: str, engine: Engine[Any], data: TrainingData) -> Model:
    tags = _annotated_tags(engine, engine_view(data).annotations)
    return Model(Core(name, engine, data.spelling, data.corpus, dict(zip(data.annotations, tags))))


def _annotated_tags(engine: Engine[Any], annotations: Annotations) -> list[bytes]:
    """Each annotated word's tags: the engine's own analysis if that is among the correct ones, else the first."""
    if not annotations:
        return []
    words = Strings.of(annotations)
    cuts = np.zeros(len(words.codes), np.uint8)
    given = cuts.copy()
    guesses = engine.trained_morphs(list(annotations))
    for start, guess, analyses in zip(words.starts, guesses, annotations.values()):
        chosen = next((analysis for analysis in analyses if list(analysis.morphs) == guess), analyses[0])
        starts = list(accumulate(map(len, chosen.morphs[:-1]), initial=start))
        cuts[starts] = 1
        if chosen.categories:
            given[starts] = [_CATEGORY_TAGS[category] for category in chosen.categories]
    tags = tidy(words, np.where(given, given, engine.label(words, cuts)) * cuts)
    tags[(cuts > 0) & (tags == 0)] = SUFFIX  # an annotation outranks the rules about where a cut may fall
    return words.slices(tags)
