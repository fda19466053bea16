"""Queries for a whitespace field that was filled with `" ".join(analyzer.terms(text))`."""

import re
from typing import Any

from morphseg import Analyzer


def elasticsearch_query(analyzer: Analyzer, text: str, field: str) -> dict[str, Any]:
    """A search body for Elasticsearch or OpenSearch."""
    clauses = [{"term": {field: {"value": term, "boost": weight}}} for term, weight in analyzer.query(text).items()]
    return {"query": {"bool": {"should": clauses}} if clauses else {"match_none": {}}}


def _escaped(text: str) -> str:
    return re.sub(r"[^\w\x80-\U0010ffff]|\s", r"\\\g<0>", text)


def solr_query(analyzer: Analyzer, text: str, field: str) -> dict[str, Any]:
    """A body for Solr's JSON Request API. Its `query` is in Lucene's standard syntax."""
    clauses = [f"{_escaped(field)}:{_escaped(term)}^{weight:.6f}" for term, weight in analyzer.query(text).items()]
    return {"query": " OR ".join(clauses) or "-*:*"}
