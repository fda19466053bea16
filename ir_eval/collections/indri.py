"""Indri's query files: `<parameters>` with a `<query>` for each."""

import re

from ir_eval.collections import sgml
from ir_eval.collections.elements import cut, reporting_unclosed
from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from morphseg.log import notice
from morphseg.wording import counted


def topics(file: File, fields: Fields) -> Entries:
    """Yield each query's id and words. One without a number gets its position, from 0, as in Indri."""
    structured = 0
    for position, element in enumerate(reporting_unclosed(file, cut(file, "query"))):
        found = {"".join(names[-1:]): text for names, text in sgml.parts(element.text) if text}
        text = found.get("text", found.get("", ""))
        if "#" in text:
            structured += 1
            if re.search(r"#(weight|wsum|wand|wsyn)", text):
                text = re.sub(r"(?<![^\s(])\d*\.?\d+\s+([^\s(]+)", r"\1", text)
            text = " ".join(re.sub(r"#[\w:]*|[()]", " ", text).split())
        yield found.get("number", str(position)), fields.text([(["text"], text)]) if fields else text
    if structured:
        notice.warning(
            "%s: operators or weights in %s; only the words are used", file.path, counted(structured, "query")
        )
