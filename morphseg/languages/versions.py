"""What a ready model is made from, as credits and as keys for the cache. It imports none of those sources."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from morphseg.core import Core, Source
from morphseg.errors import InputError
from morphseg.files import archive
from morphseg.languages.table import DATA, Language
from morphseg.lexicon.table import TableLexicon

RECIPE = 2  # raise it whenever a change to the code changes a ready model's lexicon or engine

_PACKAGE = Path(__file__).parents[1]
_LEXICON_WEIGHTS = ["training/*/weights.*"]
_ENGINE_WEIGHTS = ["engines/tagger/learning/transfer.zip", "roles/learning/weights.json"]
_DICTIONARY_TERMS = "a mix of the Open Database License, Wiktionary's CC BY-SA, and the terms of FreeLing and others"
_WORD_LIST_TERMS = "CC BY-SA 4.0"


@cache
def installed_version(package: str) -> str:
    """Return the version in the name of the package's `.dist-info`, which is quicker than `importlib.metadata`."""
    spec = find_spec(package)
    records = list(Path(spec.origin).parents[1].glob(f"{package}-*.dist-info")) if spec and spec.origin else []
    if len(records) == 1:
        return records[0].stem.removeprefix(f"{package}-")
    from importlib import metadata

    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        raise InputError(f"Ready languages need {package}, which is not installed. Install it.") from None


def sources_of(language: Language) -> tuple[Source, ...]:
    """Return the credits for the installed dictionary and word list that teach the language."""
    sources = []
    if language.dictionary:
        sources.append(Source("Simplemma", installed_version("simplemma"), _DICTIONARY_TERMS))
    if language.word_list:
        sources.append(Source("wordfreq", installed_version("wordfreq"), _WORD_LIST_TERMS))
    return tuple(sources)


def lexicon_key(language: Language) -> str:
    """Return a digest of the recipe, the sources' versions, the language's data files and the shipped weights."""
    own_files = sorted(path for path in (DATA / language.code).glob("*") if path.is_file())
    return _digest([*language, *sources_of(language)], _contents([*own_files, *_shipped(_LEXICON_WEIGHTS)]))


def engine_key(core: Core) -> str:
    """Return a digest of the recipe, the shipped weights, and the model's words, labels and lemmas.

    These stand for their sources, so a model that an index has kept from before an upgrade gets its own engine.
    """
    words, counts = core.vocabulary.words, core.vocabulary.counts
    arrays = [words.codes, words.offsets, counts]
    if isinstance(lexicon := core.lexicon, TableLexicon) and (compounds := lexicon.compounds):
        arrays += [lexicon.stem_of, compounds.derived, compounds.bases, *compounds.layers]
    facts: list[object] = [core.engine_name, dict(core.labelled)]
    return _digest(facts, [*_contents(_shipped(_ENGINE_WEIGHTS)), *(each.tobytes() for each in arrays)])


def _shipped(patterns: list[str]) -> list[Path]:
    return [path for pattern in patterns for path in sorted(_PACKAGE.glob(pattern))]


def _contents(paths: list[Path]) -> list[bytes]:
    return [part for path in paths for part in (path.name.encode(), path.read_bytes())]


def _digest(facts: list[object], contents: Iterable[bytes]) -> str:
    digest = hashlib.sha256(repr([RECIPE, archive.VERSION, *facts]).encode())
    for content in contents:
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()[:16]
