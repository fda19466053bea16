"""What a model file gives when it is training input."""

import os
from dataclasses import asdict
from itertools import accumulate

from morphseg.annotations import Annotations, annotations_of
from morphseg.core import Core
from morphseg.engines.base import TrainingData
from morphseg.log import notice
from morphseg.model import core_of, is_model_file, read_model
from morphseg.readers.annotations.reading import folded_annotation
from morphseg.readers.glossed.conllu import Entry
from morphseg.readers.lemmas.reading import as_terms, as_written, by_host
from morphseg.text.spelling import Spelling
from morphseg.wording import counted


def paths_among(source: object) -> list[str]:
    """Return the paths in a source. A string is a path, but one in a list is a text."""
    if isinstance(source, str | os.PathLike):
        return [os.fspath(source)]
    listed = source if isinstance(source, list | tuple) else []
    return [os.fspath(item) for item in listed if isinstance(item, os.PathLike)]


def models_among(source: object) -> list[Core]:
    return [core_of(read_model(path)) for path in paths_among(source) if is_model_file(path)]


def annotations_from(core: Core, spelling: Spelling) -> Annotations:
    """Return the model's annotated words, folded anew."""
    found: Annotations = {}
    for annotation in annotations_of(core.annotated, tagged=True):
        word = "".join(annotation.morphs)
        if bases := dict(core.annotated_bases.get(word, ())):
            starts = accumulate(map(len, annotation.morphs[:-1]), initial=0)
            annotation = annotation._replace(bases=tuple(map(bases.get, starts)))
        word = spelling.fold(word)
        if folded := folded_annotation(word, annotation, spelling):
            found.setdefault(word, []).append(folded)
        else:
            notice.warning("Left out the annotation %s: it cuts what is now one letter", " ".join(annotation.morphs))
    return found


def lemmas_from(cores: list[Core], spelling: Spelling, given: dict[str, str]) -> dict[str, str]:
    """Return the models' lemmas, by forms that are folded anew, and the given ones, which overrule them."""
    entries = [
        Entry(form, core.lexicon.lemma(form, core.spelling) if core.spells_lemmas else lemma)
        for core in cores
        for form, lemma in core.lexicon.listed_lemmas().items()
    ]
    kept = by_host(as_terms(entries, spelling, "The model's lemmas"), spelling)
    if changed := sum(form in given and spelling.fold(given[form]) != lemma for form, lemma in kept.items()):
        notice.info("The given lemmas replace the model's for %s", counted(changed, "form"))
    return as_written(kept, entries, spelling) | given


def base_among(cores: list[Core]) -> Core | None:
    """Return the first model that is a ready one or was made from one. Its words alone would not give its lexicon."""
    return next((core for core in cores if core.sources), None)


def settings_from(core: Core) -> dict[str, object]:
    # The file does not say which values were chosen. One that `auto` would give must follow the new words.
    data = TrainingData(core.vocabulary, annotations_from(core, core.spelling), core.spelling)
    automatic = core.engine.automatic_settings(data)
    return {name: value for name, value in asdict(core.engine.settings).items() if value != automatic.get(name)}
