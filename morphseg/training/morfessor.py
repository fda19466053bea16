"""Turns a model that Morfessor or FlatCat saved into one of ours."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from morphseg.annotations import CATEGORIES, Annotation, Annotations
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.baseline import Baseline
from morphseg.engines.flatcat import FlatCat
from morphseg.errors import InputError, check_choice
from morphseg.log import notice
from morphseg.model import Model
from morphseg.readers.corpora.wordlist import MAX_COUNT
from morphseg.readers.lemmas import reading as lemma_files
from morphseg.readers.lemmas.reading import LemmaSources
from morphseg.readers.morfessor import Entry, Saved
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.training.fitting import assemble, engine_view
from morphseg.training.pretrained import with_base
from morphseg.training.respelling import fitted_to
from morphseg.wording import counted

_CATEGORY_TAGS = {category: tag for tag, category in enumerate(CATEGORIES, start=1)}  # 0 is inside a morph
_CUT = 1  # the tag of a morph that has no category


def _tags_of(analysis: Annotation, morphs: list[str]) -> bytes:
    tags = [_CATEGORY_TAGS[category] for category in analysis.categories or ()] or [_CUT] * len(morphs)
    tagged = [(morph, tag) for morph, tag in zip(morphs, tags) if morph]
    return b"".join(bytes([tag]).ljust(len(morph), b"\0") for morph, tag in tagged)


def _corpus(entries: list[Entry], spelling: Spelling) -> tuple[WordCounts, Array]:
    """The folded words and their tags. Words that fold alike keep the first one's analysis."""
    counts: dict[str, int] = {}
    tags: dict[str, bytes] = {}
    changed = 0
    for count, analysis in entries:
        morphs = spelling.fold_many(analysis.morphs)
        changed += morphs != list(analysis.morphs)
        if count and 0 < len(word := "".join(morphs)) <= MAX_WORD_LENGTH:
            counts[word] = counts.get(word, 0) + count
            tags.setdefault(word, _tags_of(analysis, morphs))
    if not 0 < sum(counts.values()) <= MAX_COUNT:
        raise InputError(f"The model's counts must add up to between 1 and {MAX_COUNT:,}.")
    if changed:
        notice.warning("Folding changes %s, so some analyses will differ from the source's", counted(changed, "word"))
    corpus = WordCounts.of(counts)
    return corpus, np.frombuffer(bytearray().join(map(tags.__getitem__, corpus.words)), np.uint8)


def from_morfessor(
    saved: Saved,
    engine: str | None,
    settings: Mapping[str, object],
    annotations: Annotations,
    spelling: Spelling,
    lemmas: LemmaSources = (),
    encoding: str | None = None,
    ready: Core | None = None,
) -> Model:
    """The model as it was saved. Asked for `flatcat`, a Baseline model is the start of FlatCat's training."""
    tagged = bool(saved.entries[0].analysis.categories)
    name = engine or ("flatcat" if tagged else "baseline")
    check_choice("engine for this Morfessor model", name, ["flatcat"] if tagged else ["baseline", "flatcat"])
    annotations = saved.annotations | annotations
    entries = saved.entries
    if name == "flatcat" and not tagged:  # training needs the annotated words in the corpus
        known = set(spelling.fold_many(["".join(analysis.morphs) for count, analysis in entries if count]))
        entries = entries + [
            Entry(1, Annotation(found[0].morphs)) for word, found in annotations.items() if word not in known
        ]
    corpus, tags = _corpus(entries, spelling)
    spelling = fitted_to(annotations, spelling)
    data = TrainingData(corpus, annotations, spelling, lemmas=lemma_files.read_as_written(lemmas, spelling, encoding))
    shown = engine_view(data)
    trained: Engine[Any]
    if name == "baseline":
        trained = Baseline.from_cuts(shown.corpus, tags, Baseline.make_settings(settings, name))
    elif tagged:
        given = {"remove_nonmorphemes": False, **saved.settings, **settings}  # FlatCat's own default
        trained = FlatCat.from_tags(shown.corpus, tags, FlatCat.make_settings(given, name))
    else:
        trained = FlatCat.refine(shown.corpus, tags, shown.annotations, FlatCat.make_settings(settings, name))
    return assemble(name, trained, with_base(data, ready))
