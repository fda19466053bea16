"""Documents and queries as rows of an id and text, parted by tabs, or by commas or semicolons as in CSV."""

import csv
import re
from collections.abc import Iterator

from ir_eval.collections.beir import TEXT_FIELDS
from ir_eval.collections.file import Entries, File
from morphseg.formats.files import MAX_LINE_LENGTH, excerpt, line_error
from morphseg.log import notice

_ID_NAME = re.compile(r"(?i)_?((doc(ument)?|query|q|p|topic|corpus)[-_ ]?)?(id|no|num(ber)?)|doc")


def _rows(file: File) -> Iterator[tuple[int, list[str]]]:
    delimiter = file.delimiter
    # Most tab-separated collections quote nothing, and their texts hold stray quotes.
    if delimiter == "\t":
        for number, line in enumerate(file.lines(), 1):
            cells = [cell.strip() for cell in line.split("\t")]
            yield (number, [cell[1:-1].replace('""', '"') if cell[:1] == '"' == cell[-1:] else cell for cell in cells])
        return
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    reader = csv.reader((line + "\n" for line in file.lines()), delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise line_error(file.path, reader.line_num, f"not CSV ({error}). Check the quotes.") from None


def _columns(header: list[str]) -> tuple[int, list[int]] | None:
    """The places of the id and the texts, if the row names columns. No place means all the others."""
    ids = [at for at, cell in enumerate(header) if _ID_NAME.fullmatch(cell)]
    texts = [at for at, cell in enumerate(header) if cell.lower() in TEXT_FIELDS]
    return (ids[0], texts) if ids and (texts or ids[0] == 0) else None


def read(file: File) -> Entries:
    started, at, texts = False, 0, list[int]()
    for number, cells in _rows(file):
        if not any(cells) or cells[0].startswith("#"):
            continue
        named = None if started else _columns(cells)
        if named or (not started and not any(cells[1:]) and not re.fullmatch(r"\S*\d\S*", cells[0])):
            at, texts = named or (at, texts)
            used = f"; the text is in {', '.join(cells[place] for place in texts)}" if named and texts else ""
            notice.info("%s, line %d: skipped %s as a header%s", file.path, number, excerpt(" ".join(cells)), used)
        elif len(cells) <= max(1, at, *texts) or len(cells[at].split()) != 1:
            fix = "Put the id first, and each entry on one line."
            raise line_error(file.path, number, f"{excerpt(cells[0])} is not an id and a text. {fix}")
        else:
            started = True
            yield cells[at], " ".join(filter(None, [cells[place] for place in texts] or cells[:at] + cells[at + 1 :]))
