"""The way from text to terms, for `Analyzer` and for the baselines that it is compared with."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import NamedTuple, Self

from morphseg.core import BATCH, Core
from morphseg.counts import WordCounts
from morphseg.errors import InputError
from morphseg.terms._shortcut import PlainWords
from morphseg.terms.overrides import NO_OVERRIDES, Edits, Overrides, edits_of
from morphseg.terms.schemes import Scheme, Weighted, scheme_of
from morphseg.terms.stoplists import Stops, frequent_terms
from morphseg.text.spelling import CACHE_SIZE, Spelling

_CHUNK = 1 << 19  # characters that one thread takes at a time
_QUERY_CACHE = 50_000  # words at most


class Token(NamedTuple):
    """A term, and the word that it comes from."""

    term: str
    position: int  # among the text's words, from 0; a stopped word leaves a gap
    start: int  # `text[start:end]` is the word as written
    end: int


@dataclass(frozen=True)
class ModelScheme:
    """One of `SCHEMES`, with a model and its options."""

    name: str
    core: Core
    drop_affixes: int
    overrides: Overrides
    stop_words: frozenset[str] = frozenset()

    @cached_property
    def edits(self) -> Edits:
        return edits_of(self.overrides, self.core, self.name, self.stop_words)

    def __call__(self, words: list[str]) -> Sequence[Weighted]:
        return scheme_of(self.name, self.core)(self.core, self.drop_affixes, words, self.edits)


@dataclass(frozen=True)
class Recipe:
    """All that decides a word's terms."""

    name: str
    scheme: Scheme
    spelling: Spelling
    stops: Stops = field(default_factory=Stops)
    overrides: Overrides = NO_OVERRIDES  # `scheme` applies them

    @property
    def edits(self) -> Edits:
        """What `scheme` changes in its lexicon's terms."""
        return self.scheme.edits if isinstance(self.scheme, ModelScheme) else self.overrides

    def stopping(self, stops: Stops) -> Self:
        """This recipe with those stops. A model's scheme is told the words, since a stop word is no member."""
        scheme = replace(self.scheme, stop_words=stops.words) if isinstance(self.scheme, ModelScheme) else self.scheme
        return replace(self, scheme=scheme, stops=stops)

    def weighted_terms(self, words: list[str]) -> Sequence[Weighted]:
        """Return each written word's terms with their query weights. Stopped words and terms are left out."""
        folded = self.spelling.fold_many(words)
        found = self.scheme(folded)
        if not any(self.stops):
            return found
        return [
            [] if self.stops_word(word) else [pair for pair in pairs if pair[0] not in self.stops.terms]
            for word, pairs in zip(folded, found)
        ]

    def stops_word(self, folded: str) -> bool:
        """Return whether the word is on the stoplist. `it` stops `it's` too."""
        return folded in self.stops.words or self.spelling.host(folded) in self.stops.words

    def stopping_frequent(self, corpus: WordCounts, above: float) -> Self:
        """This recipe, also stopping the terms that are frequent in the corpus."""
        counts: Counter[str] = Counter()
        frequencies = iter(corpus.counts.tolist())
        for batch in corpus.words.batches(BATCH):
            for pairs, count in zip(self.scheme(list(batch)), frequencies):
                for term, _ in pairs:
                    counts[term] += count
        return replace(self, stops=Stops(self.stops.words, self.stops.terms | frequent_terms(counts, above)))


def kernel_of(recipe: Recipe) -> PlainWords | None:
    """Return the kernel that spares most words the way through `Recipe`, if the lexicon has one for the scheme."""
    scheme = recipe.scheme
    if not isinstance(scheme, ModelScheme) or scheme.name not in ("stem", "parts"):
        return None
    of_hosts = scheme.core.lexicon.shortcut(scheme.name)
    if of_hosts is None:
        return None
    edited_words = recipe.stops.words.union(scheme.edits.words)
    edited_terms = recipe.stops.terms.union(scheme.edits.touched)
    return PlainWords(recipe.spelling, of_hosts, edited_words, edited_terms)


class TermMaker:
    """Applies a recipe to texts, and remembers each word's terms."""

    def __init__(self, recipe: Recipe, cache_size: int = CACHE_SIZE) -> None:
        # Neither function refers to `self`: a cycle would keep the caches alive.
        def index_values(words: list[str]) -> list[object]:
            found = recipe.weighted_terms(words)
            return [pairs[0][0] if len(pairs) == 1 else tuple([term for term, _ in pairs]) for pairs in found]

        def query_values(words: list[str]) -> list[object]:
            return [tuple(pairs) for pairs in recipe.weighted_terms(words)]

        self.recipe, self.cache_size = recipe, cache_size
        self._terms = recipe.spelling.word_cache(index_values, cache_size, kernel_of(recipe))
        self._queries = recipe.spelling.word_cache(query_values, min(cache_size, _QUERY_CACHE))

    def terms(self, text: str) -> list[str]:
        return self._terms.expand([text])[0]

    def rewrite(self, texts: list[str]) -> list[str]:
        """Return each text with each word's term in its place. Only for a recipe that gives one term a word."""
        return self._terms.rewrite(texts)

    def tokens(self, text: str) -> list[Token]:
        return self._terms.locate(text, Token)

    def terms_many(self, texts: Iterable[str], *, n_jobs: int = 1) -> list[list[str]]:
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
        return self.query_many([text])[0]

    def query_many(self, texts: list[str]) -> list[dict[str, float]]:
        queries = []
        for pairs in self._queries.expand(texts):
            weights: dict[str, float] = {}
            for term, weight in pairs:
                weights[term] = weights.get(term, 0.0) + weight
            queries.append(weights)
        return queries
