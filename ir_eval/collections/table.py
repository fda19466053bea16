"""Documents and queries as rows of an id and text, parted by tabs, or by commas or semicolons as in CSV."""

import re
from itertools import chain, islice
from logging import INFO

from ir_eval.collections.beir import TEXT_FIELDS
from ir_eval.collections.fields import Fields, Part
from ir_eval.collections.file import Entries, File
from morphseg.files import tables
from morphseg.files.faults import Faults
from morphseg.files.tables import Row

_ID_NAME = re.compile(r"(?i)_?((doc(ument)?|query|q|p|topic|corpus)[-_ ]?)?(id|no|num(ber)?)|doc")


def _columns(header: list[str], fields: Fields) -> tuple[int, list[int]] | None:
    """Return the places of the id and the texts, if the row names columns. No place means all the others."""
    ids = [at for at, cell in enumerate(header) if _ID_NAME.fullmatch(cell)]
    texts = [at for at, cell in enumerate(header) if cell.lower() in TEXT_FIELDS]
    if any(cell.lower() in fields.chosen and not cell.isdecimal() for cell in header[1:]):
        return (ids[0] if ids else 0), texts
    return (ids[0], texts) if ids and (texts or ids[0] == 0) else None


def _header_size(head: list[Row], fields: Fields) -> int:
    """Return how many rows are titles or column names. A row that may be an entry is never among them."""
    for at, row in enumerate(head):
        if _columns(row.cells, fields):
            return at + 1
        if any(row.cells[1:]) or re.fullmatch(r"\S*\d\S*", row.cells[0]):
            break
    # With no header below it, a title is known by its capital, and by having no digit as an id would.
    first = head[0].cells if head else [""]
    return int(not any(first[1:]) and first[0][:1].isupper() and not re.match(r"\S*\d", first[0]))


def _parts(row: Row, header: Row, id_place: int) -> list[Part]:
    """Return each cell but the id, after its column's heading and number: `(["title", "2"], "Cats")`."""
    places = range(max(len(row.cells), len(header.cells)))
    return [([header.cell(at).lower(), str(at + 1)], row.cell(at)) for at in places if at != id_place]


def read(file: File, fields: Fields) -> Entries:
    rows = tables.split(file.path, file.lines(), file.delimiter)
    head = list(islice(rows, tables.HEADER_WITHIN))
    size, at, texts, header = _header_size(head, fields), 0, list[int](), Row(0, [])
    for row in head[:size]:
        if columns := _columns(row.cells, fields):
            (at, texts), header = columns, row
        used = f"; the text is in {', '.join(map(row.cell, texts))}" if texts and not fields else ""
        file.say_once(INFO, f"{file.path}, line {row.number}: skipped {row.quoted} as a header{used}")
    faults = Faults(file.path)
    for row in chain(head[size:], rows):
        cells = row.cells
        if len(cells) <= max(1, at, *texts) or len(cells[at].split()) != 1:
            faults.add(
                row.number, f"{row.quoted} is not an id and a text.", "Put the id first, and each entry on one line."
            )
        elif fields:
            yield cells[at], fields.text(_parts(row, header, at))
        else:
            yield cells[at], " ".join(filter(None, [cells[place] for place in texts] or cells[:at] + cells[at + 1 :]))
    faults.check()
