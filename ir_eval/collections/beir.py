"""Documents and queries as JSON Lines, as BEIR and Pyserini write them."""

from ir_eval.collections.file import Entries, File
from morphseg.formats import jsonl
from morphseg.formats.files import line_error

_IDS = ("_id", "id", "docno", "docid", "doc_id", "qid", "query_id")
_TEXTS = ("title", "text", "contents", "query")


def read(file: File) -> Entries:
    for number, record in jsonl.records(file.path, file.lines()):
        id = next((record[key] for key in _IDS if key in record), None)
        fields = [key for key in _TEXTS if key in record]
        if not isinstance(id, str | int) or not str(id).strip() or not fields:
            raise line_error(file.path, number, 'no id or no text. A line reads: {"_id": "d1", "text": "..."}')
        parts = [jsonl.text_of(file.path, number, record, key) for key in fields]
        yield str(id).strip(), " ".join(filter(None, parts))
