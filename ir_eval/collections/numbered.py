"""Queries as lines of `id:text`, as in TREC's Million Query and Terabyte tracks."""

import re

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt

_ROW = re.compile(r"([A-Za-z_-]*\d+) *:\s*(.*)")
_PRIORITY = re.compile(r"[1-4]:")  # the track of 2009 has `id:priority:text`


def looks_like(file: File) -> bool:
    """Return whether most of the file's first lines read like `1:red cats`, with no tab."""
    rows = file.head.split("\n")
    return sum(bool(_ROW.match(row.strip())) and "\t" not in row.strip() for row in rows) > len(rows) / 2


def topics(file: File, fields: Fields) -> Entries:
    """Yield each query's id and text: `7` and `red cats` for `7:red cats`.

    If there are several and all have a priority, as in `7:2:red cats`, it is dropped.
    """
    faults, texts = Faults(file.path), []
    for number, row in file.rows():
        if found := _ROW.fullmatch(row):
            texts.append((found[1], found[2]))
        else:
            faults.add(number, f"{excerpt(row)} is not an id and a query.", "A line reads: 1:text of the query")
    faults.check()
    has_priorities = len(texts) > 1 and all(_PRIORITY.match(text) for _, text in texts)
    for id, text in texts:
        query = text.partition(":")[2].strip() if has_priorities else text
        yield id, fields.text([(["query", "text"], query)]) if fields else query
