"""Tables: numbered rows of cells from CSV, TSV or a spreadsheet, their header, and the choice of a column."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.files.lines import MAX_LINE_LENGTH, excerpt, line_error, name_of
from morphseg.files.paths import FilePath

DELIMITERS = "\t;,"
HEADER_WITHIN = 5  # rows, since a title may stand above it
SAMPLE_LINES = 200
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*')  # Excel's note of the delimiter
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_MAX_CELL_LINES = 1000  # in a tab-separated file; past that, an opening quote was just a quote


class Row(NamedTuple):
    number: int  # of the line where it starts
    cells: list[str]  # trimmed and unquoted; empty ones stay

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def quoted(self) -> str:
        """Return the cells as one quoted text, for a message."""
        return excerpt(", ".join(self.cells))


def delimiter_of(lines: Sequence[str]) -> str | None:
    """Return the character that parts most of these lines into cells, or None.

    Prose has commas too, so this does not prove that the lines are a table.
    """
    if lines and (declared := _DECLARED.fullmatch(lines[0].strip())):
        return declared[1]
    text = "\n".join(line for line in lines if line.strip() and not line.startswith("#"))
    rows = re.sub(rf"(?m)(?:^|(?<=[{DELIMITERS}])) ?{_QUOTED.pattern}(?= ?(?:$|[{DELIMITERS}]))", "x", text).split("\n")
    regularity = {}
    for delimiter in DELIMITERS:
        widths = Counter(row.count(delimiter) for row in rows if delimiter in row)
        if widths.total() >= len(rows) / 2:
            regularity[delimiter] = max(widths.values())
    if "\t" in regularity:
        return "\t"
    return max(regularity, key=regularity.__getitem__, default=None)


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if cell[:1] == '"' and _QUOTED.fullmatch(cell) else cell


def _rest_of_cell(lines: Iterator[tuple[int, str]], width: int) -> tuple[list[tuple[int, str]], bool]:
    """Return the lines up to the next lone quote, and whether that ends a cell which began before them."""
    taken = []
    for number, line in islice(lines, _MAX_CELL_LINES):
        taken.append((number, line))
        inside, quote, after = line.replace('""', "").partition('"')
        if "\t" in inside and width > 1:  # a row of its own
            break
        if quote:
            return taken, "\t" not in inside and after[:1] in ("", "\t")
    return taken, False


def _tabbed(lines: Iterable[str]) -> Iterator[Row]:
    """Yield the rows of a tab-separated file. Such files hold stray quotes, so only a well-quoted cell is unquoted."""
    source = enumerate(lines, 1)
    ahead: list[tuple[int, str]] = []  # lines that were looked at and put back, the next one last

    def remaining() -> Iterator[tuple[int, str]]:
        while line := (ahead.pop() if ahead else next(source, None)):
            yield line

    width = 0
    for number, line in remaining():
        cells = line.split("\t")
        while cells[-1][:1] == '"' and '"' not in cells[-1][1:].replace('""', ""):
            taken, closed = _rest_of_cell(remaining(), max(width, len(cells)))
            if not closed or max(width, len(cells) + taken[-1][1].count("\t")) == 1:
                ahead.extend(reversed(taken))
                break
            cells[-1:] = "\n".join([cells[-1], *(text for _, text in taken)]).split("\t")
        width = max(width, len(cells))
        yield Row(number, [_unquoted(cell.strip()) for cell in cells])


def _without_padding(line: str) -> str:
    """Return the line without spaces after closing quotes, which the csv module does not allow."""
    trimmed = line.rstrip(" ")
    return trimmed if trimmed.endswith('"') and not trimmed.endswith('""') else line


def _separated(path: FilePath, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    number = 1

    def uncommented() -> Iterator[str]:  # a comment's quotes open no cell
        for at, line in enumerate(lines, 1):
            yield "\n" if at == number and line.startswith("# ") else _without_padding(line) + "\n"

    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    reader = csv.reader(uncommented(), delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        for cells in reader:
            yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error as error:
        raise line_error(path, number, f"not CSV ({error}). Check the quotes.") from None


def split(path: FilePath, lines: Iterable[str], delimiter: str | None) -> Iterator[Row]:
    """Yield the rows of a file's lines, without blank rows and `#` comments. With no delimiter, a line is one cell."""
    for row in _tabbed(lines) if delimiter in ("\t", None) else _separated(path, lines, delimiter or ""):
        is_note = row.number == 1 and _DECLARED.fullmatch((delimiter or "").join(row.cells))
        if any(row.cells) and not row.cells[0].startswith("#") and not is_note:
            yield row


def heading(cell: str) -> str:
    """Return a column's name as it is compared: `word form` for `Word_Form`."""
    return re.sub(r"[\s_-]+", " ", cell.casefold()).strip(" :")


def named(header: Row | None, names: str) -> list[int]:
    """Return the columns whose whole heading matches the pattern `names`."""
    return [at for at, cell in enumerate(header.cells if header else []) if re.fullmatch(names, heading(cell))]


def find_header(rows: Sequence[Row], names: str) -> int | None:
    """Return the place of the first row with a heading that matches `names`. Only titles may stand above it.

    A title has one cell, or has gaps and stands right above several known headings, as over groups of columns.
    """
    for at, row in enumerate(rows[:HEADER_WITHIN]):
        is_header_below = any(named(below, names) for below in rows[at + 1 : at + 2])
        is_indexed = named(row, names) == [1] and not is_header_below  # pandas and R give row numbers no heading
        is_title = sum(map(bool, row.cells)) == 1 and not is_indexed
        is_last = not any(sum(map(bool, later.cells)) > 1 for later in rows[at + 1 : HEADER_WITHIN])
        if named(row, names) and (not is_title or (at == 0 and is_last)):
            return at
        groups_columns = not all(row.cells) and any(len(named(below, names)) > 1 for below in rows[at + 1 : at + 2])
        if not (is_title or groups_columns):
            break
    return None


def choose_column(path: FilePath, first: Row, choice: str, option: str) -> int:
    """Return the place of the column that the user chose: by its heading in `first`, or its number from 1."""
    places = named(first, re.escape(heading(choice)))
    if choice.isdecimal() and len(choice) < 10 and 1 <= int(choice) <= len(first.cells):
        return int(choice) - 1
    if len(places) == 1:
        return places[0]
    cause = f"{len(places)} columns are named {choice!r}" if places else f"there is no column {choice!r}"
    raise InputError(
        f"{name_of(path)}, line {first.number}: {cause} in {first.quoted}."
        f" Give {option} a name from the header, or a number from 1 to {len(first.cells)}."
    )
