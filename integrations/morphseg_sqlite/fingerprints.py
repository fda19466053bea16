"""The database's record of the analyzer that made its indexes.

With other terms, searches would miss rows without a sign, and deleting a row would corrupt the index.
"""

import hashlib
import json
import re
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from morphseg import Analyzer, Model
from morphseg.api.analyzer import maker_of
from morphseg.files.archive import content_digest
from morphseg.languages.ready import stem_bytes
from morphseg.model import core_of
from morphseg.terms.overrides import knows_members

if TYPE_CHECKING:
    from apsw import Connection

_TABLE = "morphseg_tokenizers"
_TOKENIZE_OPTION = re.compile(
    r"""\btokenize \s* = \s* ( (?:'[^']*')+ | (?:"[^"]*")+ | `[^`]*` | \[[^]]*] | \w+ )""", re.IGNORECASE | re.VERBOSE
)
_model_digests: WeakKeyDictionary[Model, str] = WeakKeyDictionary()  # a server registers one model many times


def fingerprint(analyzer: Analyzer) -> str:
    """A digest of all that decides the terms. Databases hold it, so it must be the same in every release."""
    recipe = maker_of(analyzer).recipe
    options = [
        recipe.name,
        sorted(recipe.stops.words),
        sorted(recipe.stops.terms),
        sorted(recipe.overrides.words.items()),
    ]
    if recipe.overrides.names and knows_members(core_of(analyzer.model)):
        options.append(sorted(recipe.overrides.names))  # a mere target keeps its parts, and a protected word does not
    return hashlib.sha256(json.dumps([model_digest(analyzer.model), *options]).encode()).hexdigest()


def model_digest(model: Model) -> str:
    """Return a digest of the model's content. A ready model's engine is left out, since no index here needs it."""
    if model not in _model_digests:
        _model_digests[model] = content_digest(stem_bytes(model) if core_of(model).ready else model.to_bytes())
    return _model_digests[model]


def recorded(connection: "Connection", name: str) -> str | None:
    """The fingerprint that the database has for this tokenizer."""
    if not connection.table_exists("main", _TABLE):
        return None
    rows = select(connection, f"SELECT fingerprint FROM main.{_TABLE} WHERE name = ?", name)
    return rows[0][0] if rows else None


def record(connection: "Connection", name: str, value: str) -> None:
    connection.execute(
        f"CREATE TABLE IF NOT EXISTS main.{_TABLE} (name TEXT PRIMARY KEY, fingerprint TEXT NOT NULL) WITHOUT ROWID"
    )
    connection.execute(f"REPLACE INTO main.{_TABLE} VALUES (?, ?)", (name, value))


def tables_using(connection: "Connection", name: str) -> list[str]:
    """The FTS5 tables with this tokenizer, alone or inside another."""
    tables = select(connection, "SELECT name, sql FROM main.sqlite_schema WHERE sql LIKE 'CREATE VIRTUAL TABLE%'")
    return [
        table
        for table, sql in tables
        if any(name in re.findall(r"\w+", option.lower()) for option in _TOKENIZE_OPTION.findall(sql))
    ]


def select(connection: "Connection", sql: str, *parameters: str) -> list[Any]:
    """Return the rows as tuples."""
    cursor = connection.cursor()
    cursor.row_trace = lambda _, row: row  # the connection's own may give rows of any shape
    return list(cursor.execute(sql, parameters))
