"""Runs one system on a collection."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ir_eval.bm25 import K1, B, Index
from ir_eval.collections import Collection, Qrels
from ir_eval.measures import PerQuery, evaluate
from ir_eval.runs import Run
from morphseg.log import progress
from morphseg.terms.maker import TermMaker

_BATCH = 2000  # documents


@dataclass(frozen=True)
class Outcome:
    """A run, its measures, and facts about its index. A run from elsewhere has no analyzer."""

    run: Run
    per_query: PerQuery
    facts: dict[str, Any]
    analyzer: TermMaker | None = None


def build_index(
    documents: Mapping[str, str], analyzer: TermMaker, ranker: str, *, k1: float = K1, b: float = B
) -> Index:
    def batches() -> Iterator[dict[str, list[str]]]:
        ids, texts = iter(documents), iter(documents.values())
        for done in range(0, len(documents), _BATCH):
            progress.info("Indexing: %d%%", 100 * done // len(documents))
            yield dict(zip(islice(ids, _BATCH), analyzer.terms_many(islice(texts, _BATCH))))

    return Index(batches(), ranker, k1=k1, b=b)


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
        "index_postings": int(index.weights.nnz),
        "index_seconds": round(indexed - start, 3),
        "query_ms": round(1000 * (searched - indexed) / len(queries), 4),
        "empty_documents": int((index.lengths == 0).sum()),
        "empty_queries": sum(not query for query in queries),
        "queries_without_results": sum(not len(ranking.documents) for ranking in run.rankings.values()),
    }
    return Outcome(run, evaluate(run, qrels), facts, analyzer)
