"""PyTerrier transformers that give documents and queries their terms."""

from collections import Counter
from typing import Any

import pandas as pd
import pyterrier as pt

from morphseg import Analyzer

__all__ = ["DocumentTerms", "QueryTerms"]


def _texts(column: Any) -> list[str]:
    return [text if isinstance(text, str) else "" if pd.isna(text) else str(text) for text in column]


class DocumentTerms(pt.Transformer):  # type: ignore[misc]
    """Adds `toks`, each term's count in the given text fields, for an indexer of pre-tokenized text."""

    def __init__(self, analyzer: Analyzer, fields: str | list[str] = "text") -> None:
        self.analyzer = analyzer
        self.fields = [fields] if isinstance(fields, str) else list(fields)

    def transform(self, inp: Any) -> Any:
        pt.validate.columns(inp, includes=["docno", *self.fields], context=self)
        texts = map(" ".join, zip(*(_texts(inp[field]) for field in self.fields)))
        counts = [dict(Counter(terms)) for terms in self.analyzer.terms_many(texts)]
        return inp.assign(toks=pd.Series(counts, inp.index, object))

    def __repr__(self) -> str:
        return f"DocumentTerms({self.analyzer!r})"


class QueryTerms(pt.Transformer):  # type: ignore[misc]
    """Adds `query_toks`, each term's weight in `query`."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.analyzer = analyzer

    def transform(self, inp: Any) -> Any:
        pt.validate.columns(inp, includes=["qid", "query"], context=self)
        weights = [self.analyzer.query(text) for text in _texts(inp["query"])]
        return inp.assign(query_toks=pd.Series(weights, inp.index, object))

    def __repr__(self) -> str:
        return f"QueryTerms({self.analyzer!r})"
