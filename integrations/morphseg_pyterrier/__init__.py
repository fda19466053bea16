"""PyTerrier transformers that give documents and queries their terms."""

from collections import Counter
from typing import Any

import pandas as pd
import pyterrier as pt

from morphseg import Analyzer
from morphseg.api.analyzer import refuse_model
from morphseg.errors import check_choice
from morphseg_pyterrier._syntax import index_terms, weighted_texts

__all__ = ["DocumentTerms", "QueryTerms"]

_SYNTAXES = ("terrier", "plain")


def _names(fields: str | list[str]) -> list[str]:
    return [fields] if isinstance(fields, str) else list(fields)


def _texts(column: Any) -> list[str]:
    return [text if isinstance(text, str) else "" if pd.isna(text) else str(text) for text in column]


class DocumentTerms(pt.Transformer):  # type: ignore[misc]
    """Adds `toks`, each term's count in the given text fields, for an indexer of pre-tokenized text."""

    def __init__(self, analyzer: Analyzer, fields: str | list[str] = "text") -> None:
        refuse_model(analyzer)
        self.analyzer = analyzer
        self.fields = _names(fields)

    def transform(self, inp: Any) -> Any:
        fields = _names(self.fields)  # `set_parameter` may have given one name
        pt.validate.columns(inp, includes=["docno", *fields], context=self)
        texts = map(" ".join, zip(*(_texts(inp[field]) for field in fields)))
        counts = [dict(Counter(terms)) for terms in self.analyzer.terms_many(texts)]
        return inp.assign(toks=pd.Series(counts, inp.index, object))

    def __repr__(self) -> str:
        return f"DocumentTerms({self.analyzer!r})"


class QueryTerms(pt.Transformer):  # type: ignore[misc]
    """Adds `query_toks`, each term's weight in `query`. Unless `syntax` is `"plain"`, `talo^0.6` weighs a word."""

    syntax = "terrier"  # for pickles of release 1.0

    def __init__(self, analyzer: Analyzer, *, syntax: str = "terrier") -> None:
        check_choice("syntax", syntax, _SYNTAXES)
        refuse_model(analyzer)
        self.analyzer, self.syntax = analyzer, syntax

    def _weights(self, query: str) -> dict[str, float]:
        if self.syntax == "plain":
            return self.analyzer.query(query)
        terms = index_terms(query)
        if terms is None:
            terms = [
                (term, weight * factor)
                for text, factor in weighted_texts(query)
                for term, weight in self.analyzer.query(text).items()
            ]
        weights: dict[str, float] = {}
        for term, weight in terms:
            weights[term] = weights.get(term, 0.0) + weight
        return {term: weight for term, weight in weights.items() if weight}

    def transform(self, inp: Any) -> Any:
        pt.validate.columns(inp, includes=["qid", "query"], context=self)
        check_choice("syntax", self.syntax, _SYNTAXES)
        weights = [self._weights(text) for text in _texts(inp["query"])]
        return inp.assign(query_toks=pd.Series(weights, inp.index, object))

    def __repr__(self) -> str:
        return f"QueryTerms({self.analyzer!r}{', plain' if self.syntax == 'plain' else ''})"
