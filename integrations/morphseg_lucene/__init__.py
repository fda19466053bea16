"""Elasticsearch, OpenSearch and Solr: analysis files that need no plug-in, and weighted queries."""

from morphseg_lucene.files import export
from morphseg_lucene.queries import elasticsearch_query, solr_query

__all__ = ["elasticsearch_query", "export", "solr_query"]
