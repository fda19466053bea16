"""Tables of forms and lemmas: tells their columns apart, and reads their rows."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, line_error, name_of
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.glossed.conllu import UPOS_TAGS, Entry

Row = tuple[int, list[str]]  # a line's number and its cells

SAMPLE_ROWS = 1000
_LONGEST_ROW = 100_000  # characters; the csv module refuses much more
_HEADER_ROWS = 3  # a title may stand above the header
_NAMES = {
    "form": r"(word|inflected|surface)?forms?|words?|tokens?|surface|inflected|inflections?",
    "lemma": r"lemmas?|lemmata|lexemes?|headwords?|stems?|roots?|base|(base|dictionary|citation)forms?",
    "tag": r"u?pos|upostag|tag",
    "uses": r"counts?|freq|frequency",
}
_COUNT = re.compile(r"[0-9]{1,18}(\.0+)?|[0-9]{1,3}([,.'\s][0-9]{3}){1,5}")
_FEATURES = re.compile(r"[A-Z][\w.|]*;")  # the start of UniMorph's `N;NOM;PL`
_CLEAR_RATIO = 2  # of the evidence for one order of the columns to that for the other
_FEW_LENGTHS = 3  # rows; fewer may well be `mice mouse`
_MANY_REPEATS = 10  # so many outweigh the words' lengths


class Layout(NamedTuple):
    """The columns' places."""

    name: str
    form: int
    lemma: int
    tag: int | None = None
    uses: int | None = None
    width: int = 2  # the fewest cells in a row; with fewer, the columns have shifted


def _split(row: str, separator: str | None) -> list[str]:
    if separator in (",", ";") and len(row) <= _LONGEST_ROW:
        cells = next(csv.reader([row], delimiter=separator, skipinitialspace=True))
    else:  # between tabs, a lone quotation mark is a token
        cells = [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in row.split(separator)]
    cells = [cell.strip() for cell in cells]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def split_rows(lines: Sequence[tuple[int, str]]) -> list[Row]:
    sample = [row for _, row in lines[:SAMPLE_ROWS]]
    common = (mark for mark in "\t,;" if sum(mark in row for row in sample) >= len(sample) / 2)
    separator = next(common, None)
    if separator == ";" and all(len(row.partition(";")[0].split()) == 3 for row in sample):
        separator = None  # UniMorph, typed with spaces
    return [(number, _split(row, separator)) for number, row in lines]


def _by_header(cells: list[str]) -> Layout | None:
    names = [re.sub(r"[\s_-]", "", cell.lower()) for cell in cells]
    places = {}
    for column, pattern in _NAMES.items():
        if found := [at for at, name in enumerate(names) if re.fullmatch(pattern, name)]:
            places[column] = found[0]
    return Layout("the columns that its header names", **places) if {"form", "lemma"} <= set(places) else None


def _is_other_header(cells: list[str]) -> bool:
    """Return whether the cells are a header, such as `word gloss`, and no entry, such as `words word`."""
    first, second = cells[0].lower(), cells[1].lower()
    return first[:1] != second[:1] and any(re.fullmatch(_NAMES[column], first) for column in ("form", "lemma"))


def _lean(first: int, second: int) -> int | None:
    """Return the column that clearly has more of the evidence."""
    if first == second or max(first, second) < _CLEAR_RATIO * min(first, second):
        return None
    return int(second > first)


def _lemma_column(rows: list[Row]) -> int | None:
    """Return which of the first two columns has the lemmas, or None if that is unclear.

    Lemmas repeat, since each has several forms, and they tend to be the shorter words.
    """
    pairs = {(cells[0], cells[1]) for _, cells in rows if len(cells) > 1}
    if all(first == second for first, second in pairs):
        return 1
    repeats = [len(pairs) - len({pair[side] for pair in pairs}) for side in (0, 1)]
    shorter = [sum(len(pair[side]) < len(pair[1 - side]) for pair in pairs) for side in (0, 1)]
    by_repeats, by_length = _lean(*repeats), _lean(*shorter)
    if by_repeats is not None:
        return by_repeats if by_length in (None, by_repeats) or max(repeats) >= _MANY_REPEATS else None
    if by_length is None:
        return None
    only_endings = all(pair[1 - by_length].startswith(pair[by_length]) for pair in pairs)
    return by_length if only_endings or max(shorter) >= _FEW_LENGTHS else None


def _by_content(path: FilePath, rows: list[Row]) -> Layout:
    sample = [cells for _, cells in rows[:SAMPLE_ROWS]]

    def mostly(column: int, fits: Callable[[str], object]) -> bool:
        return sum(len(cells) > column and bool(fits(cells[column])) for cells in sample) > len(sample) / 2

    if mostly(2, _FEATURES.match):
        return Layout("UniMorph", form=1, lemma=0, width=3)
    tag = 2 if mostly(2, UPOS_TAGS.__contains__) else None
    uses = next((column for column in (2, 3) if mostly(column, _COUNT.fullmatch)), None)
    if tag and uses:
        return Layout("form, lemma, UPOS and count", 0, 1, tag, uses)
    if any(all(len(cells) > 1 and cells[side].isdecimal() for cells in sample) for side in (0, 1)):
        raise InputError(f"{name_of(path)} holds words and counts, not lemmas. A line reads: talossa<TAB>talo")
    if mostly(1, UPOS_TAGS.__contains__) or mostly(1, _FEATURES.match):
        raise InputError(f"{name_of(path)} holds words and tags, not lemmas. A line reads: talossa<TAB>talo")
    lemma = _lemma_column(rows)
    if lemma is None:
        raise InputError(
            f"{name_of(path)}: cannot tell which column holds the lemmas. Name the columns in a first line:"
            " form<TAB>lemma, or lemma<TAB>form."
        )
    order = "form, then lemma" if lemma else "lemma, then form"
    return Layout(f"{order} (a header line of `form` and `lemma` overrides this)", 1 - lemma, lemma, tag, uses)


def _layout(path: FilePath, rows: list[Row]) -> tuple[Layout, list[Row]]:
    """Return the layout, and the rows of data."""
    for at, (number, cells) in enumerate(rows[:_HEADER_ROWS]):
        if layout := _by_header(cells):
            return layout, [row for row in rows[at + 1 :] if row[1] != cells]  # joined files repeat it
        if len(cells) > 1:
            if _is_other_header(cells):
                raise line_error(path, number, "the header lacks a column. Name one `form` and one `lemma`.")
            break
    return _by_content(path, rows), rows


def entries(path: FilePath, rows: list[Row]) -> Iterator[Entry]:
    layout, rows = _layout(path, rows)
    notice.info("%s: read as %s", name_of(path), layout.name)
    faults = Faults(path)
    for number, cells in rows:
        cell = dict(enumerate(cells))
        form, lemma = cell.get(layout.form), cell.get(layout.lemma)
        tag = None if layout.tag is None else cell.get(layout.tag)
        count = "1" if layout.uses is None else cell.get(layout.uses, "")
        if not (form and lemma) or len(cells) < layout.width:
            line = excerpt(" ".join(cells))
            faults.add(number, f"{line} lacks a column.", "Fill each one, parted as on the other lines.")
        elif not _COUNT.fullmatch(count):
            faults.add(number, f"{excerpt(count)} is no count.", "Write a whole number.")
        else:
            uses = int(re.sub(r"\.0{1,2}$|\D", "", count))
            yield Entry(form, lemma, tag if tag in UPOS_TAGS else None, uses)
    faults.check()
