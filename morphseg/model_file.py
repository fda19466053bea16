"""What a model file holds. `archive.py` has the container."""

import dataclasses
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import IO, Any, NamedTuple

import numpy as np

from morphseg.analysis import LINK
from morphseg.annotations import Bases
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES, engine_class
from morphseg.engines.base import Engine
from morphseg.errors import InputError
from morphseg.files import archive
from morphseg.files import stored_spelling as spelling_part
from morphseg.lexicon.stemmer import Stemmer
from morphseg.text.strings import Strings
from morphseg.text.words import language_code


def write(file: IO[bytes], core: Core) -> None:
    """Write the model in the format that it was made in, since a SQLite file knows it by that content."""
    state = state_of(core) if core.format_version == archive.VERSION else _compat().state_of(core)
    archive.write(file, state, core.format_version)


def _compat() -> ModuleType:
    from morphseg.compat import model_files

    return model_files


def shared_state(core: Core) -> dict[str, Any]:
    """Return what the files of every format hold."""
    words, tags = core.annotated_arrays
    return {
        "engine": core.engine_name,
        "language": core.spelling.language,
        "settings": dataclasses.asdict(core.engine.settings),
        "vocabulary": core.vocabulary.state(),
        "annotated": {"words": words, "tags": tags},
        "learned": core.engine.state(),
    }


def state_of(core: Core) -> dict[str, Any]:
    state = shared_state(core)
    state["spelling"] = spelling_part.state_of(core.spelling)
    if core.annotated_bases:
        state["bases"] = _state_of_bases(core.annotated_bases)
    state["stemmer"] = core.lexicon.state()
    return state


def read(file: IO[bytes], name: str) -> Core:
    try:
        state = archive.read(file, name)
        is_current = state.value("version", int) == archive.VERSION
        return _from_state(state) if is_current else _compat().from_state(state)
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


class Shared(NamedTuple):
    """What the files of every format hold, checked."""

    engine_name: str
    engine: Engine[Any]
    language: str | None
    vocabulary: WordCounts
    annotated: dict[str, bytes]


def read_shared(state: archive.State, class_of: Callable[[str], type[Engine[Any]]] = engine_class) -> Shared:
    """The inverse of `shared_state`. `class_of` gives the class of an engine's name."""
    name = state.value("engine", str)
    archive.require(name in ENGINES, f"its engine {name!r} is unknown, or from a newer morphseg")
    cls = class_of(name)
    language = None if state.values.get("language") is None else state.value("language", str)
    try:
        settings = cls.make_settings(state.value("settings", dict), name)
        language = language_code(language)
    except InputError as error:
        raise archive.DamagedError(str(error)) from error
    vocabulary = WordCounts.from_state(state.part("vocabulary"))
    archive.require(len(vocabulary), "it has no words")
    engine = cls.from_state(state.part("learned"), settings)
    return Shared(name, engine, language, vocabulary, _annotated(state.part("annotated")))


def _from_state(state: archive.State) -> Core:
    name, engine, language, vocabulary, annotated = read_shared(state)
    spelling = spelling_part.from_state(state.part("spelling"), language)
    stemmer = Stemmer.from_state(state.part("stemmer"))
    bases = _bases(state.part("bases"), annotated) if "bases" in state.values else {}
    return Core(name, lambda: engine, spelling, vocabulary, annotated, lambda: stemmer, bases)
