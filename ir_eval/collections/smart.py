"""SMART files, as Cranfield, MED, CISI and CACM come: `.I id`, then fields under `.T`, `.W` and so on."""

import re
from collections import defaultdict

from ir_eval.collections.file import Entries, File


def _text(fields: dict[str, list[str]]) -> str:
    """Title, abstract and keywords, without authors and citations. Cranfield's abstracts repeat the title."""
    title, body, keywords = (" ".join(fields[name]) for name in "TWK")
    return " ".join(filter(None, ["" if body.startswith(title) else title, body, keywords]))


def read(file: File) -> Entries:
    id, field = None, ""
    fields: dict[str, list[str]] = defaultdict(list)
    for line in map(str.strip, file.lines()):
        if start := re.fullmatch(r"\.I\s+(\S+)", line):
            if id is not None:
                yield id, _text(fields)
            id, field, fields = start[1], "W", defaultdict(list)
        elif re.fullmatch(r"\.[A-Z]", line):
            field = line[1]
        elif line:
            fields[field].append(line)
    if id is not None:
        yield id, _text(fields)
