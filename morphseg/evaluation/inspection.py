"""What a model learned, in terms that every engine shares."""

from collections import Counter
from dataclasses import asdict
from typing import Any

import numpy as np

from morphseg.analysis import PREFIX, SUFFIX
from morphseg.core import Core
from morphseg.engines.shared.stems import Paradigm, paradigms_of
from morphseg.lexicon.explanation import base_of, source_of_members
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.text.words import MAX_WORD_LENGTH

_SAMPLE = 100_000  # the most frequent words stand for the whole vocabulary
_LEMMA_SOURCES = {
    Reason.LEARNED: "word list",
    Reason.LISTED: "listed lemma",
    Reason.ANNOTATED: "annotation",
    Reason.RESPELLED: "other spelling",
    Reason.STRIPPED: "rules",
    Reason.CORRECTED: "correction",
    Reason.DICTIONARY: "dictionary",
    Reason.GUESSED: "word list",
    Reason.RARE: "dictionary",
}


def _affixes(morphs: Strings, roles: Array, role: int, top: int) -> dict[str, int]:
    return dict(Counter(morphs.take(np.flatnonzero(roles == role))).most_common(top))


def _endings_by_stem(words: Strings, morphs: Strings, roles: Array) -> dict[str, list[str]]:
    """For each word without its last suffix, the last suffixes that it takes."""
    last = np.searchsorted(morphs.ends, words.ends)
    cuts = np.where(roles[last] == SUFFIX, morphs.starts[last], words.ends)
    endings: dict[str, list[str]] = {}
    for stem, ending in zip(words.spans(words.starts, cuts), words.spans(cuts, words.ends)):
        endings.setdefault(stem, []).append(ending)
    return endings


def _spelling(spelling: Spelling) -> dict[str, Any]:
    return {
        "keep marks": spelling.keep_marks,
        "word characters": spelling.word_characters,
        "inside words": "".join(dict.fromkeys(spelling.joining_marks)),
        "before suffixes": spelling.suffix_marks,
        "folded characters": len(spelling.rules.characters),
    }


def _paradigm(paradigm: Paradigm, spelling: Spelling) -> dict[str, Any]:
    restored = {key: tuple(map(spelling.from_engine, getattr(paradigm, key))) for key in ("suffixes", "stems")}
    return paradigm._asdict() | restored


def _source_of_morphs(core: Core, folded: str) -> str:
    if core.asks_engine(folded):
        return "engine"
    return "annotation" if 0 < len(core.spelling.host(folded)) <= MAX_WORD_LENGTH else "length"


def origins(core: Core, word: str) -> dict[str, Any]:
    """Return the written word's base, if it has one, and under `from` what decided each part of its analysis."""
    lexicon, folded = core.lexicon, core.spelling.fold(word)
    host = core.spelling.host(folded)
    if not isinstance(lexicon, TableLexicon) or lexicon.compounds is None:
        return {}
    entry, base = lexicon.lookup.find(host)[0], base_of(lexicon, host)
    lemma = "rules" if entry < 0 else _LEMMA_SOURCES[Reason(lexicon.reasons[entry])]
    sources = {
        "morphs": _source_of_morphs(core, folded),
        "lemma": "dictionary" if lexicon.guesser and lexicon.spellings and lexicon.spellings.homograph(word) else lemma,
        "members": source_of_members(lexicon, host, core.annotated),
    }
    return {"base": base, "from": sources | {"base": "related words"}} if base else {"from": sources}


def summary(core: Core, top: int) -> dict[str, Any]:
    """The settings, the affixes by number of words, and the paradigms by support (ParaMA table 1)."""
    words = core.vocabulary.top(_SAMPLE).words
    tags = core.tags(words)
    morphs = words.cut(tags)
    roles = tags[morphs.starts]
    paradigms = core.engine.paradigms()
    if paradigms is None:
        paradigms = paradigms_of(_endings_by_stem(words, morphs, roles))
    return {
        "engine": core.engine_name,
        "language": core.spelling.language,
        "format": core.format_version,
        "sources": [source._asdict() for source in core.sources],
        "spelling": _spelling(core.spelling),
        "words": len(core.vocabulary),
        "annotated words": len(core.annotated),
        "facts": core.engine.facts(),
        "stemmer": core.lexicon.sizes(),
        "settings": asdict(core.engine.settings),
        "prefixes": _affixes(morphs, roles, PREFIX, top),
        "suffixes": _affixes(morphs, roles, SUFFIX, top),
        "paradigms": [_paradigm(paradigm, core.spelling) for paradigm in paradigms[:top]],
    }
