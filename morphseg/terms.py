"""Text to index terms."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from numbers import Integral
from typing import Any

from morphseg.counts import WordCounts
from morphseg.errors import InputError, check_choice
from morphseg.formats.files import FilePath
from morphseg.model import Model, as_model
from morphseg.schemes import SCHEMES, Scheme, Weighted
from morphseg.stoplists import Stoplist, Stops, check_threshold, frequent_terms, read_stoplist
from morphseg.words import fold_many, word_cache

_CHUNK = 1 << 19  # characters that one thread takes at a time


def _stopped(scheme: Scheme, stops: Stops, folded: list[str]) -> Sequence[Weighted]:
    found = scheme(folded)
    if not any(stops):
        return found
    return [
        [] if word in stops.words else [pair for pair in pairs if pair[0] not in stops.terms]
        for word, pairs in zip(folded, found)
    ]


def _index_values(analyze: Callable[[list[str]], Sequence[Weighted]], words: list[str]) -> list[object]:
    return [pairs[0][0] if len(pairs) == 1 else tuple([term for term, _ in pairs]) for pairs in analyze(words)]


class TermMaker:
    """Splits and folds text, and applies a term scheme and a stoplist to each word."""

    def __init__(self, scheme: Scheme, language: str | None, stops: Stops | None = None) -> None:
        self._scheme, self._language = scheme, language
        self._set_stops(stops or Stops())

    def _set_stops(self, stops: Stops) -> None:
        scheme, language, self._stops = self._scheme, self._language, stops

        def analyze(words: list[str]) -> Sequence[Weighted]:  # no `self`: a cycle would keep the cache alive
            return _stopped(scheme, stops, fold_many(words, language))

        self._terms = word_cache(partial(_index_values, analyze))
        self._queries = word_cache(lambda words: [tuple(pairs) for pairs in analyze(words)], 50_000)

    def _stop_frequent(self, corpus: WordCounts, above: float) -> None:
        counts: Counter[str] = Counter()
        frequencies = iter(corpus.counts.tolist())
        for batch in corpus.words.batches(20_000):
            for pairs, count in zip(self._scheme(list(batch)), frequencies):
                for term, _ in pairs:
                    counts[term] += count
        self._set_stops(self._stops._replace(terms=self._stops.terms | frequent_terms(counts, above)))

    def terms(self, text: str) -> list[str]:
        """The terms to index, in the order of their words."""
        return self._terms.expand([text])[0]

    def terms_many(self, texts: Iterable[str], *, n_jobs: int = 1) -> list[list[str]]:
        """`terms` of each text, on `n_jobs` threads; -1 is one a core. Making the lists holds the GIL."""
        if isinstance(texts, str):
            raise TypeError("terms_many takes a list of texts. For one text, call terms.")
        if not isinstance(n_jobs, Integral) or (n_jobs < 1 and n_jobs != -1):
            raise InputError(f"n_jobs is a number of threads, or -1 for one a core, not {n_jobs!r}.")
        chunks: list[list[str]] = [[]]
        size = 0
        for text in texts:
            if size > _CHUNK:
                chunks.append([])
                size = 0
            chunks[-1].append(text)
            size += len(text)
        if n_jobs == 1 or len(chunks) == 1:
            return [terms for chunk in chunks for terms in self._terms.expand(chunk)]
        with ThreadPoolExecutor(os.cpu_count() if n_jobs == -1 else n_jobs) as pool:
            return [terms for done in pool.map(self._terms.expand, chunks) for terms in done]

    def query(self, text: str) -> dict[str, float]:
        """The terms to search for, with their weights. A repeated term's weights add up."""
        return self._query_many([text])[0]

    def _query_many(self, texts: list[str]) -> list[dict[str, float]]:
        queries = []
        for pairs in self._queries.expand(texts):
            weights: dict[str, float] = {}
            for term, weight in pairs:
                weights[term] = weights.get(term, 0.0) + weight
            queries.append(weights)
        return queries


class Analyzer(TermMaker):
    """Turns documents and queries into terms. It is thread-safe and picklable.

    Args:
        model: A model, or the path of its file.
        terms: The scheme: `morphs`, `stem` for one term a word, or `hybrid` for the best ranking.
        drop_affixes: For `morphs`, leave out prefixes and suffixes of at most this many letters (thesis 5.3.4).
        stoplist: Words, and for `morphs` also morphs, to leave out:
            an iterable, a file, or `"spacy"` for the model's language.
        stop_above: Also leave out the terms that occur more often than this in the model's training
            data: a count, or below 1 a share of all occurrences.

    >>> import morphseg
    >>> counts = {stem + end: 1 for stem in ["talo", "auto", "koulu"] for end in ["", "ssa", "sta", "lla"]}
    >>> model = morphseg.train(counts, engine="baseline")
    >>> morphseg.Analyzer(model, drop_affixes=3, stoplist={"ja"}).terms("Talossa ja autolla")
    ['talo', 'auto']
    """

    _model: Model
    _scheme_name: str
    _drop_affixes: int

    def __init__(
        self,
        model: Model | FilePath,
        terms: str = "morphs",
        *,
        drop_affixes: int = 0,
        stoplist: Stoplist = None,
        stop_above: float | None = None,
    ) -> None:
        check_choice("term scheme", terms, SCHEMES)
        if isinstance(drop_affixes, bool) or not isinstance(drop_affixes, Integral) or drop_affixes < 0:
            raise InputError(f"drop_affixes is a number of letters, such as 3, not {drop_affixes!r}.")
        self._model, self._scheme_name, self._drop_affixes = as_model(model), terms, drop_affixes
        stops = Stops.listed(read_stoplist(stoplist, self._model.language), terms)
        super().__init__(partial(SCHEMES[terms], self._model, drop_affixes), self._model.language, stops)
        if stop_above is not None:
            check_threshold(stop_above)
            self._stop_frequent(self._model._vocabulary, stop_above)

    @property
    def model(self) -> Model:
        """The model that segments the words."""
        return self._model

    @property
    def stoplist(self) -> frozenset[str]:
        """All that is left out, folded, with the terms that `stop_above` found."""
        return self._stops.words | self._stops.terms

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), drop_affixes=self._drop_affixes), (self._model, self._scheme_name), self._stops

    def __setstate__(self, stops: Stops) -> None:
        self._set_stops(stops)

    def __repr__(self) -> str:
        return f"Analyzer({self._model!r}, terms={self._scheme_name!r}, drop_affixes={self._drop_affixes})"
