"""Overrides from a mapping, or from a file with a word and its term on each line, or a word alone to protect it."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, is_row, line_error, name_of, read_lines
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.text.spelling import Spelling

OverrideSource = Mapping[str, str] | FilePath

_ARROW = "=>"
_COMMENT = re.compile(r"\s#(\s.*)?$")
_SEVERAL = re.compile(r"=>|;|(?<!\d),|,(?!\d)")  # terms; the comma of a number parts nothing
_OPEN_CELL = re.compile(r'(?:^|[\t;,|]) *"(?:[^"]|"")*+$')
_HEADER = re.compile(r"(?i)(word|form|token|from|source)s? (term|stem|lemma|to|target|override|replacement)s?")
_HEADER_WITHIN = 5  # rows, since a title may stand above it
_FORMS = "Write a word and its term, `word => term`, or a word alone to protect it."


class _Row(NamedTuple):
    number: int
    text: str
    pairs: list[tuple[str, str]]


def _cells(row: str, spelling: Spelling) -> list[str]:
    """Return the row's cells, without the empty ones that a spreadsheet leaves at the end."""
    if spelling.split(row) == [row]:  # the comma of 3,14 parts nothing
        return [row]
    delimiter = next((mark for mark in "\t;,|" if mark in row), " ")
    cells = [cell.strip() for cell in next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _pairs(row: str, spelling: Spelling) -> list[tuple[str, str]]:
    """Return each word of the row with its term, or nothing if the row has more than one term."""
    if _ARROW in row:  # as in Lucene, several words may share the term
        left, _, term = row.partition(_ARROW)
        words = _cells(left.strip(), spelling) if left else [""]
    else:
        first, *rest = _cells(row, spelling)
        words, term = [first], ";".join(rest) or first
    return [] if _SEVERAL.search(term) else [(word, term.strip()) for word in words]


def _without_header(path: FilePath, rows: list[_Row]) -> list[_Row]:
    """Return the rows below the header, with their sides swapped if it puts the terms first."""
    for at, (number, text, pairs) in enumerate(rows[:_HEADER_WITHIN]):
        if pairs and _ARROW not in text:
            swapped = _HEADER.fullmatch(" ".join(reversed(pairs[0])))
            if swapped or _HEADER.fullmatch(" ".join(pairs[0])):
                notice.info("%s: skipped the header, through line %d", name_of(path), number)
                return [_swapped(row) if swapped else row for row in rows[at + 1 :]]
        is_title = _ARROW not in text and not re.search(r"[\t;,|]\S", text.rstrip(";,")) and not text[0].islower()
        if not is_title:  # an entry, even if a faulty one: no header comes after it
            break
    return rows


def _swapped(row: _Row) -> _Row:
    return row._replace(pairs=[(word, term or word) for term, word in row.pairs])


def _whole_rows(path: FilePath, lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield numbered rows, joining the lines of a quoted cell with spaces."""
    numbered = enumerate(map(str.strip, lines), 1)
    for number, row in numbered:
        if row.startswith("#"):
            continue
        while (entry := _COMMENT.sub("", row)).count('"') % 2 and _OPEN_CELL.search(entry):
            rest = []
            for _, line in numbered:
                rest.append(line)
                if _COMMENT.sub("", line).count('"') % 2:
                    break
            else:
                raise line_error(path, number, f"{excerpt(row)} opens a quote that never closes. Check the quotes.")
            row = " ".join([row, *rest])
        if is_row(row):
            yield number, row


def _read_file(path: FilePath, spelling: Spelling, encoding: str | None = None) -> Iterator[tuple[str, str, str]]:
    """Yield each entry's place, word and term, as they are written."""
    rows = []
    for number, text in _whole_rows(path, read_lines(path, encoding, spelling.language)):
        if not re.fullmatch(r"sep=.?", text):  # Excel's note of the delimiter
            try:
                rows.append(_Row(number, text, _pairs(_COMMENT.sub("", text).strip(), spelling)))
            except csv.Error:
                raise line_error(path, number, f"{excerpt(text)} is too long. {_FORMS}") from None
    faults = Faults(path)
    for number, text, pairs in _without_header(path, rows):
        if not pairs:
            faults.add(number, f"{excerpt(text)} has more than a word and a term.", _FORMS)
        for word, term in pairs:
            yield f"{name_of(path)}, line {number}", word, term
    faults.check()


def _entries(source: OverrideSource, spelling: Spelling, encoding: str | None) -> Iterator[tuple[str, str, str]]:
    if isinstance(source, str | os.PathLike):
        yield from _read_file(source, spelling, encoding)
    elif isinstance(source, Mapping):
        for word, term in source.items():
            if not isinstance(word, str) or not isinstance(term, str):
                raise InputError(f"overrides maps text to text, such as 'went' to 'go', not {word!r} to {term!r}.")
            yield f"overrides[{excerpt(word)}]", word, term
    else:
        raise InputError(
            f"overrides is a mapping or the path of a file, not a {type(source).__name__}."
            " To protect a word, map it to itself: {'news': 'news'}."
        )


def _folded(place: str, word: str, term: str, spelling: Spelling, members: bool) -> tuple[str, str]:
    """Return the word and its term, both folded, and the word without a suffix such as `'s`."""
    folded, folded_term = spelling.fold(word.strip()), spelling.fold(term.strip())
    if not folded:
        raise InputError(f"{place}: the word is empty. Put it first, and its term after it.")
    if not spelling.is_word(folded):
        parts = spelling.split(word)
        advice = f"Give {' and '.join(map(excerpt, parts[:3]))} alone." if parts and parts != [word] else "Remove it."
        raise InputError(f"{place}: {excerpt(word)} is not one word to this model, so no text would match it. {advice}")
    host, named = spelling.host(folded), folded_term.split()
    if members and len(named) > 1:
        if not all(map(spelling.is_word, named)):
            raise InputError(
                f"{place}: {excerpt(term)} cannot be the members of {excerpt(word)}."
                " Give words with spaces between them, or one term."
            )
        return host, " ".join(named)
    if named != [folded_term] or not folded_term.isprintable():
        raise InputError(
            f"{place}: {excerpt(term)} cannot be the term of {excerpt(word)}."
            " Give one term without spaces. To leave a word out, use a stoplist."
        )
    return host, host if folded_term == folded else folded_term


def read_overrides(
    sources: Iterable[OverrideSource], spelling: Spelling, encoding: str | None = None, *, members: bool = False
) -> dict[str, str]:
    """Return each folded host's term, from all the sources. They must agree.

    With `members`, several words may stand in a term's place. They are returned with a space between each two.
    """
    terms: dict[str, str] = {}
    places: dict[str, str] = {}
    for source in sources:
        for place, written, written_term in _entries(source, spelling, encoding):
            word, term = _folded(place, written, written_term, spelling, members)
            if terms.setdefault(word, term) != term:
                raise InputError(
                    f"{place}: {word!r} gets {term!r}, but {places[word]} gives it {terms[word]!r}. Remove one of them."
                )
            places.setdefault(word, place)
    return terms
