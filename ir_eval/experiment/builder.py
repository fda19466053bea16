"""Turns the systems of an experiment into term makers."""

import os
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

from ir_eval.experiment.baselines import BASELINES, baseline_scheme
from ir_eval.experiment.systems import System, dropped_affixes, override_sources, scheme_of, stop_threshold
from morphseg import Analyzer, Model
from morphseg.annotations import Annotations
from morphseg.api.analyzer import maker_of
from morphseg.api.loading import as_model
from morphseg.api.training import ready_core
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines import DEFAULT_ENGINE
from morphseg.engines.base import TrainingData
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotation_files
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.overrides import read_overrides
from morphseg.readers.stoplists import read_stoplist
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.stoplists import Several, Stops
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import fit_on_demand, warn_of_few_words
from morphseg.training.pretrained import spelling_of_base, with_base
from morphseg.training.respelling import fitted_to
from morphseg.wording import counted


class SystemBuilder:
    """Makes each system's term maker for one collection, training each model only once."""

    def __init__(
        self,
        documents: Collection[str],
        spelling: Spelling,
        seed: int,
        encoding: str | None,
        choices: annotation_files.Choices = annotation_files.NO_CHOICES,
    ) -> None:
        self.documents, self.spelling, self.seed, self.encoding = documents, spelling, seed, encoding
        self.choices = choices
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
        else:
            self._gold(system)
            self._ready(system)
        if isinstance(system.stoplist, str | os.PathLike | Several):
            read_stoplist(system.stoplist, self.spelling, self.encoding)
        if system.overrides is not None:
            spelling = core_of(self.model(system)).spelling if system.model else self.spelling
            read_overrides(override_sources(system), spelling, self.encoding, members=True)

    def model(self, system: System) -> Model:
        engine = system.engine or DEFAULT_ENGINE
        key = system.model or (
            engine,
            repr(sorted(system.settings.items())),
            repr(system.annotations),
            system.pretrained,
        )
        if key not in self._models:
            self._models[key] = as_model(system.model) if system.model else self._train(engine, system)
        return self._models[key]

    def _gold(self, system: System) -> Annotations:
        if not system.annotations:
            return {}
        return annotation_files.read(system.annotations, self.spelling, self.encoding, self.choices)

    def _ready(self, system: System) -> Core | None:
        ready = ready_core(system.pretrained, self.spelling.language)
        if ready:  # it refuses the options that would fold words otherwise
            spelling_of_base(ready, None, self.spelling.keep_marks, self.spelling.word_characters)
        return ready

    def _train(self, engine: str, system: System) -> Model:
        notice.info("Learning from the documents' %s", counted(len(self.corpus), "distinct word"))
        if not system.pretrained:
            warn_of_few_words(self.corpus, "Train on more text or a word list, and give that model with --model")
        gold = self._gold(system)
        spelling = fitted_to(gold, self.spelling)
        corpus = self.corpus if spelling is self.spelling else Reader(spelling).read(self.documents)
        data = TrainingData(corpus.including(gold), gold, spelling, self.seed)
        return fit_on_demand(with_base(data, self._ready(system)), engine, system.settings)

    def stoplist(self, system: System, spelling: Spelling) -> frozenset[str]:
        # A model without a language can still use spaCy's stoplist for the experiment's.
        folding = replace(spelling, language=spelling.language or self.spelling.language)
        return read_stoplist(system.stoplist, folding, self.encoding)

    def term_maker(self, system: System) -> TermMaker:
        name = scheme_of(system)
        if name in BASELINES:
            recipe = Recipe(name, baseline_scheme(name, self.spelling), self.spelling)
        else:
            model = self.model(system)
            overrides = read_overrides(override_sources(system), core_of(model).spelling, self.encoding, members=True)
            recipe = maker_of(Analyzer(model, name, drop_affixes=dropped_affixes(system), overrides=overrides)).recipe
        recipe = recipe.stopping(Stops.listed(self.stoplist(system, recipe.spelling), name, recipe.spelling))
        above = stop_threshold(system, len(self.documents))
        return TermMaker(recipe.stopping_frequent(self.corpus, above) if above else recipe)
