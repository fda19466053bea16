"""From words to a model."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from morphseg import parallel
from morphseg.analysis import SUFFIX, with_stem
from morphseg.annotations import CATEGORY_TAGS, Annotation, Annotations, Bases
from morphseg.core import Core, Made
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES, engine_class
from morphseg.engines.base import Engine, TrainingData
from morphseg.errors import InputError
from morphseg.log import notice
from morphseg.model import Model, core_of
from morphseg.readers.annotations import reading as annotation_files
from morphseg.readers.annotations.reading import NO_CHOICES, AnnotationSources, Choices
from morphseg.readers.corpora.counting import Reader, Source, wordfreq_language
from morphseg.readers.lemmas import reading as lemma_files
from morphseg.readers.lemmas.reading import LemmaSources
from morphseg.roles.tidying import tidy
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.pretrained import (
    PretrainedData,
    credits_of,
    engine_data,
    labelled_of,
    lexicon_maker,
    spelling_of_base,
)
from morphseg.training.respelling import fitted_to
from morphseg.training.retraining import annotations_from, base_among, lemmas_from, models_among, paths_among
from morphseg.wording import counted

_FEW_WORDS = 1000


def choose_spelling(
    source: object, language: str | None, keep_marks: bool, word_characters: str, ready: Core | None = None
) -> Spelling:
    """Return the spelling to train with. That of a `ready` model holds, whose language the caller has checked.

    A model among the input gives the options that are left out, and `wordfreq:fi` names its language.
    """
    earlier = models_among(source)
    if base := ready or base_among(earlier):
        for core in earlier:
            if core.sources and core.spelling.language != base.spelling.language:
                languages = f"{base.spelling.language} and {core.spelling.language}"
                raise InputError(f"A model can start from one ready language, not from {languages}. Leave one out.")
        return spelling_of_base(base, None if ready else language, keep_marks, word_characters)
    for core in earlier:
        language = language or core.spelling.language
        keep_marks = keep_marks or core.spelling.keeps_marks_by_choice
        word_characters = word_characters or core.spelling.word_characters
    for path in paths_among(source):
        if path.startswith("wordfreq:"):
            language = language or wordfreq_language(path)
    return Spelling.of(language, keep_marks, word_characters)


def check_request(engine: str, settings: Mapping[str, object], annotated: bool) -> None:
    """Refuse a wrong engine or setting before any time goes into reading."""
    cls = engine_class(engine)
    cls.make_settings(settings, engine)
    if annotated and not cls.uses_annotations:
        able = ", ".join(name for name in ENGINES if engine_class(name).uses_annotations)
        raise InputError(f"The engine {engine} cannot use annotations. Leave them out, or choose: {able}.")


def warn_of_few_words(vocabulary: WordCounts, fix: str) -> None:
    if len(vocabulary) < _FEW_WORDS:
        few = counted(len(vocabulary), "distinct word")
        notice.warning("Expect poor cuts and stems from only %s, since learning takes thousands. %s", few, fix)


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**32:
        raise InputError(f"The seed must be a whole number from 0 to {2**32 - 1}, not {seed!r}.")


def read_data(
    reader: Reader,
    source: Source,
    annotations: AnnotationSources | None,
    seed: int,
    lemmas: LemmaSources | None = None,
    choices: Choices = NO_CHOICES,
    ready: Core | None = None,
) -> TrainingData:
    """Return all that the user gave. With a `ready` model to add to, the source may be an empty list."""
    check_seed(seed)
    if choices.columns and not annotations:
        notice.warning("There are no annotations, so the choice of their columns does nothing")
    gold = {} if annotations is None else annotation_files.read(annotations, reader.spelling, reader.encoding, choices)
    earlier = models_among(source)
    for core in earlier:
        gold = annotations_from(core, reader.spelling) | gold
    reader = replace(reader, spelling=fitted_to(gold, reader.spelling))
    listed = {} if lemmas is None else lemma_files.read_as_written(lemmas, reader.spelling, reader.encoding)
    base = ready or base_among(earlier)
    listed = lemmas_from([core for core in earlier if core is not base], reader.spelling, listed)
    has_no_input = ready is not None and isinstance(source, list | tuple) and not source
    corpus = (WordCounts.of({}) if has_no_input else reader.read(source)).including(gold)
    if base is None:
        return TrainingData(corpus, gold, reader.spelling, int(seed), listed)
    return PretrainedData(corpus, gold, reader.spelling, int(seed), listed, base=base, adds_vocabulary=base is ready)


def engine_view(data: TrainingData) -> TrainingData:
    """The data as `Spelling.to_engine` shows it."""
    words = data.spelling.to_engine_many(data.corpus.words)
    annotations, labelled = _shown(data.annotations, data.spelling), _shown(data.labelled, data.spelling)
    return replace(data, corpus=replace(data.corpus, words=words), annotations=annotations, labelled=labelled)


def _shown(annotations: Annotations, spelling: Spelling) -> Annotations:
    found = {}
    for word, analyses in annotations.items():
        shown = spelling.to_engine(word)
        found[shown] = [each._replace(morphs=_cut_like(each.morphs, shown)) for each in analyses]
    return found


def _cut_like(morphs: tuple[str, ...], word: str) -> tuple[str, ...]:
    return tuple(word[start:end] for start, end in pairwise(accumulate(map(len, morphs), initial=0)))


def fit(data: TrainingData, name: str, settings: Mapping[str, object]) -> Model:
    cls = engine_class(name)
    if data.annotations and not cls.uses_annotations:  # a model's own: `check_request` refuses any other
        notice.warning(
            "The engine %s cannot use the model's %s", name, counted(len(data.annotations), "annotated word")
        )
        data = replace(data, annotations={})
    return assemble(name, cls.train(engine_view(engine_data(data, name)), cls.make_settings(settings, name)), data)


def fit_with_stemmer(data: TrainingData, name: str, settings: Mapping[str, object]) -> Model:
    """`fit` leaves the stemmer for its first use. Here it is learned now, and if it can be, on another core."""
    if data.annotations:  # it obeys their roles, which the engine gives
        core = core_of(fit(data, name, settings))
    else:
        stemmer = parallel.start(lexicon_maker(data, {}))
        core = replace(core_of(fit(data, name, settings)), make_lexicon=stemmer.result)
    _ = core.lexicon
    return Model(core)


def fit_on_demand(data: TrainingData, name: str, settings: Mapping[str, object]) -> Model:
    """Return a model that trains its engine and its lexicon only when each is first asked.

    `stem`, `parts` and `hybrid` need no engine, which on millions of words takes more memory than any index.
    """
    if data.annotations:  # the lexicon obeys their roles, which the engine gives
        return fit(data, name, settings)

    def engine() -> Engine[Any]:
        return core_of(fit(data, name, settings)).engine

    vocabulary, lexicon = engine_data(data, name).corpus, lexicon_maker(data, {})
    core = Core(name, engine, data.spelling, vocabulary, {}, lexicon)
    return Model(replace(core, sources=credits_of(data), labelled=labelled_of(data)))


def assemble(name: str, engine: Engine[Any], data: TrainingData) -> Model:
    shown = engine_view(data).annotations
    if any(each.categories for analyses in shown.values() for each in analyses):
        engine = engine.with_roles_from(shown)
    tags = _annotated_tags(engine, shown)
    annotated = {
        word: _ending_in_suffixes(each, len(data.spelling.host(word))) for word, each in zip(data.annotations, tags)
    }
    vocabulary, lexicon = engine_data(data, name).corpus, lexicon_maker(data, annotated)
    bases = {word: found for word in annotated if (found := _bases(data.annotations[word], annotated[word]))}
    core = Core(name, Made(engine), data.spelling, vocabulary, annotated, lexicon, bases)
    return Model(replace(core, sources=credits_of(data), labelled=labelled_of(data)))


def _bases(analyses: list[Annotation], tags: bytes) -> Bases:
    """The underlying forms of those morphs that the tags have too."""
    spans = set(pairwise([*(at for at, tag in enumerate(tags) if tag), len(tags)]))
    found: dict[int, str] = {}
    for analysis in analyses:
        for span, base in zip(pairwise(accumulate(map(len, analysis.morphs), initial=0)), analysis.bases or ()):
            if base and span in spans:
                found.setdefault(span[0], base)
    return tuple(sorted(found.items()))


def _ending_in_suffixes(tags: bytes, host_size: int) -> bytes:
    """Whatever the engine takes them for, the morphs after a word's host are suffixes."""
    return with_stem(tags[:host_size]) + bytes(SUFFIX if tag else 0 for tag in tags[host_size:])


def _annotated_tags(engine: Engine[Any], annotations: Annotations) -> list[bytes]:
    """Each annotated word's tags: the engine's own analysis if that is among the correct ones, else the first."""
    if not annotations:
        return []
    words = Strings.of(annotations)
    cuts = np.zeros(len(words.codes), np.uint8)
    given = cuts.copy()
    guesses = engine.trained_morphs(list(annotations))
    for start, guess, analyses in zip(words.starts, guesses, annotations.values()):
        chosen = next((analysis for analysis in analyses if list(analysis.morphs) == guess), analyses[0])
        starts = list(accumulate(map(len, chosen.morphs[:-1]), initial=start))
        cuts[starts] = 1
        if chosen.categories:
            given[starts] = [CATEGORY_TAGS[category] for category in chosen.categories]
    tags = tidy(words, np.where(given, given, engine.label(words, cuts)) * cuts)
    tags[(cuts > 0) & (tags == 0)] = SUFFIX  # an annotation outranks the rules about where a cut may fall
    return words.slices(tags)
