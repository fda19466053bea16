"""Documents and queries as rows of an id and text, parted by tabs, or by commas or semicolons as in CSV."""

import re
from itertools import chain, islice

from ir_eval.collections.beir import TEXT_FIELDS
from ir_eval.collections.file import Entries, File
from morphseg.formats import tables
from morphseg.formats.faults import Faults
from morphseg.formats.tables import Row
from morphseg.log import notice

_ID_NAME = re.compile(r"(?i)_?((doc(ument)?|query|q|p|topic|corpus)[-_ ]?)?(id|no|num(ber)?)|doc")


def _columns(header: list[str]) -> tuple[int, list[int]] | None:
    """The places of the id and the texts, if the row names columns. No place means all the others."""
    ids = [at for at, cell in enumerate(header) if _ID_NAME.fullmatch(cell)]
    texts = [at for at, cell in enumerate(header) if cell.lower() in TEXT_FIELDS]
    return (ids[0], texts) if ids and (texts or ids[0] == 0) else None


def _header_size(head: list[Row]) -> int:
    """Titles may stand above the row that names the columns. A row that may be an entry is never skipped."""
    for at, row in enumerate(head):
        if _columns(row.cells):
            return at + 1
        if any(row.cells[1:]) or re.fullmatch(r"\S*\d\S*", row.cells[0]):
            break
    # With no header below it, a title is known by its capital, and by having no digit as an id would.
    first = head[0].cells if head else [""]
    return int(not any(first[1:]) and first[0][:1].isupper() and not re.match(r"\S*\d", first[0]))


def read(file: File) -> Entries:
    rows = tables.split(file.path, file.lines(), file.delimiter)
    head = list(islice(rows, tables.HEADER_WITHIN))
    size, at, texts = _header_size(head), 0, list[int]()
    for row in head[:size]:
        at, texts = _columns(row.cells) or (at, texts)
        used = f"; the text is in {', '.join(map(row.cell, texts))}" if texts else ""
        notice.info("%s, line %d: skipped %s as a header%s", file.path, row.number, row.quoted, used)
    faults = Faults(file.path)
    for row in chain(head[size:], rows):
        cells = row.cells
        if len(cells) <= max(1, at, *texts) or len(cells[at].split()) != 1:
            faults.add(
                row.number, f"{row.quoted} is not an id and a text.", "Put the id first, and each entry on one line."
            )
        else:
            yield cells[at], " ".join(filter(None, [cells[place] for place in texts] or cells[:at] + cells[at + 1 :]))
    faults.check()
