"""SQLite's FTS5, through apsw: a tokenizer, and safe MATCH expressions."""

from morphseg_sqlite.queries import fts5_query
from morphseg_sqlite.registration import register

__all__ = ["fts5_query", "register"]
