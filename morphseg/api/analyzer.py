"""The public face of the way from text to terms."""

import os
import sys
from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Integral
from typing import Any

from morphseg.api.loading import as_model
from morphseg.core import Core
from morphseg.errors import InputError, check_choice
from morphseg.files.paths import FilePath
from morphseg.model import Model, core_of
from morphseg.terms.maker import ModelScheme, Recipe, TermMaker, Token
from morphseg.terms.overrides import NO_OVERRIDES, Overrides, knows_members
from morphseg.terms.schemes import SCHEMES, check_scheme, stems
from morphseg.terms.stoplists import Stops, check_threshold
from morphseg.text.spelling import CACHE_SIZE, Spelling


def _is_count(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0


def _read_stoplist(source: FilePath | Iterable[str] | None, spelling: Spelling) -> frozenset[str]:
    if source is None:
        return frozenset()
    from morphseg.readers.stoplists import read_stoplist

    return read_stoplist(source, spelling)


def _read_overrides(source: Mapping[str, str] | FilePath | None, core: Core) -> dict[str, str]:
    if source is None:
        return {}
    from morphseg.readers.overrides import read_overrides

    return read_overrides([source], core.spelling, members=knows_members(core))


class Analyzer:
    """Turns documents and queries into terms. It is thread-safe and picklable.

    Args:
        model: A model, the path of its file, or a ready language's code.
        terms: The scheme: `morphs`; `stem` for one term a word; `parts`, which adds a compound's members
            and a derived word's base; or `hybrid` for the best ranking.
        drop_affixes: For `morphs`, leave out prefixes and suffixes of at most this many letters.
        stoplist: Words, and for `morphs` also morphs, to leave out:
            an iterable, a file, or `"spacy"` for the model's language.
        stop_above: Also leave out the terms that occur more often than this in the model's training
            data: a count, or below 1 a share of all occurrences.
        overrides: Words with the stems that they must have, or a file of them. For `morphs` that is the word's
            only term. `{"news": "news"}` protects a word, and `{"went": "go"}` moves it to the family of `go`.
            With a model of format 3 that holds for the word's forms too, and inside compounds, and
            `{"Zahlungsmittel": "Zahlung Mittel"}` names a word's members.
        cache_size: How many words to remember the terms of; 0 for none. A full cache starts afresh.

    >>> import morphseg
    >>> counts = {stem + end: 1 for stem in ["talo", "auto", "koulu"] for end in ["", "ssa", "sta", "lla"]}
    >>> model = morphseg.train(counts, engine="baseline")
    >>> morphseg.Analyzer(model, drop_affixes=3, stoplist={"ja"}).terms("Talossa ja autolla")
    ['talo', 'auto']
    """

    _model: Model
    _drop_affixes: int
    _maker: TermMaker
    _given: dict[str, Any] | None  # the options whose effect depends on the model; a pickle holds only the effect

    def __init__(
        self,
        model: Model | FilePath,
        terms: str = "morphs",
        *,
        drop_affixes: int = 0,
        stoplist: FilePath | Iterable[str] | None = None,
        stop_above: float | None = None,
        overrides: Mapping[str, str] | FilePath | None = None,
        cache_size: int = CACHE_SIZE,
    ) -> None:
        check_choice("term scheme", terms, SCHEMES)
        if not _is_count(drop_affixes):
            raise InputError(f"drop_affixes is a number of letters, such as 3, not {drop_affixes!r}.")
        if not _is_count(cache_size):
            raise InputError(f"cache_size is a number of words, such as 100000, not {cache_size!r}.")
        self._model, self._drop_affixes = as_model(model), drop_affixes
        core = core_of(self._model)
        check_scheme(terms, core)
        listed, given = _read_stoplist(stoplist, core.spelling), _read_overrides(overrides, core)
        self._given = {"stoplist": listed, "stop_above": stop_above, "overrides": given}
        stops = Stops.listed(listed, terms, core.spelling)
        stemmer = None if terms == "morphs" else partial(stems, core)
        recipe = self._recipe(terms, stops, Overrides.of(given, core.spelling, stemmer))
        if stop_above is not None:
            check_threshold(stop_above)
            recipe = recipe.stopping_frequent(core.vocabulary, stop_above)
        self._maker = TermMaker(recipe, min(int(cache_size), sys.maxsize))

    def _recipe(self, name: str, stops: Stops, overrides: Overrides) -> Recipe:
        core = core_of(self._model)
        scheme = ModelScheme(name, core, self._drop_affixes, overrides)
        return Recipe(name, scheme, core.spelling, overrides=overrides).stopping(stops)

    @property
    def model(self) -> Model:
        """The model that segments the words."""
        return self._model

    @property
    def stoplist(self) -> frozenset[str]:
        """All that is left out, folded, with the terms that `stop_above` found."""
        return self._maker.recipe.stops.all

    def terms(self, text: str) -> list[str]:
        """The terms to index, in the order of their words."""
        return self._maker.terms(text)

    def tokens(self, text: str) -> list[Token]:
        """Each of `terms` as a named tuple `(term, position, start, end)`, for highlighting and phrases.

        `position` counts the text's words from 0, stopped ones too, and `text[start:end]` is the word as written.
        """
        return self._maker.tokens(text)

    def terms_many(self, texts: Iterable[str], *, n_jobs: int = 1) -> list[list[str]]:
        """`terms` of each text, on `n_jobs` threads; -1 is one a core. Making the lists holds the GIL."""
        return self._maker.terms_many(texts, n_jobs=n_jobs)

    def query(self, text: str) -> dict[str, float]:
        """The terms to search for, with their weights. A repeated term's weights add up."""
        return self._maker.query(text)

    def __reduce__(self) -> tuple[Any, ...]:
        from morphseg.languages.ready import keeps_engine_apart, stem_bytes

        recipe = self._maker.recipe
        state = (recipe.stops, recipe.overrides) if recipe.overrides.words else recipe.stops
        options: dict[str, Any] = {"drop_affixes": self._drop_affixes}
        if self._maker.cache_size != CACHE_SIZE:  # a subclass written for 1.0 does not take it
            options["cache_size"] = self._maker.cache_size
        if recipe.name != "morphs" and keeps_engine_apart(self._model):
            return partial(unpickle_ready, type(self), **options), (stem_bytes(self._model), recipe.name), state
        return partial(type(self), **options), (self._model, recipe.name), state

    def __setstate__(self, state: Stops | tuple[Stops, Overrides]) -> None:
        self._given = None
        stops, overrides = (state, NO_OVERRIDES) if isinstance(state, Stops) else state
        self._maker = TermMaker(self._recipe(self._maker.recipe.name, stops, overrides), self._maker.cache_size)

    def __repr__(self) -> str:
        return f"Analyzer({self._model!r}, terms={self._maker.recipe.name!r}, drop_affixes={self._drop_affixes})"


def maker_of(analyzer: Analyzer) -> TermMaker:
    """The analyzer's internal interface. It is no attribute, since whatever `Analyzer` offers must stay for good."""
    return analyzer._maker  # noqa: SLF001


def refuse_model(analyzer: object) -> None:
    """Refuse a model, a path or a code where only an analyzer says which terms to make."""
    if isinstance(analyzer, Model | str | os.PathLike):
        raise InputError(f'Expected an Analyzer, not {analyzer!r}. Give one such as Analyzer(model, "stem").')


def with_model(analyzer: Analyzer, model: Model) -> Analyzer:
    """Return the analyzer that the same options make of another model."""
    maker, given, drop_affixes = maker_of(analyzer), analyzer._given, analyzer._drop_affixes  # noqa: SLF001
    other = Analyzer(model, maker.recipe.name, drop_affixes=drop_affixes, cache_size=maker.cache_size, **given or {})
    if given is None:
        other.__setstate__((maker.recipe.stops, maker.recipe.overrides))
    return other


def unpickle_ready(cls: type[Analyzer], data: bytes, terms: str, **options: Any) -> Analyzer:
    """Return the analyzer of a ready model that was pickled without its engine. Pickles name this function."""
    from morphseg.languages.ready import from_stem_bytes

    return cls(from_stem_bytes(data), terms, **options)
