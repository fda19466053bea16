"""Our BM25 as a PyTerrier indexer and retriever, so that experiments run with no Java."""

from collections.abc import Iterable, Mapping
from itertools import compress
from numbers import Integral
from typing import Any, Self

import numpy as np
import pandas as pd
import pyterrier as pt

from ir_eval.index.bm25 import K1, B, Index, check_ranker
from ir_eval.index.postings import Postings
from morphseg.errors import InputError
from morphseg.text.strings import Array

__all__ = ["BM25"]

_MAX_WEIGHT = 1e30  # sums of such weights stay within single precision


def _weights(toks: object, owner: str, least: float) -> Array:
    """Return the values of a `toks` or `query_toks` cell."""
    if not isinstance(toks, Mapping):
        raise InputError(f"{owner} has {type(toks).__name__} for its terms. Give a dict from terms to weights.")
    try:
        weights = np.fromiter(toks.values(), np.float64, len(toks))
    except (TypeError, ValueError) as error:
        raise InputError(f"{owner} has a weight that is no number: {error}. Mend it.") from None
    usable = (weights >= least) & (weights <= _MAX_WEIGHT)
    if not usable.all():
        term = list(toks)[usable.argmin()]
        raise InputError(f"{owner} gives {term!r} the weight {toks[term]}. Give one from {least} to {_MAX_WEIGHT}.")
    return weights.astype(np.float32)


class BM25(pt.Indexer):  # type: ignore[misc]
    """An index in memory. It indexes the column `toks`, and then retrieves for `query_toks`.

    Every argument is read at each search, so `pt.GridScan` can tune them all on one index.
    """

    k1, b = K1, B  # for pickles of release 1.0

    def __init__(self, ranker: str = "lucene", num_results: int = 1000, *, k1: float = K1, b: float = B) -> None:
        self.ranker, self.num_results, self.k1, self.b = ranker, num_results, k1, b
        self._check()
        self._index: Index | None = None

    def _check(self) -> None:
        check_ranker(self.ranker, self.k1, self.b)
        if not isinstance(self.num_results, int | Integral) or self.num_results < 1:
            raise InputError(f"num_results is a number of documents, such as 1000, not {self.num_results!r}.")

    def index_inputs(self) -> list[list[str]]:
        return [["docno", "toks"]]

    def index(self, iter: Iterable[Mapping[str, Any]], **kwargs: Any) -> Self:
        """Replace the index. Returns the retriever, which is this object."""
        postings = Postings()
        seen: set[str] = set()
        for row in iter:
            if "docno" not in row or "toks" not in row:
                pt.validate.columns(list(row), includes=["docno", "toks"], context=self)
            docno = str(row["docno"])
            if docno in seen:
                raise InputError(f"Two documents have the same docno, {docno!r}. Give each its own.")
            seen.add(docno)
            weights = _weights(row["toks"], f"Document {docno}", least=0)
            held = weights > 0
            postings.add(docno, postings.numbered(list(compress(row["toks"], held.tolist()))), weights[held])
        postings.finish()
        self._index = Index(postings)
        return self

    def transform(self, inp: Any) -> Any:
        pt.validate.columns(inp, includes=["qid", "query_toks"], excludes=["docno"], context=self)
        if self._index is None and len(inp):
            raise InputError("There is no index yet. Call `index` first, after the document transformer.")
        self._check()
        for qid, toks in zip(inp["qid"], inp["query_toks"]):
            _weights(toks, f"Query {qid}", least=-_MAX_WEIGHT)
        index = (self._index or Index([])).ranked_by(self.ranker, k1=self.k1, b=self.b)
        rankings = list(index.search(list(inp["query_toks"]), self.num_results))
        found = inp.iloc[np.repeat(np.arange(len(inp)), [len(ranking.scores) for ranking in rankings])].reset_index(
            drop=True
        )
        return found.assign(
            docno=pd.Series([index.ids[at] for ranking in rankings for at in ranking.documents.tolist()], dtype=str),
            score=np.concatenate([np.zeros(0), *(ranking.scores for ranking in rankings)]),
            rank=np.concatenate([np.zeros(0, int), *(np.arange(len(ranking.scores)) for ranking in rankings)]),
        )

    def __repr__(self) -> str:
        tuned = "" if (self.k1, self.b) == (K1, B) else f", k1={self.k1}, b={self.b}"
        return f"BM25({self.ranker}{tuned})"
