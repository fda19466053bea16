"""Gives a connection its tokenizer, and holds it to the one that the database was indexed with."""

import re
import weakref
from collections.abc import Sequence
from typing import TYPE_CHECKING

from morphseg import Analyzer, InputError, Model
from morphseg.api.positions import check_analyzer
from morphseg.errors import import_extra
from morphseg.files.paths import FilePath
from morphseg_sqlite.fingerprints import fingerprint, record, recorded, tables_using
from morphseg_sqlite.kept_models import as_indexed, is_kept, keep
from morphseg_sqlite.tokenizer import Colocated, document_tokens, query_tokens

if TYPE_CHECKING:
    import apsw
else:
    apsw = import_extra("apsw", "sqlite")

_BUILT_IN = ("ascii", "porter", "trigram", "unicode61")


class _Tokenizer:
    """One for each connection and name. An open table keeps its tokenizer, so a new analyzer goes into the old one."""

    def __init__(self, connection: apsw.Connection, name: str, analyzer: Analyzer) -> None:
        self._connection = weakref.proxy(connection)  # or `_tokenizers` would keep it, and the model, for good
        self._name = name
        self.use(analyzer)

    def use(self, analyzer: Analyzer) -> None:
        self.analyzer, self.fingerprint = analyzer, fingerprint(analyzer)

    def for_table(self, connection: apsw.Connection, arguments: list[str]) -> "_Tokenizer":
        if arguments:
            raise InputError(
                f"The tokenizer {self._name} takes no arguments, but got {' '.join(arguments)!r}."
                " Give the options to the Analyzer that you register."
            )
        return self

    def __call__(self, data: bytes, flags: int, locale: str | None) -> Sequence[Colocated | tuple[str, ...]]:
        if recorded(self._connection, self._name) not in (None, self.fingerprint):
            raise InputError(
                f"The database has changed to another analyzer for the tokenizer {self._name} since this connection"
                " registered its own. Register the database's."
            )
        if flags & apsw.FTS5_TOKENIZE_QUERY:
            return query_tokens(self.analyzer, data, prefix=bool(flags & apsw.FTS5_TOKENIZE_PREFIX))
        return document_tokens(self.analyzer, data)


_tokenizers: weakref.WeakKeyDictionary[apsw.Connection, dict[str, _Tokenizer]] = weakref.WeakKeyDictionary()


def register(
    connection: apsw.Connection, analyzer: Analyzer | Model | FilePath, *, name: str = "morphseg", rebuild: bool = False
) -> Analyzer:
    """Let the connection's FTS5 tables say `tokenize=morphseg`. Call it each time that the database is opened.

    Args:
        analyzer: One with the scheme `stem` or `parts`. A model, its file or a ready language's code means `stem`.
            The database keeps a ready model, and from then on the language's code stands for that one.
        name: The tokenizer's name in SQL. Each analyzer in a database needs its own.
        rebuild: If the tables were indexed with another analyzer, index them again. Otherwise that is refused.
            A ready language's code then means today's model.

    Returns:
        The analyzer in force, for `fts5_query`.
    """
    if not isinstance(connection, apsw.Connection):
        raise InputError(
            "Expected an apsw.Connection, since Python's sqlite3 cannot register a tokenizer."
            " Open the file with apsw.Connection(path)."
        )
    if not isinstance(name, str) or not re.fullmatch(r"\w+", name, re.ASCII) or name.lower() in _BUILT_IN:
        raise InputError(
            f"{name!r} cannot name a tokenizer. Use ASCII letters, digits and underscores, and no name of SQLite's own."
        )
    name = name.lower()  # as SQLite compares it
    if not rebuild:
        analyzer = as_indexed(connection, name, analyzer)
    if not isinstance(analyzer, Analyzer):
        analyzer = Analyzer(analyzer, "stem")
    check_analyzer(analyzer, "SQLite")

    known = recorded(connection, name)
    is_new = known != fingerprint(analyzer)
    stale = tables_using(connection, name) if is_new and (known or rebuild) else []
    if stale and not rebuild:
        raise InputError(
            f"{connection.filename or 'The database'}: {', '.join(stale)} was indexed with another model, scheme,"
            " stoplist or overrides. Register the same analyzer, or pass rebuild=True to index it again with this one."
        )

    tokenizer = _tokenizer(connection, name, analyzer)
    previous = tokenizer.analyzer
    tokenizer.use(analyzer)
    is_damaged = rebuild and not is_new and not is_kept(connection, name, analyzer.model)
    if stale or ((is_new or is_damaged) and not connection.readonly("main")):
        try:
            _reindex(connection, name, tokenizer, stale)
        except BaseException:
            tokenizer.use(previous)
            raise
    return analyzer


def _tokenizer(connection: apsw.Connection, name: str, analyzer: Analyzer) -> _Tokenizer:
    registered = _tokenizers.setdefault(connection, {})
    if name not in registered:
        registered[name] = _Tokenizer(connection, name, analyzer)
        connection.register_fts5_tokenizer(name, registered[name].for_table)
    return registered[name]


def _reindex(connection: apsw.Connection, name: str, tokenizer: _Tokenizer, tables: list[str]) -> None:
    """Change the record and the indexes together, or neither."""
    with connection:
        record(connection, name, tokenizer.fingerprint)
        keep(connection, name, tokenizer.analyzer.model)
        for table in tables:
            quoted = '"' + table.replace('"', '""') + '"'
            connection.execute(f"INSERT INTO main.{quoted}({quoted}) VALUES ('rebuild')")
