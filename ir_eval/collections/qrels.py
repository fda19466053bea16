"""Relevance judgments, in TREC's four columns or BEIR's three."""

import csv
import re

from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.formats.files import excerpt, line_error
from morphseg.log import notice

_GRADE = re.compile(r"[-+]?\d{1,9}([.,]0*)?")


def cells_of(row: str) -> list[str]:
    """The cells of a row of ids and numbers, whatever parts them."""
    for delimiter in "\t;,":
        if delimiter in row and len(row) < 10_000:
            cells = [
                cell.strip() for cell in next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
            ]
            if len(cells := list(filter(None, cells))) >= 3:
                return cells
    return row.split()


def _rows(file: File) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    for position, (number, row) in enumerate(file.rows()):
        cells = cells_of(row)
        if (
            len(cells) in (3, 4)
            and _GRADE.fullmatch(cells[-1])
            and len(cells) == len(rows[0][1] if rows else cells)
        ):
            rows.append((number, cells))
        elif not rows and position < 3 and not re.fullmatch(r"[-\d.,]+", cells[-1]):
            if cells != ["query-id", "corpus-id", "score"]:
                notice.info("%s, line %d: skipped %s as a header", file.path, number, excerpt(row))
        else:
            raise line_error(
                file.path,
                number,
                f"{excerpt(row)} is no judgment. Write `query 0 document grade` or `query document grade`"
                " on every line, with a whole number as the grade.",
            )
    return rows


def read(file: File) -> dict[str, dict[str, int]]:
    qrels: dict[str, dict[str, int]] = {}
    for number, cells in _rows(file):
        query, document, grade = cells[0], cells[-2], int(re.split("[.,]", cells[-1])[0])
        if qrels.setdefault(query, {}).setdefault(document, grade) != grade:
            raise line_error(file.path, number, f"query {query} has two grades for {document}. Keep one.")
    if not qrels:
        raise InputError(f"{file.path} holds no judgments. A line reads: query 0 document grade")
    return qrels
