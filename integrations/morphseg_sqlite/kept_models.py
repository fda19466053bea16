"""The database's own copy of the ready model that indexed it, since a code means another model after an upgrade."""

from typing import TYPE_CHECKING

from morphseg import Analyzer, InputError, Model
from morphseg.api.analyzer import with_model
from morphseg.api.loading import ready_code
from morphseg.files.paths import FilePath
from morphseg.languages.ready import from_stem_bytes, is_from_code, stem_bytes
from morphseg.model import core_of
from morphseg_sqlite.fingerprints import model_digest, select

if TYPE_CHECKING:
    from apsw import Connection

_TABLE = "morphseg_models"
_read: dict[str, Model] = {}  # by digest, since a server opens one database many times


def as_indexed(connection: "Connection", name: str, given: Analyzer | Model | FilePath) -> Analyzer | Model | FilePath:
    """Return what was given, with the database's model in the place of a ready language that it keeps one of."""
    model = given.model if isinstance(given, Analyzer) else given
    code = core_of(model).ready if isinstance(model, Model) and is_from_code(model) else ready_code(model)
    if code is None or not connection.table_exists("main", _TABLE):
        return given
    rows = select(connection, f"SELECT digest FROM main.{_TABLE} WHERE name = ? AND language = ?", name, code)
    if not rows or (isinstance(model, Model) and model_digest(model) == rows[0][0]):
        return given
    kept = _kept(connection, name, rows[0][0])
    return with_model(given, kept) if isinstance(given, Analyzer) else kept


def _kept(connection: "Connection", name: str, digest: str) -> Model:
    if digest in _read:
        return _read[digest]
    ((data,),) = select(connection, f"SELECT CAST(model AS BLOB) FROM main.{_TABLE} WHERE name = ?", name)
    try:
        model = from_stem_bytes(data, f"the model of the tokenizer {name}")
    except InputError as error:
        raise InputError(
            f"{connection.filename or 'The database'}: {error} Or pass rebuild=True to index it again with today's."
        ) from None
    return _read.setdefault(model_digest(model), model)


def is_kept(connection: "Connection", name: str, model: Model) -> bool:
    """Return whether the database holds what `keep` would store."""
    if not core_of(model).ready:
        return True
    sql = f"SELECT model FROM main.{_TABLE} WHERE name = ?"
    return connection.table_exists("main", _TABLE) and select(connection, sql, name) == [(stem_bytes(model),)]


def keep(connection: "Connection", name: str, model: Model) -> None:
    """Store the tokenizer's model if it is a ready one, and drop the one that it had."""
    if connection.table_exists("main", _TABLE):
        connection.execute(f"DELETE FROM main.{_TABLE} WHERE name = ?", (name,))
    if code := core_of(model).ready:
        columns = "name TEXT PRIMARY KEY, language TEXT NOT NULL, digest TEXT NOT NULL, model BLOB NOT NULL"
        connection.execute(f"CREATE TABLE IF NOT EXISTS main.{_TABLE} ({columns})")
        row = (name, code, model_digest(model), stem_bytes(model))
        connection.execute(f"INSERT INTO main.{_TABLE} VALUES (?, ?, ?, ?)", row)
