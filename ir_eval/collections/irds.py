"""`irds:NAME`: a data set of ir-datasets, which downloads it if need be."""

from collections.abc import Iterator
from typing import Any

from ir_eval.collections.fields import Fields, Part
from ir_eval.collections.file import Entries
from ir_eval.collections.qrels import as_in_cranfield
from morphseg.errors import InputError, import_extra

PREFIX = "irds:"


def _records(name: str, part: str) -> Any:
    """Return an iterator over one part of the data set: "docs", "queries" or "qrels"."""
    try:
        dataset = import_extra("ir_datasets", "irds").load(name.removeprefix(PREFIX))
    except KeyError:
        raise InputError(f"ir-datasets has no data set {name.removeprefix(PREFIX)!r}. Check its catalogue.") from None
    if not getattr(dataset, f"has_{part}")():
        raise InputError(f"{name} has no {part}. Choose one of its subsets, such as {name}/test.")
    return getattr(dataset, f"{part}_iter")()


def _parts(record: Any) -> Iterator[Part]:
    """Yield the name and text of each text field after the id, as `(["title"], "Cats")`."""
    for name, value in list(zip(record._fields, record))[1:]:
        texts = value if isinstance(value, list | tuple) else [value]
        if all(isinstance(text, str | None) for text in texts):
            yield [name.lower()], " ".join(filter(None, texts))


def _text(record: Any, fields: Fields) -> str:
    """Return the record's chosen fields as one text, or else its default text, or else all its strings but the id."""
    if fields:
        return fields.text(_parts(record))
    if hasattr(record, "default_text"):
        return str(record.default_text())
    return " ".join(value for value in record[1:] if isinstance(value, str))


def documents(name: str, fields: Fields) -> Entries:
    return fields.checked(((record.doc_id, _text(record, fields)) for record in _records(name, "docs")), name)


def topics(name: str, fields: Fields) -> Entries:
    return fields.checked(((record.query_id, _text(record, fields)) for record in _records(name, "queries")), name)


def qrels(name: str) -> dict[str, dict[str, int]]:
    """Return the grades by query and then by document, as `{"q1": {"d7": 2}}`."""
    found: dict[str, dict[str, int]] = {}
    for record in _records(name, "qrels"):
        found.setdefault(record.query_id, {})[record.doc_id] = record.relevance
    return found


def mended(
    name: str, queries: dict[str, str], judged: dict[str, dict[str, int]]
) -> tuple[dict[str, str], dict[str, dict[str, int]]]:
    """Return the queries and judgments, mended by `as_in_cranfield` if the data set is Cranfield.

    ir-datasets leaves its grades as the file has them. In other data sets, -1 to 4 may mean what they say.
    """
    is_cranfield = name.removeprefix(PREFIX).split("/")[0] == "cranfield"
    return as_in_cranfield(queries, judged) if is_cranfield else (queries, judged)
