"""A language's ready model, from the cache. Its lexicon and its engine are each built when first needed."""

import hashlib
import io
from functools import partial
from threading import Lock
from typing import IO, Any
from weakref import WeakKeyDictionary, WeakValueDictionary

from morphseg import model_file
from morphseg.core import Core, Made
from morphseg.engines import DEFAULT_ENGINE
from morphseg.engines.base import Engine, TrainingData
from morphseg.errors import InputError
from morphseg.languages import cache
from morphseg.languages.table import Language, find, require
from morphseg.languages.versions import engine_key, lexicon_key, sources_of
from morphseg.model import Model, core_of

ENGINE_WORDS = 50_000  # the commonest of the vocabulary, which the engine learns from

_loaded: dict[str, Model] = {}
_loading: dict[str, Lock] = {}
# Both ways between a model and its `stem_bytes`, so that a copy costs nothing.
_bytes_of: WeakKeyDictionary[Model, bytes] = WeakKeyDictionary()
_by_digest: WeakValueDictionary[bytes, Model] = WeakValueDictionary()


def ready_model(code: str) -> Model:
    """Return today's model for a code or an alias, such as `de` or `german`. A process loads each only once."""
    language = require(code)
    with _loading.setdefault(language.code, Lock()):
        if language.code not in _loaded:
            _loaded[language.code] = Model(_cached_core(language))
        return _loaded[language.code]


def build(language: Language) -> None:
    """See to it that the cache has the language's lexicon and engine. Neither stays in memory."""
    core = _cached_core(language)
    if cache.has(lexicon_file(language)):
        _cached_engine(core)
    if not cache.has(engine_file(core)) or not cache.has(lexicon_file(language)):
        raise InputError(
            f"{language.name} could not be kept in {cache.folder()}. Set {cache.VARIABLE} to another folder."
        )


def built_parts(language: Language) -> list[str]:
    """Return which of `lexicon` and `engine` the cache has for today's model. It builds nothing."""
    core = cache.find(lexicon_file(language), partial(_read_lexicon, language))
    return [] if core is None else ["lexicon", "engine"] if cache.has(engine_file(core)) else ["lexicon"]


def is_from_code(model: Model) -> bool:
    """Return whether this is what a code gave, as opposed to a file that was once saved from it."""
    return model in _loaded.values()


def keeps_engine_apart(model: Model) -> bool:
    """Return whether this is a ready model whose engine is in the cache or yet to be built, and not in its file."""
    core = core_of(model)
    return core.ready is not None and not isinstance(core.make_engine, Made)


def lexicon_file(language: Language) -> str:
    """Return the name in the cache of all but the engine."""
    return f"{language.code}-{lexicon_key(language)}.lexicon"


def engine_file(core: Core) -> str:
    return f"{core.ready}-{engine_key(core)}.engine"


def stem_bytes(model: Model) -> bytes:
    """Return a ready model's file without the engine. It fixes the terms of every scheme but `morphs`."""
    if model not in _bytes_of:
        buffer = io.BytesIO()
        model_file.write(buffer, core_of(model), with_engine=False)
        _bytes_of[model] = buffer.getvalue()
        _by_digest[hashlib.sha256(_bytes_of[model]).digest()] = model
    return _bytes_of[model]


def from_stem_bytes(data: bytes, name: str = "The data") -> Model:
    """The inverse of `stem_bytes`. If morphs are asked for, an engine is learned from the model's own words."""
    digest = hashlib.sha256(data).digest()
    model = _by_digest.get(digest)
    if model is None:
        model = _by_digest[digest] = Model(model_file.read(io.BytesIO(data), name, make_engine=_cached_engine))
        _bytes_of[model] = data
    return model


def _cached_core(language: Language) -> Core:
    read, make = partial(_read_lexicon, language), partial(_build_lexicon, language)
    return cache.cached(lexicon_file(language), f"the {language.name} lexicon", read, make)


def _read_lexicon(language: Language, file: IO[bytes], name: str) -> Core:
    core = model_file.read(file, name, make_engine=_cached_engine)
    if core.ready != language.code:
        raise InputError(f"{name} is not the ready model of {language.name}.")
    return core


def _build_lexicon(language: Language, file: IO[bytes]) -> None:
    from morphseg.languages.knowledge import labelled_tags
    from morphseg.languages.recipe import make_ready

    spelling, vocabulary, lexicon = make_ready(language)
    core: Core = Core(
        DEFAULT_ENGINE,
        lambda: _cached_engine(core),
        spelling,
        vocabulary,
        {},
        lambda: lexicon,
        sources=sources_of(language),
        ready=language.code,
        labelled=labelled_tags(language.code),
    )
    model_file.write(file, core, with_engine=False)


def _cached_engine(core: Core) -> Engine[Any]:
    language = find(core.ready or "")
    what = f"the {language.name if language else core.ready} engine"
    return cache.cached(engine_file(core), what, model_file.read_engine, partial(_build_engine, core))


def _build_engine(core: Core, file: IO[bytes]) -> None:
    from morphseg.training.fitting import fit
    from morphseg.training.pretrained import with_knowledge

    data = TrainingData(core.vocabulary.top(ENGINE_WORDS), spelling=core.spelling, seed=0)
    model_file.write_engine(file, core_of(fit(with_knowledge(data, core), core.engine_name, {})))
