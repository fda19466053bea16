"""Documents and queries as JSON Lines, as BEIR and Pyserini write them."""

from ir_eval.collections.file import Entries, File
from morphseg.formats import jsonl
from morphseg.formats.files import line_error
from morphseg.log import notice

_DOCUMENT_IDS = ("_id", "id", "docno", "docid", "doc_id", "pid")
_QUERY_IDS = ("_id", "qid", "query_id", "id")
TEXT_FIELDS = ("title", "text", "contents", "content", "body", "abstract", "passage", "query", "question")


def _read(file: File, id_fields: tuple[str, ...]) -> Entries:
    known = {*_DOCUMENT_IDS, *_QUERY_IDS, *TEXT_FIELDS}
    for number, record in jsonl.records(file.path, file.lines()):
        id = next((record[key] for key in id_fields if key in record), None)
        fields = [key for key in TEXT_FIELDS if key in record]
        if not isinstance(id, str | int) or not str(id).strip() or not fields:
            raise line_error(file.path, number, 'no id or no text. A line reads: {"_id": "d1", "text": "..."}')
        for key in [key for key, value in record.items() if key not in known and isinstance(value, str)]:
            notice.info("%s: not using the field %r", file.path, key)
            known.add(key)
        parts = [jsonl.text_of(file.path, number, record, key) for key in fields]
        yield str(id).strip(), " ".join(filter(None, parts))


def documents(file: File) -> Entries:
    return _read(file, _DOCUMENT_IDS)


def topics(file: File) -> Entries:
    return _read(file, _QUERY_IDS)
