"""Indri's query files: `<parameters>` with a `<query>` for each."""

import re

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from ir_eval.collections.trec import elements, stretches
from morphseg.log import notice


def topics(file: File, fields: Fields) -> Entries:
    """A query without a number is numbered by its position, from 0, as Indri does."""
    structured = 0
    for position, (_, element) in enumerate(elements(file, "query")):
        found = dict(stretches(element))
        text = found.get("text", found.get("query", ""))
        if "#" in text:
            structured += 1
            if re.search(r"#(weight|wsum|wand|wsyn)", text):
                text = re.sub(r"(?<![^\s(])\d*\.?\d+\s+([^\s(]+)", r"\1", text)
            text = " ".join(re.sub(r"#[\w:]*|[()]", " ", text).split())
        yield found.get("number", str(position)), fields.text([(["text"], text)]) if fields else text
    if structured:
        notice.warning("%s: %d queries have operators or weights; only their words are used", file.path, structured)
