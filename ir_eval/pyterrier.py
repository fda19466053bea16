"""Our BM25 as a PyTerrier indexer and retriever, so that experiments run with no Java."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, Self

import numpy as np
import pandas as pd
import pyterrier as pt

from ir_eval.bm25 import RANKERS, Index
from morphseg.errors import InputError, check_choice

__all__ = ["BM25"]


class BM25(pt.Indexer):  # type: ignore[misc]
    """An index in memory. It indexes the column `toks`, and then retrieves for `query_toks`."""

    def __init__(self, ranker: str = "lucene", num_results: int = 1000) -> None:
        check_choice("ranker", ranker, RANKERS)
        if num_results < 1:
            raise InputError(f"num_results is a number of documents, such as 1000, not {num_results!r}.")
        self.ranker, self.num_results = ranker, num_results
        self._index: Index | None = None

    def index_inputs(self) -> list[list[str]]:
        return [["docno", "toks"]]

    def index(self, iter: Iterable[Mapping[str, Any]], **kwargs: Any) -> Self:
        """Replace the index. Returns the retriever, which is this object."""

        def batches() -> Iterator[dict[str, list[str]]]:
            seen: set[str] = set()
            rows = (row for row in iter)
            while batch := list(islice(rows, 2000)):
                pt.validate.columns(list(batch[0]), includes=["docno", "toks"], context=self)
                found = {
                    str(row["docno"]): list(
                        Counter({term: int(count) for term, count in row["toks"].items()}).elements()
                    )
                    for row in batch
                }
                if len(found) < len(batch) or not seen.isdisjoint(found):
                    raise InputError("Two documents have the same docno. Give each its own.")
                seen.update(found)
                yield found

        self._index = Index(batches(), self.ranker)
        return self

    def transform(self, inp: Any) -> Any:
        pt.validate.columns(inp, includes=["qid", "query_toks"], excludes=["docno"], context=self)
        if self._index is None and len(inp):
            raise InputError("There is no index yet. Call `index` first, after the document transformer.")
        index = self._index or Index([], self.ranker)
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
        return f"BM25({self.ranker})"
