"""`irds:NAME`: a data set of ir-datasets, which downloads it if need be."""

from typing import Any

from ir_eval.collections.file import Entries
from morphseg.errors import InputError, import_extra

PREFIX = "irds:"


def _part(name: str, part: str) -> Any:
    try:
        dataset = import_extra("ir_datasets", "irds").load(name.removeprefix(PREFIX))
    except KeyError:
        raise InputError(f"ir-datasets has no data set {name.removeprefix(PREFIX)!r}. Check its catalogue.") from None
    if not getattr(dataset, f"has_{part}")():
        raise InputError(f"{name} has no {part}. Choose one of its subsets, such as {name}/test.")
    return getattr(dataset, f"{part}_iter")()


def _text(record: Any) -> str:
    if hasattr(record, "default_text"):
        return str(record.default_text())
    return " ".join(value for value in record[1:] if isinstance(value, str))


def documents(name: str) -> Entries:
    return ((record.doc_id, _text(record)) for record in _part(name, "docs"))


def topics(name: str) -> Entries:
    return ((record.query_id, _text(record)) for record in _part(name, "queries"))


def qrels(name: str) -> dict[str, dict[str, int]]:
    found: dict[str, dict[str, int]] = {}
    for record in _part(name, "qrels"):
        found.setdefault(record.query_id, {})[record.doc_id] = record.relevance
    return found
