"""JSON Lines: one object a line."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from morphseg.files.lines import line_error
from morphseg.files.paths import FilePath


def looks_like(row: str) -> bool:
    return row.startswith("{") and row[1:].lstrip().startswith('"')


def records(path: FilePath, lines: Iterable[str], first: int = 1) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(lines, first):
        if not line or line.isspace() or line.startswith("#"):
            continue
        try:
            record = json.loads(line, strict=False)
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", error)
            raise line_error(path, number, f"not JSON ({cause}). Each line must be one object.") from None
        if not isinstance(record, dict):
            raise line_error(path, number, 'not a JSON object. A line reads: {"text": "..."}')
        yield number, record


def text_of(path: FilePath, number: int, record: dict[str, Any], field: str) -> str:
    """Return the field's text. A null is an empty text."""
    if field not in record:
        fields = ", ".join(list(record)[:10])
        raise line_error(path, number, f"no field {field!r}, only: {fields}. Choose one with --field.")
    text = record[field]
    if text is not None and not isinstance(text, str):
        raise line_error(path, number, f"the field {field!r} is not text. Choose another with --field.")
    return text or ""


def format_record(record: dict[str, Any]) -> str:
    return json.dumps(record, ensure_ascii=False) + "\n"
