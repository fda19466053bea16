"""From words to a model."""

import os
from collections.abc import Mapping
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
from morphseg.text.strings import Strings
from morphseg.text.words import language_code
from morphseg.training.reading import Reader, Source

_CATEGORY_TAGS = {"PRE": PREFIX, "STM": STEM, "SUF": SUFFIX, "ZZZ": STEM}


def train(
    source: Source,
    *,
    engine: str = DEFAULT_ENGINE,
    language: str | None = None,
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
        language: A code such as `"tr"`. It decides how case is folded.
        annotations: A file of annotated words, or `{word: [morph, ...]}`.
        seed: Fixes the random choices.
        encoding: The files' encoding, where detection is in doubt.
        input_format: `text`, `jsonl`, `count-first`, `word-first`, `ranked` or `words`; else detected.
        **settings: The engine's settings.
    """
    check_request(engine, settings, annotations is not None)
    reader = Reader(language_code(language or language_of(source)), encoding, input_format)
    return fit(read_data(reader, source, annotations, seed), engine, settings)


def language_of(source: object) -> str | None:
    """The language that a source such as `wordfreq:fi` names."""
    if isinstance(source, str | os.PathLike) and os.fspath(source).startswith("wordfreq:"):
        return str(os.fspath(source)).split(":")[1]
    return None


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
    gold = {} if annotations is None else annotation_files.read(annotations, reader.language, reader.encoding)
    return TrainingData(reader.read(source).including(gold), gold, reader.language, int(seed))


def fit(data: TrainingData, name: str, settings: Mapping[str, object]) -> Model:
    cls = engine_class(name)
    return assemble(name, cls.train(data, cls.make_settings(settings, name)), data)


def assemble(name: str, engine: Engine[Any], data: TrainingData) -> Model:
    return Model(Core(name, engine, data.language, data.corpus, _annotated_tags(engine, data.annotations)))


def _annotated_tags(engine: Engine[Any], annotations: Annotations) -> dict[str, bytes]:
    """Each annotated word's tags: the engine's own analysis if that is among the correct ones, else the first."""
    if not annotations:
        return {}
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
    return dict(zip(annotations, words.slices(tags)))
