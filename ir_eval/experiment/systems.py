"""What an experiment compares: a term scheme, with its model and stoplist."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from ir_eval.experiment.baselines import BASELINES
from morphseg import Model
from morphseg.api.training import pretrained_language
from morphseg.engines import DEFAULT_ENGINE
from morphseg.errors import InputError, check_choice
from morphseg.files.paths import FilePath
from morphseg.readers.overrides import OverrideSource
from morphseg.readers.stoplists import Stoplist
from morphseg.terms.schemes import SCHEMES
from morphseg.terms.stoplists import Several, check_threshold
from morphseg.training.fitting import check_request

SYSTEMS = (*BASELINES, *SCHEMES)
_SHORT_AFFIX = 3  # letters, as in the thesis's section 5.3.4
_MIN_STOP_COUNT = 100


@dataclass(frozen=True)
class System:
    """One way of indexing a collection.

    Args:
        name: Labels the results and the run file.
        terms: `words`, `snowball`, `prefix5`, `4grams`, or one of `Analyzer`'s schemes. The name by default.
        model: A model, its file or a ready language's code. Without one, a model is learned from the documents with
            `engine`, `settings` and `annotations`.
        pretrained: A ready language, such as `"de"`, that the documents' words are added to.
        drop_affixes: As for `Analyzer`. For `morphs` it is 3 by default.
        stoplist: As for `Analyzer`.
        stop_above: As for `Analyzer`, but counted in the collection. 0 is none. For `morphs` it is
            by default the number of documents, and at least 100.
        overrides: As for `Analyzer`, or a list of such to merge.
        run: A TREC run file from elsewhere, to score in place of all the above.
    """

    name: str
    _: KW_ONLY
    terms: str | None = None
    model: Model | FilePath | None = None
    pretrained: str | None = None  # the class's value also serves an older pickle
    engine: str | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    annotations: FilePath | Sequence[FilePath] | None = None
    drop_affixes: int | None = None
    stoplist: Stoplist = None
    stop_above: float | None = None
    overrides: OverrideSource | Sequence[OverrideSource] | None = None
    run: FilePath | None = None

    def __post_init__(self) -> None:
        if not self.run:
            check_choice("system", scheme_of(self), SYSTEMS)
        elif any(value for key, value in vars(self).items() if key not in ("name", "run")):
            raise InputError(f"The system {self.name} is a finished run, so it takes no other option.")
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[\w.+=,@-]{0,99}", self.name):
            raise InputError(f"{self.name!r} cannot name a run file. Use letters, digits and . + = , @ - _")
        trains = self.engine or self.settings or self.annotations or self.pretrained
        if scheme_of(self) in BASELINES and (trains or self.model or self.drop_affixes or self.overrides):
            raise InputError(f"The system {self.name} uses no model. Give it only a stoplist or stop_above.")
        if self.model and trains:
            raise InputError(f"Give the system {self.name} either a model, or an engine and settings to train one.")
        if self.pretrained is not None:
            pretrained_language(self.pretrained)
        if trains:
            check_request(self.engine or DEFAULT_ENGINE, self.settings, self.annotations is not None)
        if self.stop_above:
            check_threshold(self.stop_above)
        if isinstance(self.stoplist, Iterator):  # its words are read again for the results
            object.__setattr__(self, "stoplist", list(self.stoplist))


def scheme_of(system: System) -> str:
    return system.terms or system.name


def language_of(systems: Iterable[System], language: str | None) -> str | None:
    """Return an experiment's language. A system's `pretrained` sets it, and must agree with all others."""
    for system in systems:
        if system.pretrained:
            language = pretrained_language(system.pretrained, language)
    return language


def learns_alone(system: System) -> bool:
    """Return whether the system's model is learned from the documents and nothing else."""
    return not (system.run or system.model or system.pretrained or scheme_of(system) in BASELINES)


def _listed(sources: object) -> list[Any]:
    if sources is None:
        return []
    return list(sources) if isinstance(sources, list | tuple) else [sources]


def override_sources(system: System) -> list[Any]:
    return _listed(system.overrides)


def annotation_sources(system: System) -> list[Any]:
    return _listed(system.annotations)


def stoplist_sources(system: System) -> list[Any]:
    """Return the system's stoplist files, or `spacy`. A stoplist given as words has none."""
    if isinstance(system.stoplist, Several):
        return list(system.stoplist)
    return [system.stoplist] if isinstance(system.stoplist, str | os.PathLike) else []


def input_files(system: System) -> list[FilePath]:
    """Return the files that the system reads. No output may replace them."""
    given = [
        system.run,
        system.model,
        *stoplist_sources(system),
        *annotation_sources(system),
        *override_sources(system),
    ]
    return [source for source in given if isinstance(source, str | os.PathLike)]


def stop_threshold(system: System, documents: int) -> float:
    """Return the count or share above which a term is stopped. 0 is none."""
    if system.stop_above is not None:
        return float(system.stop_above)
    # For morphs, about the ratio of the thesis's own limits
    return max(documents, _MIN_STOP_COUNT) if scheme_of(system) == "morphs" else 0


def dropped_affixes(system: System) -> int:
    if system.drop_affixes is not None:
        return system.drop_affixes
    return _SHORT_AFFIX if scheme_of(system) == "morphs" else 0
