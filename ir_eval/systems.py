"""What an experiment compares: a term scheme, with its model and stoplist."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

from ir_eval.baselines import BASELINES, baseline_scheme
from morphseg import Analyzer, Model
from morphseg.counts import WordCounts
from morphseg.engines import DEFAULT_ENGINE
from morphseg.engines.base import TrainingData
from morphseg.errors import InputError, check_choice
from morphseg.formats import annotations as annotation_files
from morphseg.formats.files import FilePath
from morphseg.log import notice
from morphseg.model import as_model
from morphseg.reading import Reader
from morphseg.schemes import SCHEMES
from morphseg.stoplists import Stoplist, Stops, check_threshold, read_stoplist
from morphseg.terms import TermMaker
from morphseg.training import check_request, fit

SYSTEMS = (*BASELINES, *SCHEMES)


@dataclass(frozen=True)
class System:
    """One way of indexing a collection.

    Args:
        name: Labels the results and the run file.
        terms: `words`, `snowball`, `prefix5`, `4grams`, or one of `Analyzer`'s schemes. The name by default.
        model: A trained model or its file. Without one, a model is learned from the documents with
            `engine`, `settings` and `annotations`.
        drop_affixes: As for `Analyzer`. For `morphs` it is 3 by default.
        stoplist: As for `Analyzer`.
        stop_above: As for `Analyzer`, but counted in the collection. 0 is none. For `morphs` it is
            by default the number of documents, and at least 100.
        run: A TREC run file from elsewhere, to score in place of all the above.
    """

    name: str
    _: KW_ONLY
    terms: str | None = None
    model: Model | FilePath | None = None
    engine: str | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    annotations: FilePath | None = None
    drop_affixes: int | None = None
    stoplist: Stoplist = None
    stop_above: float | None = None
    run: FilePath | None = None

    def __post_init__(self) -> None:
        if not self.run:
            check_choice("system", self._scheme, SYSTEMS)
        elif any(value for key, value in vars(self).items() if key not in ("name", "run")):
            raise InputError(f"The system {self.name} is a finished run, so it takes no other option.")
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[\w.+=,@-]{0,99}", self.name):
            raise InputError(f"{self.name!r} cannot name a run file. Use letters, digits and . + = , @ - _")
        trains = self.engine or self.settings or self.annotations
        if self._scheme in BASELINES and (trains or self.model or self.drop_affixes):
            raise InputError(f"The system {self.name} uses no model. Give it only a stoplist or stop_above.")
        if self.model and trains:
            raise InputError(f"Give the system {self.name} either a model, or an engine and settings to train one.")
        if trains:
            check_request(self.engine or DEFAULT_ENGINE, self.settings, self.annotations is not None)
        if self.stop_above:
            check_threshold(self.stop_above)

    @property
    def _scheme(self) -> str:
        return self.terms or self.name

    @property
    def _dropped_affixes(self) -> int:
        return (3 if self._scheme == "morphs" else 0) if self.drop_affixes is None else self.drop_affixes


class Workshop:
    """Makes each system's analyzer for one collection, training each model only once."""

    def __init__(self, documents: Collection[str], language: str | None, seed: int, encoding: str | None) -> None:
        self.documents, self.language, self.seed, self.encoding = documents, language, seed, encoding
        self._models: dict[object, Model] = {}

    @cached_property
    def corpus(self) -> WordCounts:
        return Reader(self.language).read(self.documents)

    def check(self, system: System) -> None:
        """Fail on a missing file or stemmer before any long work."""
        if system._scheme in BASELINES:
            baseline_scheme(system._scheme, self.language)
        elif system.model:
            language = self.model(system).language
            if language and self.language and language != self.language:
                notice.warning("The model of %s is for %s, not %s", system.name, language, self.language)
        elif system.annotations:
            annotation_files.read(system.annotations, self.language, self.encoding)
        if isinstance(system.stoplist, str | os.PathLike):
            read_stoplist(system.stoplist, self.language, self.encoding)

    def model(self, system: System) -> Model:
        engine = system.engine or DEFAULT_ENGINE
        key = system.model or (engine, repr(sorted(system.settings.items())), system.annotations)
        if key not in self._models:
            self._models[key] = as_model(system.model) if system.model else self._train(engine, system)
        return self._models[key]

    def _train(self, engine: str, system: System) -> Model:
        notice.info("Training %s on the documents' %s distinct words", engine, f"{len(self.corpus):,}")
        gold = annotation_files.read(system.annotations, self.language, self.encoding) if system.annotations else {}
        return fit(TrainingData(self.corpus.including(gold), gold, self.language, self.seed), engine, system.settings)

    def analyzer(self, system: System) -> TermMaker:
        analyzer: TermMaker
        if system._scheme in BASELINES:
            analyzer = TermMaker(baseline_scheme(system._scheme, self.language), self.language)
        else:
            analyzer = Analyzer(self.model(system), system._scheme, drop_affixes=system._dropped_affixes)
        stoplist = read_stoplist(system.stoplist, analyzer._language or self.language, self.encoding)
        analyzer._set_stops(Stops.listed(stoplist, system._scheme))
        above = system.stop_above
        if above is None and system._scheme == "morphs":  # about the ratio of the thesis's own limits
            above = max(len(self.documents), 100)
        if above:
            analyzer._stop_frequent(self.corpus, above)
        return analyzer
