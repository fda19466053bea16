"""SMART files, as Cranfield, MED, CISI and CACM come: `.I id`, then fields under `.T`, `.W` and so on."""

import re
from collections import defaultdict

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File

_NAMES = {"T": "title", "W": "text", "K": "keywords", "A": "authors", "B": "source"}


def _text(lines: dict[str, list[str]], fields: Fields) -> str:
    """Return an entry's chosen fields, by default its title, abstract and keywords.

    The title is left out if the abstract repeats it, as in Cranfield.
    """
    if fields:
        return fields.text(([_NAMES.get(letter, ""), letter.lower()], " ".join(each)) for letter, each in lines.items())
    title, body, keywords = (" ".join(lines[letter]) for letter in "TWK")
    return " ".join(filter(None, ["" if body.startswith(title) else title, body, keywords]))


def read(file: File, fields: Fields) -> Entries:
    id, letter = None, ""
    lines: dict[str, list[str]] = defaultdict(list)
    for line in map(str.strip, file.lines()):
        if start := re.fullmatch(r"\.I\s+(\S+)", line):
            if id is not None:
                yield id, _text(lines, fields)
            id, letter, lines = start[1], "W", defaultdict(list)
        elif re.fullmatch(r"\.[A-Z]", line):
            letter = line[1]
            lines.setdefault(letter, [])
        elif line:
            lines[letter].append(line)
    if id is not None:
        yield id, _text(lines, fields)
