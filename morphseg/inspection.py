"""What a model learned, in terms that every engine shares."""

from collections import Counter
from typing import Any

from morphseg.analysis import Role
from morphseg.engines.stems import paradigms_of
from morphseg.model import Model

_SAMPLE = 100_000  # the most frequent words stand for the whole vocabulary


def summary(model: Model, top: int) -> dict[str, Any]:
    """The settings, the affixes by number of words, and the paradigms by support (ParaMA table 1)."""
    affixes: dict[Role, Counter[str]] = {Role.PREFIX: Counter(), Role.SUFFIX: Counter()}
    endings: dict[str, list[str]] = {}
    for analysis in model.segment_many(model._vocabulary.top(_SAMPLE).words):
        morphs = analysis.morphs
        for morph in morphs:
            if morph.role in affixes:
                affixes[morph.role][morph.text] += 1
        ending = morphs[-1].text if morphs[-1].role is Role.SUFFIX else ""
        endings.setdefault(analysis.word.removesuffix(ending), []).append(ending)
    paradigms = model._engine.paradigms()
    return {
        "engine": model.engine,
        "language": model.language,
        "words": len(model._vocabulary),
        "annotated words": len(model._annotated),
        "facts": model._engine.facts(),
        "settings": dict(model.settings),
        "prefixes": dict(affixes[Role.PREFIX].most_common(top)),
        "suffixes": dict(affixes[Role.SUFFIX].most_common(top)),
        "paradigms": [found._asdict() for found in (paradigms_of(endings) if paradigms is None else paradigms)[:top]],
    }
