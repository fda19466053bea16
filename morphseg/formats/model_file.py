"""What a model file holds. `archive.py` has the container."""

import dataclasses
from collections.abc import Mapping
from typing import IO

import numpy as np

from morphseg.analysis import LINK
from morphseg.annotations import Bases
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES, engine_class
from morphseg.errors import InputError
from morphseg.format1 import engines as format1_engines
from morphseg.format1.spelling import spelling_of
from morphseg.formats import archive
from morphseg.formats import spelling as spelling_part
from morphseg.stemming.stemmer import Stemmer
from morphseg.text.strings import Strings
from morphseg.text.words import language_code


def write(file: IO[bytes], core: Core) -> None:
    words, tags = core.annotated_arrays
    state = {
        "engine": core.engine_name,
        "language": core.spelling.language,
        "settings": dataclasses.asdict(core.engine.settings),
        "vocabulary": core.vocabulary.state(),
        "annotated": {"words": words, "tags": tags},
        "learned": core.engine.state(),
    }
    if core.format_version > 1:
        state["spelling"] = spelling_part.state_of(core.spelling)
    if core.annotated_bases:
        state["bases"] = _state_of_bases(core.annotated_bases)
    if core.stemmer:
        state["stemmer"] = core.stemmer.state()
    archive.write(file, state, core.format_version)


def read(file: IO[bytes], name: str) -> Core:
    try:
        return _from_state(archive.read(file, name))
    except (archive.DamagedError, UnicodeError) as error:
        raise InputError(f"{name} is a damaged model ({error}). Copy it again, or train it again.") from None


def _annotated(state: archive.State) -> dict[str, bytes]:
    words = state.strings("words")
    tags = state.array("tags", np.uint8, len(words.codes), high=LINK)
    archive.require(tags[words.starts].all(), "an annotated word has no first morph")
    return dict(zip(words, words.slices(tags)))


def _state_of_bases(bases: Mapping[str, Bases]) -> dict[str, object]:
    words, starts, forms = zip(*((word, *pair) for word, pairs in bases.items() for pair in pairs))
    return {"words": Strings.of(words), "starts": np.array(starts, np.uint8), "forms": Strings.of(forms)}


def _bases(state: archive.State, annotated: Mapping[str, bytes]) -> dict[str, Bases]:
    words, forms = state.strings("words"), state.strings("forms")
    archive.require(len(words) == len(forms), "the bases do not match their words")
    bases: dict[str, Bases] = {}
    for word, start, form in zip(words, state.array("starts", np.uint8, len(words)).tolist(), forms):
        archive.require(any(annotated.get(word, b"")[start : start + 1]), "a base belongs to no annotated morph")
        bases[word] = (*bases.get(word, ()), (start, form))
    return bases


def _from_state(state: archive.State) -> Core:
    name = state.value("engine", str)
    archive.require(name in ENGINES, f"its engine {name!r} is unknown, or from a newer morphseg")
    is_format_1 = state.value("version", int) == 1
    cls = format1_engines.engine_class(name) if is_format_1 else engine_class(name)
    language = None if state.values.get("language") is None else state.value("language", str)
    try:
        settings = cls.make_settings(state.value("settings", dict), name)
        language = language_code(language)
    except InputError as error:
        raise archive.DamagedError(str(error)) from error
    vocabulary = WordCounts.from_state(state.part("vocabulary"))
    archive.require(len(vocabulary), "it has no words")
    engine = cls.from_state(state.part("learned"), settings)
    spelling = spelling_of(language) if is_format_1 else spelling_part.from_state(state.part("spelling"), language)
    annotated = _annotated(state.part("annotated"))
    if is_format_1:
        return Core(name, engine, spelling, vocabulary, annotated, None)
    stemmer = Stemmer.from_state(state.part("stemmer"))
    bases = _bases(state.part("bases"), annotated) if "bases" in state.values else {}
    return Core(name, engine, spelling, vocabulary, annotated, lambda: stemmer, bases)
