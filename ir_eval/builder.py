"""Turns the systems of an experiment into term makers."""

import os
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

from ir_eval.baselines import BASELINES, baseline_scheme
from ir_eval.systems import System, dropped_affixes, override_sources, scheme_of
from morphseg import Analyzer, Model
from morphseg.counts import WordCounts
from morphseg.engines import DEFAULT_ENGINE
from morphseg.engines.base import TrainingData
from morphseg.formats import annotations as annotation_files
from morphseg.log import notice
from morphseg.model import as_model, core_of
from morphseg.terms.analyzer import maker_of
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.overrides import read_overrides
from morphseg.terms.stoplists import Several, Stops, read_stoplist
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import fit
from morphseg.training.reading import Reader
from morphseg.training.respelling import fitted_to

_MIN_STOP_COUNT = 100


class SystemBuilder:
    """Makes each system's term maker for one collection, training each model only once."""

    def __init__(self, documents: Collection[str], spelling: Spelling, seed: int, encoding: str | None) -> None:
        self.documents, self.spelling, self.seed, self.encoding = documents, spelling, seed, encoding
        self._models: dict[object, Model] = {}

    @cached_property
    def corpus(self) -> WordCounts:
        return Reader(self.spelling).read(self.documents)

    def check(self, system: System) -> None:
        """Fail on a missing file or stemmer before any long work."""
        if scheme_of(system) in BASELINES:
            baseline_scheme(scheme_of(system), self.spelling)
        elif system.model:
            language, wanted = self.model(system).language, self.spelling.language
            if language and wanted and language != wanted:
                notice.warning("The model of %s is for %s, not %s", system.name, language, wanted)
        elif system.annotations:
            annotation_files.read(system.annotations, self.spelling, self.encoding)
        if isinstance(system.stoplist, str | os.PathLike | Several):
            read_stoplist(system.stoplist, self.spelling, self.encoding)
        if system.overrides is not None:
            spelling = core_of(self.model(system)).spelling if system.model else self.spelling
            read_overrides(override_sources(system), spelling, self.encoding)

    def model(self, system: System) -> Model:
        engine = system.engine or DEFAULT_ENGINE
        key = system.model or (engine, repr(sorted(system.settings.items())), repr(system.annotations))
        if key not in self._models:
            self._models[key] = as_model(system.model) if system.model else self._train(engine, system)
        return self._models[key]

    def _train(self, engine: str, system: System) -> Model:
        notice.info("Training %s on the documents' %s distinct words", engine, f"{len(self.corpus):,}")
        gold = annotation_files.read(system.annotations, self.spelling, self.encoding) if system.annotations else {}
        spelling = fitted_to(gold, self.spelling)
        corpus = self.corpus if spelling is self.spelling else Reader(spelling).read(self.documents)
        return fit(TrainingData(corpus.including(gold), gold, spelling, self.seed), engine, system.settings)

    def term_maker(self, system: System) -> TermMaker:
        name = scheme_of(system)
        if name in BASELINES:
            recipe = Recipe(name, baseline_scheme(name, self.spelling), self.spelling)
        else:
            model = self.model(system)
            overrides = read_overrides(override_sources(system), core_of(model).spelling, self.encoding)
            recipe = maker_of(Analyzer(model, name, drop_affixes=dropped_affixes(system), overrides=overrides)).recipe
        # A model without a language can still use spaCy's stoplist for the experiment's.
        folding = replace(recipe.spelling, language=recipe.spelling.language or self.spelling.language)
        stoplist = read_stoplist(system.stoplist, folding, self.encoding)
        recipe = replace(recipe, stops=Stops.listed(stoplist, name, recipe.spelling))
        above = system.stop_above
        if above is None and name == "morphs":  # about the ratio of the thesis's own limits
            above = max(len(self.documents), _MIN_STOP_COUNT)
        return TermMaker(recipe.stopping_frequent(self.corpus, above) if above else recipe)
