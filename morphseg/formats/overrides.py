"""Files of overrides: a word and its term on each line, or a word alone to protect it."""

import csv
import re
from collections.abc import Iterator

from morphseg.formats.files import FilePath, excerpt, line_error, name_of, read_rows
from morphseg.log import notice
from morphseg.text.spelling import Spelling

_ARROW = "=>"
_COMMENT = re.compile(r"\s#(\s.*)?$")
_HEADER = re.compile(r"(?i)(word|form|token|from|source)s? (term|stem|lemma|to|target|override|replacement)s?")
_HEADER_WITHIN = 5  # rows, since a title may stand above it
_FORMS = "Write a word and its term, `word => term`, or a word alone to protect it."


def _cells(row: str, spelling: Spelling) -> list[str]:
    """Without the empty ones that a spreadsheet leaves at the end."""
    if spelling.split(row) == [row]:  # the comma of 3,14 parts nothing
        return [row]
    delimiter = next((mark for mark in "\t;,|" if mark in row), " ")
    cells = [cell.strip() for cell in next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _pairs(row: str, spelling: Spelling) -> list[tuple[str, str]]:
    """Empty if the row has none of the forms."""
    if _ARROW in row:  # as in Lucene, several words may share the term
        words, _, term = row.partition(_ARROW)
        return (
            []
            if _ARROW in term or "," in term
            else [(word, term.strip()) for word in _cells(words.strip() or ",", spelling)]
        )
    cells = _cells(row, spelling)
    return [(cells[0], cells[-1])] if len(cells) <= 2 else []


def read(path: FilePath, spelling: Spelling, encoding: str | None = None) -> Iterator[tuple[str, str, str]]:
    """Each entry's place, word and term, as they are written."""
    rows = []
    for number, row in read_rows(path, encoding, spelling.language):
        if not re.fullmatch(r"sep=.?", row):  # Excel's note of the delimiter
            try:
                rows.append((number, row, _pairs(_COMMENT.sub("", row).strip(), spelling)))
            except csv.Error:
                raise line_error(path, number, f"{excerpt(row)} is too long. {_FORMS}") from None
    for at, (number, row, pairs) in enumerate(rows[:_HEADER_WITHIN]):
        if pairs and _ARROW not in row and _HEADER.fullmatch(" ".join(pairs[0])):
            notice.info("%s: skipped the header, through line %d", name_of(path), number)
            rows = rows[at + 1 :]
            break
    for number, row, pairs in rows:
        if not pairs:
            raise line_error(path, number, f"{excerpt(row)} has more than one term. {_FORMS}")
        for word, term in pairs:
            yield f"{name_of(path)}, line {number}", word, term
