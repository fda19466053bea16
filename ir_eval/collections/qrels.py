"""Relevance judgments, in TREC's four columns or BEIR's three."""

import csv
import re
from collections import Counter

from ir_eval.collections import squad
from ir_eval.collections.file import File
from morphseg.errors import InputError
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt
from morphseg.log import notice

_COLUMNS = ("q(?!0)|topic", "d|corpus|pid|passage", "score|rel|grade|label|judg")
_MAX_HEADER = 3  # rows, with the titles
_GRADE = re.compile(r"[-+]?\d{1,9}([.,]0*)?")


def cells_of(row: str) -> list[str]:
    """Return the cells of a row of ids and numbers, whatever parts them."""
    for delimiter in "\t;,":
        if delimiter in row and len(row) < 10_000:
            cells = [cell.strip() for cell in next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))]
            if len(cells := list(filter(None, cells))) >= 3:
                return cells
    return row.split()


def _named_columns(header: list[str]) -> list[int]:
    """Return the columns that a header names as query, document and grade, or none if it lacks one.

    They are counted from the right, since pandas writes a first column that has no name.
    """
    found = [[at for at, cell in enumerate(header) if re.match(name, cell.lower())] for name in _COLUMNS]
    return [places[0] - len(header) for places in found] if all(found) else []


def _is_judgment(cells: list[str]) -> bool:
    return len(cells) in (3, 4) and bool(_GRADE.fullmatch(cells[-1]))


def looks_like(file: File) -> bool:
    rows = [cells_of(row.strip()) for row in file.head.split("\n")]
    return any(map(_is_judgment, rows)) or not file.head


def _header_size(rows: list[tuple[int, str]]) -> int:
    """Return how many rows are titles or column names. A row with ids in it is a judgment, however faulty."""
    top = [row for _, row in rows[:_MAX_HEADER]]
    above = [re.split(r"[\s,;]+", row.replace('"', "").strip(",; ")) for row in top]
    size = next((at for at, row in enumerate(top) if _is_judgment(cells_of(row)) or row[0] == "{"), len(top))
    if not size:
        return 0
    ids = {cell for _, row in rows[size:] for cell in cells_of(row)[:-1]}
    for at, cells in enumerate(above[:size]):
        has_ids = any(cell in ids or re.search(r"\d", cell) for cell in cells if cell != "Q0")
        if not has_ids and _named_columns(cells_of(top[at])):
            return at + 1
    for at, cells in enumerate(above[:size]):
        if re.search(r"\d", cells[0]) or ids.intersection(cells[:3]) - {"Q0"}:
            return at
        if re.search(r"[\t,;]", top[at].strip(",;")) and len(cells) > 1:  # headings in another language, or a fault
            return at + (len(cells) > 2 and not re.search(r"\d", top[at].replace("Q0", "")))
    return size


def _rows(file: File) -> list[tuple[int, list[str]]]:
    lines, order = list(file.rows()), list[int]()
    size = _header_size(lines)
    for number, row in lines[:size]:
        order = _named_columns(cells_of(row))
        if cells_of(row) != ["query-id", "corpus-id", "score"]:
            notice.info("%s, line %d: skipped %s as a header", file.path, number, excerpt(row))
    rows = []
    for number, row in lines[size:]:
        cells = cells_of(row)
        rows.append((number, [cells[at] for at in order] if order and len(cells) >= -min(order) else cells))
    widths = Counter(len(cells) for _, cells in rows if _is_judgment(cells))
    width, faults = max(widths, key=widths.__getitem__, default=0), Faults(file.path)
    fix = "Write `query 0 document grade` or `query document grade` on every line, with a whole number as the grade."
    for (number, cells), (_, row) in zip(rows, lines[size:]):
        if len(cells) != width or not _is_judgment(cells):
            cause = "a cell is empty or missing" if len(cells) < max(width, 3) else "it has too many cells"
            if len(cells) == width or (not width and len(cells) in (3, 4)):
                cause = f"{excerpt(cells[-1])} is no grade"
            faults.add(number, f"{excerpt(row)} is no judgment: {cause}.", fix)
    faults.check()
    return rows


def _add(file: File, qrels: dict[str, dict[str, int]]) -> None:
    if file.kind == "squad":
        for query, judged in squad.qrels(file).items():
            qrels.setdefault(query, {}).update(judged)
        return
    rows, faults = _rows(file), Faults(file.path)
    if not rows:
        raise InputError(f"{file.path} holds no judgments. A line reads: query 0 document grade")
    if len(rows) > 1 and all(len(cells) == 4 and not "".join(cells[2:]).strip("0.") for _, cells in rows):
        notice.info("%s: read as SMART's `query document 0 0`, where every line is relevant", file.path)
        rows = [(number, [*cells[:2], "1"]) for number, cells in rows]
    for number, cells in rows:
        query, document, grade = cells[0], cells[-2], int(re.split("[.,]", cells[-1])[0])
        if (earlier := qrels.setdefault(query, {}).setdefault(document, grade)) != grade:
            faults.add(number, f"query {query} has two grades for {document}, {earlier} and {grade}.", "Keep one.")
    faults.check()


def read(*files: File) -> dict[str, dict[str, int]]:
    """Return the judgments of all the files, which must not contradict each other."""
    qrels: dict[str, dict[str, int]] = {}
    for file in files:
        _add(file, qrels)
    return qrels


def as_in_cranfield(
    queries: dict[str, str], qrels: dict[str, dict[str, int]]
) -> tuple[dict[str, str], dict[str, dict[str, int]]]:
    """Return SMART queries and their judgments, mended if they have the habits of Cranfield's file.

    That numbers queries by position, and has 1 as its best grade.
    """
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
