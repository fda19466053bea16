"""Runs one system on a collection."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ir_eval.collections import Collection, Qrels
from ir_eval.experiment.measures import PerQuery, evaluate
from ir_eval.experiment.runs import Run
from ir_eval.index.bm25 import K1, B, Index, check_ranker
from ir_eval.index.postings import Postings
from morphseg.log import progress
from morphseg.terms.maker import TermMaker

_BATCH = 500_000  # characters
_CACHED_WORDS = 600_000


@dataclass(frozen=True)
class Outcome:
    """A run, its measures, and facts about its index. A run from elsewhere has no analyzer."""

    run: Run
    per_query: PerQuery
    facts: dict[str, Any]
    analyzer: TermMaker | None = None


def _batches(documents: Mapping[str, str]) -> Iterator[dict[str, str]]:
    batch: dict[str, str] = {}
    size = 0
    for id, text in documents.items():
        batch[id] = text
        size += len(text)
        if size >= _BATCH:
            yield batch
            batch, size = {}, 0
    if batch:
        yield batch


def build_index(
    documents: Mapping[str, str], analyzer: TermMaker, ranker: str, *, k1: float = K1, b: float = B
) -> Index:
    """Return the documents' index. Each word's terms are made and numbered once, and then come from a cache."""
    check_ranker(ranker, k1, b)
    postings, recipe = Postings(), analyzer.recipe

    def numbered(words: list[str]) -> list[bytes]:
        return [postings.numbered([term for term, _ in pairs]) for pairs in recipe.weighted_terms(words)]

    cache = recipe.spelling.word_cache(numbered, _CACHED_WORDS)
    for batch in _batches(documents):
        progress.info("Indexing: %d%%", 100 * len(postings.ids) // len(documents))
        for id, words in zip(batch, cache.expand(list(batch.values()))):
            postings.add(id, b"".join(words))
    postings.finish()
    return Index(postings, ranker, k1=k1, b=b)


def retrieve(
    analyzer: TermMaker, collection: Collection, qrels: Qrels, ranker: str, depth: int, *, k1: float = K1, b: float = B
) -> Outcome:
    start = time.perf_counter()
    index = build_index(collection.documents, analyzer, ranker, k1=k1, b=b)
    indexed = time.perf_counter()
    progress.info("Searching")
    queries = analyzer.query_many([collection.queries[id] for id in qrels])
    run = Run(index.ids, dict(zip(qrels, index.search(queries, depth))))
    searched = time.perf_counter()
    facts = {
        "stoplist_size": len(analyzer.recipe.stops.all),
        "index_terms": len(index.vocabulary),
        "index_postings": index.count_postings(),
        "index_seconds": round(indexed - start, 3),
        "query_ms": round(1000 * (searched - indexed) / len(queries), 4),
        "empty_documents": int((index.lengths == 0).sum()),
        "empty_queries": sum(not query for query in queries),
        "queries_without_results": sum(not len(ranking.documents) for ranking in run.rankings.values()),
    }
    return Outcome(run, evaluate(run, qrels), facts, analyzer)
