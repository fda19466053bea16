"""What a model file holds. `archive.py` has the container."""

import dataclasses
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import IO, Any, NamedTuple

import numpy as np

from morphseg.analysis import LINK
from morphseg.annotations import Bases
from morphseg.core import Core, Made, Source
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES, engine_class
from morphseg.engines.base import Engine
from morphseg.errors import InputError
from morphseg.files import archive
from morphseg.files import stored_spelling as spelling_part
from morphseg.lexicon.table import TableLexicon
from morphseg.text.strings import Strings
from morphseg.text.words import language_code

_CODE = re.compile(r"[A-Za-z]+(-[A-Za-z0-9]+)*")
_SAVE_WHOLE = "For a whole model, load the language by its code, and save that."
EngineMaker = Callable[[Core], Engine[Any]]


def write(file: IO[bytes], core: Core, with_engine: bool = True) -> None:
    """Write the model in the format that it was made in, since a SQLite file knows it by that content.

    A file without the engine is for the cache of ready models. Writing it does not make the engine.
    """
    if core.format_version == archive.VERSION:
        state = state_of(core, with_engine)
    elif with_engine:
        state = _compat().state_of(core)
    else:
        raise ValueError("a file of an older format always holds its engine")
    archive.write(file, state, core.format_version)


def read(file: IO[bytes], name: str, make_engine: EngineMaker | None = None) -> Core:
    """Return the file's model. If the file lacks the engine, `make_engine` is called when one is first needed."""
    with _reporting_damage(name):
        state = archive.read(file, name)
        if state.value("version", int) != archive.VERSION:
            return _compat().from_state(state)
        if "vocabulary" not in state.values and "learned" in state.values:
            raise InputError(f"{name} holds only an engine, as a part of morphseg's cache does. {_SAVE_WHOLE}")
        if "lexicon" in state.values and "learned" not in state.values:
            if make_engine is None:
                raise InputError(f"{name} lacks its engine, as a part of morphseg's cache does. {_SAVE_WHOLE}")
            return _from_state(state, make_engine)
        return _from_state(state, None)


def write_engine(file: IO[bytes], core: Core) -> None:
    """Write what `write` leaves out of a file without the engine."""
    archive.write(file, {"engine": core.engine_name, "settings": _settings(core), "learned": core.engine.state()})


def read_engine(file: IO[bytes], name: str) -> Engine[Any]:
    """The inverse of `write_engine`."""
    with _reporting_damage(name):
        state = archive.read(file, name)
        archive.require(state.value("version", int) == archive.VERSION, "its engine is of an older format")
        return read_engine_part(state)


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (archive.DamagedError, UnicodeError) as error:
        raise InputError(f"{name} is a damaged model ({error}). Copy it again, or train it again.") from None


def _compat() -> ModuleType:
    from morphseg.compat import model_files

    return model_files


def _settings(core: Core) -> dict[str, Any]:
    return dataclasses.asdict(core.engine.settings)


def shared_state(core: Core, with_engine: bool = True) -> dict[str, Any]:
    """Return what the files of every format hold. The older formats depend on the order."""
    words, tags = core.annotated_arrays
    return {
        "engine": core.engine_name,
        "language": core.spelling.language,
        **({"settings": _settings(core)} if with_engine else {}),
        "vocabulary": core.vocabulary.state(),
        "annotated": {"words": words, "tags": tags},
        **({"learned": core.engine.state()} if with_engine else {}),
    }


def bases_state(core: Core) -> dict[str, Any]:
    """Return the part with the restored forms of annotated morphs, or nothing if there are none."""
    if not core.annotated_bases:
        return {}
    words, starts, forms = zip(*((word, *pair) for word, pairs in core.annotated_bases.items() for pair in pairs))
    return {"bases": {"words": Strings.of(words), "starts": np.array(starts, np.uint8), "forms": Strings.of(forms)}}


def _labelled_state(core: Core) -> dict[str, Any]:
    tags = np.frombuffer(b"".join(core.labelled.values()), np.uint8)
    return {"labelled": {"words": Strings.of(core.labelled), "tags": tags}} if core.labelled else {}


def state_of(core: Core, with_engine: bool = True) -> dict[str, Any]:
    return {
        **shared_state(core, with_engine),
        "spelling": spelling_part.state_of(core.spelling),
        **bases_state(core),
        "lexicon": core.lexicon.state(),
        "sources": [source._asdict() for source in core.sources],
        "ready": core.ready,
        **_labelled_state(core),
    }


class Shared(NamedTuple):
    """What the files of every format hold beside the engine, checked."""

    engine_name: str
    language: str | None
    vocabulary: WordCounts
    annotated: dict[str, bytes]


def read_shared(state: archive.State) -> Shared:
    """With `read_engine_part`, the inverse of `shared_state`."""
    name, language = _engine_name(state), _language(state, "language")
    vocabulary = WordCounts.from_state(state.part("vocabulary"))
    archive.require(len(vocabulary), "it has no words")
    return Shared(name, language, vocabulary, _annotated(state.part("annotated")))


def read_engine_part(state: archive.State, class_of: Callable[[str], type[Engine[Any]]] = engine_class) -> Engine[Any]:
    """Return the engine. `class_of` gives the class of an engine's name."""
    name = _engine_name(state)
    cls = class_of(name)
    try:
        settings = cls.make_settings(state.value("settings", dict), name)
    except InputError as error:
        raise archive.DamagedError(str(error)) from error
    return cls.from_state(state.part("learned"), settings)


def read_bases(state: archive.State, annotated: Mapping[str, bytes]) -> dict[str, Bases]:
    """The inverse of `bases_state`."""
    if "bases" not in state.values:
        return {}
    part = state.part("bases")
    words, forms = part.strings("words"), part.strings("forms")
    archive.require(len(words) == len(forms), "the bases do not match their words")
    bases: dict[str, Bases] = {}
    for word, start, form in zip(words, part.array("starts", np.uint8, len(words)).tolist(), forms):
        archive.require(any(annotated.get(word, b"")[start : start + 1]), "a base belongs to no annotated morph")
        bases[word] = (*bases.get(word, ()), (start, form))
    return bases


def _engine_name(state: archive.State) -> str:
    name = state.value("engine", str)
    archive.require(name in ENGINES, f"its engine {name!r} is unknown, or from a newer morphseg")
    return name


def _language(state: archive.State, key: str) -> str | None:
    try:
        return language_code(None if state.values.get(key) is None else state.value(key, str))
    except InputError as error:
        raise archive.DamagedError(str(error)) from error


def _annotated(state: archive.State) -> dict[str, bytes]:
    words = state.strings("words")
    tags = state.array("tags", np.uint8, len(words.codes), high=LINK)
    archive.require(tags[words.starts].all(), "an annotated word has no first morph")
    return dict(zip(words, words.slices(tags)))


def _sources(state: archive.State) -> tuple[Source, ...]:
    records = state.value("sources", list)
    archive.require(all(type(record) is dict for record in records), "a source is no record")
    credits = [archive.State(record, {}, "sources/") for record in records]
    return tuple(Source(*(credit.value(key, str) for key in Source._fields)) for credit in credits)


def _ready(state: archive.State) -> str | None:
    code = None if state.values.get("ready") is None else state.value("ready", str)
    archive.require(code is None or _CODE.fullmatch(code), "its ready language has no code")
    return code


def _from_state(state: archive.State, make_engine: EngineMaker | None) -> Core:
    """Return the model, with the file's own engine unless `make_engine` is given."""
    name, language, vocabulary, annotated = read_shared(state)
    spelling = spelling_part.from_state(state.part("spelling"), language)
    lexicon = TableLexicon.from_state(state.part("lexicon"))
    bases, sources, ready = read_bases(state, annotated), _sources(state), _ready(state)
    labelled = _annotated(state.part("labelled")) if "labelled" in state.values else {}
    engine = (lambda: make_engine(core)) if make_engine else Made(read_engine_part(state))
    core: Core = Core(name, engine, spelling, vocabulary, annotated, lambda: lexicon, bases, sources, ready, labelled)
    return core
