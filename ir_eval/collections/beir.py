"""Documents and queries as JSON Lines, as BEIR and Pyserini write them."""

from collections.abc import Iterator
from logging import INFO
from typing import Any

from ir_eval.collections.fields import Fields, Part
from ir_eval.collections.file import Entries, File
from morphseg.files import jsonl
from morphseg.files.lines import line_error

_DOCUMENT_IDS = ("_id", "id", "docno", "docid", "doc_id", "pid")
_QUERY_IDS = ("_id", "qid", "query_id", "id")
TEXT_FIELDS = ("title", "text", "contents", "content", "body", "abstract", "passage", "query", "question")


def _parts(record: dict[str, Any], prefix: str = "") -> Iterator[Part]:
    """Yield each field's names and text: `("title", "")` and `Cats` for `{"title": "Cats"}`.

    A list of texts is one field. BEIR's `metadata` holds further ones, such as TREC-COVID's narrative.
    """
    for key, value in record.items():
        names = (key.lower(), prefix)
        if isinstance(value, dict) and not prefix:
            yield from _parts(value, key.lower())
        elif isinstance(value, list):
            yield names, " ".join(item for item in value if isinstance(item, str))
        elif not isinstance(value, dict):
            yield names, "" if value is None else str(value)


def _read(file: File, id_keys: tuple[str, ...], fields: Fields) -> Entries:
    known = {*_DOCUMENT_IDS, *_QUERY_IDS, *TEXT_FIELDS}
    for number, record in jsonl.records(file.path, file.lines()):
        id_key = next((key for key in id_keys if key in record), "")
        id = record.pop(id_key, None)
        keys = [key for key in TEXT_FIELDS if key in record]
        if not isinstance(id, str | int) or not str(id).strip() or not (keys or fields):
            raise line_error(file.path, number, 'no id or no text. A line reads: {"_id": "d1", "text": "..."}')
        if fields:
            yield str(id).strip(), fields.text(_parts(record))
            continue
        for key in [key for key, value in record.items() if key not in known and isinstance(value, str)]:
            file.say_once(INFO, f"{file.path}: not using the field {key!r}")
            known.add(key)
        parts = [jsonl.text_of(file.path, number, record, key) for key in keys]
        yield str(id).strip(), " ".join(filter(None, parts))


def documents(file: File, fields: Fields) -> Entries:
    return _read(file, _DOCUMENT_IDS, fields)


def topics(file: File, fields: Fields) -> Entries:
    return _read(file, _QUERY_IDS, fields)
