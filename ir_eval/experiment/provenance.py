"""What results record of their input, so that someone else can repeat them."""

import hashlib
import json
import platform
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import Any

import morphseg
from ir_eval.collections import Collection, irds, loading_options
from ir_eval.collections.stored import digest_of
from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.builder import SystemBuilder
from ir_eval.experiment.systems import (
    System,
    annotation_sources,
    dropped_affixes,
    override_sources,
    scheme_of,
    stop_threshold,
    stoplist_sources,
)
from morphseg.engines import engine_class
from morphseg.files.archive import content_digest
from morphseg.files.paths import FilePath, split_sheet
from morphseg.languages.ready import is_from_code, keeps_engine_apart, stem_bytes
from morphseg.model import Model, core_of
from morphseg.readers.overrides import read_overrides
from morphseg.text.spelling import Spelling

# Those that can change a text, a term, a score or a test
_LIBRARIES = (
    "numpy", "scipy", "scikit-learn", "regex", "charset-normalizer", "PyStemmer", "sentencepiece", "spacy",
    "ir-measures", "pytrec-eval-terrier", "ir-datasets", "selectolax",
)  # fmt: skip


def versions() -> dict[str, str]:
    found = {"morphseg": morphseg.__version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def public_path(path: FilePath) -> str:
    """Return a path that is safe to publish: `runs/a.run` if it is inside the working folder, else `a.run`.

    A relative path stays as it is.
    """
    given = Path(path)
    if not given.is_absolute():
        return given.as_posix()
    return given.relative_to(Path.cwd()).as_posix() if given.is_relative_to(Path.cwd()) else given.name


def file_digest(path: FilePath) -> str | None:
    file = Path(split_sheet(path)[0])
    if not file.is_file():  # a pipe cannot be read again
        return None
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _file(path: FilePath) -> dict[str, str | None]:
    return {"file": public_path(path), "sha256": file_digest(path)}


def collection_facts(collection: Collection) -> dict[str, Any]:
    """Return how the collection was read, and digests that do not depend on its format or encoding."""
    options = loading_options(collection)
    source = options.get("source")
    grades = {query: json.dumps(judged, sort_keys=True) for query, judged in sorted(collection.qrels.items())}
    return {
        "source": source if source is None or source.startswith(irds.PREFIX) else public_path(source),
        **{key: [public_path(path) for path in options.get(key, [])] for key in ("topics", "qrels")},
        **{key: options.get(key) for key in ("topic_fields", "document_fields", "encoding")},
        "sha256": {
            "documents": digest_of(collection.documents),
            "queries": digest_of(collection.queries),
            "qrels": digest_of(grades),
        },
    }


def spelling_facts(spelling: Spelling) -> dict[str, Any]:
    return {key: getattr(spelling, key) for key in ("language", "keep_marks", "word_characters")}


def _given_model(given: Model | FilePath, model: Model) -> dict[str, Any]:
    core = core_of(model)
    place: Mapping[str, object]
    if is_from_code(model):
        sources = {source.name: source.version for source in core.sources}
        place = {"file": None, "ready": core.ready, "sources": sources, "sha256": content_digest(stem_bytes(model))}
    elif isinstance(given, Model):
        place = {"file": None, "sha256": hashlib.sha256(given.to_bytes()).hexdigest()}
    else:
        place = _file(given)
    return {**place, **spelling_facts(core.spelling)}


def _model_facts(system: System, builder: SystemBuilder) -> dict[str, Any]:
    model = builder.model(system)
    has_own_engine = system.model and not keeps_engine_apart(model)
    fitted = has_own_engine or system.annotations or scheme_of(system) == "morphs"  # else no engine was trained
    facts: dict[str, Any] = {"engine": model.engine, "fitted_settings": dict(model.settings) if fitted else {}}
    if system.model:
        facts["model"] = _given_model(system.model, model)
    else:  # with the defaults, which another release may change
        facts["settings"] = asdict(engine_class(model.engine).make_settings(system.settings, model.engine))
        facts["annotations"] = [
            {"words": dict(source)} if isinstance(source, Mapping) else _file(source)
            for source in annotation_sources(system)
        ]
    if system.pretrained:
        facts["pretrained"] = model.language
        facts["pretrained_sources"] = {source.name: source.version for source in core_of(model).sources}
    sources = override_sources(system)
    facts["overrides"] = read_overrides(sources, core_of(model).spelling, builder.encoding, members=True)
    facts["override_files"] = [public_path(source) for source in sources if not isinstance(source, Mapping)]
    return facts


def system_facts(system: System, builder: SystemBuilder) -> dict[str, Any]:
    """Return what `results.json` records of a system.

    Stoplists and overrides are given whole. Annotations, models and runs are named, with their digests.
    """
    if system.run:
        return {"run": _file(system.run)}
    modelled = scheme_of(system) not in BASELINES
    spelling = core_of(builder.model(system)).spelling if modelled else builder.spelling
    return {
        "scheme": scheme_of(system),
        **(_model_facts(system, builder) if modelled else {"engine": None}),
        "drop_affixes": int(dropped_affixes(system)),
        "stop_above": stop_threshold(system, len(builder.documents)),
        "stoplist": sorted(builder.stoplist(system, spelling)),
        "stoplist_files": [public_path(source) for source in stoplist_sources(system)],
    }
