"""Relevance judgments, in TREC's four columns or BEIR's three."""

import csv
import re

from ir_eval.collections import squad
from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.formats.files import excerpt, line_error
from morphseg.log import notice

_COLUMNS = ("q(?!0)|topic", "d|corpus|pid|passage", "score|rel|grade|label|judg")
_GRADE = re.compile(r"[-+]?\d{1,9}([.,]0*)?")


def cells_of(row: str) -> list[str]:
    """The cells of a row of ids and numbers, whatever parts them."""
    for delimiter in "\t;,":
        if delimiter in row and len(row) < 10_000:
            cells = [cell.strip() for cell in next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))]
            if len(cells := list(filter(None, cells))) >= 3:
                return cells
    return row.split()


def _named_columns(header: list[str]) -> list[int]:
    """Where a header says that the query, the document and the grade are, if it names them.

    They are counted from the right, since pandas writes a first column that has no name.
    """
    found = [[at for at, cell in enumerate(header) if re.match(name, cell.lower())] for name in _COLUMNS]
    return [places[0] - len(header) for places in found] if all(found) else []


def _rows(file: File) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    order: list[int] = []
    for position, (number, row) in enumerate(file.rows()):
        cells = cells_of(row)
        cells = [cells[at] for at in order] if order and len(cells) >= -min(order) else cells
        if len(cells) in (3, 4) and _GRADE.fullmatch(cells[-1]) and len(cells) == len(rows[0][1] if rows else cells):
            rows.append((number, cells))
        elif not rows and position < 3 and not row.startswith("{") and not _GRADE.fullmatch("".join(cells[-1:])):
            order = _named_columns(cells)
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
    if file.kind == "squad":
        return squad.qrels(file)
    qrels: dict[str, dict[str, int]] = {}
    rows = _rows(file)
    if len(rows) > 1 and all(len(cells) == 4 and not "".join(cells[2:]).strip("0.") for _, cells in rows):
        notice.info("%s: read as SMART's `query document 0 0`, where every line is relevant", file.path)
        rows = [(number, [*cells[:2], "1"]) for number, cells in rows]
    for number, cells in rows:
        query, document, grade = cells[0], cells[-2], int(re.split("[.,]", cells[-1])[0])
        if qrels.setdefault(query, {}).setdefault(document, grade) != grade:
            raise line_error(file.path, number, f"query {query} has two grades for {document}. Keep one.")
    if not qrels:
        raise InputError(f"{file.path} holds no judgments. A line reads: query 0 document grade")
    return qrels


def as_in_cranfield(
    queries: dict[str, str], qrels: dict[str, dict[str, int]]
) -> tuple[dict[str, str], dict[str, dict[str, int]]]:
    """SMART queries and their judgments, mended if they show the habits of Cranfield's original file."""
    by_position = {str(position): text for position, text in enumerate(queries.values(), 1)}
    if set(qrels) == set(by_position) != {id.lstrip("0") for id in queries}:
        notice.info("The judgments number the queries by position, not by id")
        queries = by_position
    if {grade for judged in qrels.values() for grade in judged.values()} - {5} == {-1, 1, 2, 3, 4}:
        notice.info("The grades are Cranfield's, with 1 as the best: turned round, and -1 is not relevant")
        qrels = {
            query: {id: 5 - grade if grade > 0 else 0 for id, grade in judged.items()}
            for query, judged in qrels.items()
        }
    return queries, qrels
