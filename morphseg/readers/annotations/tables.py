"""Finds the word and its morphs among the columns of a table, so that a gloss is never taken for a morph."""

from collections.abc import Sequence
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.files import tables
from morphseg.files.lines import line_error, name_of
from morphseg.files.paths import FilePath
from morphseg.files.tables import Row
from morphseg.log import notice
from morphseg.readers.annotations.rows import is_header, may_be_underlying, parse
from morphseg.readers.glossed.leipzig import AFFIX_MARKS
from morphseg.text.spelling import Spelling

OPTION = "--annotation-columns"
_WORD = r"(word|surface|inflected) ?(forms?)?|words|forms?|tokens?|orthography|text|tx"
_MORPHS = (
    r"(surface |morph\w* |gold )?(segment\w*|analys[ie]s|breaks?|parse) ?\d*"
    r"|(morphs?|morphemes?|m|annotations?|alternatives?) ?\d*|gold|mb|mseg"
)
_UNDERLYING = r"(underlying|canonical)( \w+)?"
_GLOSS = r".*\b(gloss\w*|translation|meaning|english)\b.*"
_BY_ROLE = {r"prefix(es)? ?\d*": "{}-", r"(stem|root)s? ?\d*": "{}", r"(suffix(es)?|endings?) ?\d*": "-{}"}


class Selection(NamedTuple):
    """A table without its header and its other columns."""

    rows: list[tuple[int, str]]  # numbered, as `word<TAB>morphs`
    underlying: bool  # whether the header says that the morphs are underlying forms


def _selected(path: FilePath, header: Row | None, rows: Sequence[Row], columns: Sequence[int]) -> Selection:
    """Return the rows cut down to `columns`, of which the first holds the word and the others its morphs."""
    notations = {at: notation for names, notation in _BY_ROLE.items() for at in tables.named(header, names)}

    def line(row: Row) -> str:
        cells = [row.cell(at) for at in columns]
        if set(columns[1:]) <= set(notations):
            morphs = [(at, morph.strip(AFFIX_MARKS)) for at in columns[1:] for morph in row.cell(at).split()]
            cells[1:] = [" ".join(notations[at].format(morph) for at, morph in morphs if morph)]
        return "\t".join(" ".join(cell.split()) for cell in cells)

    word, *morphs = (str(at + 1) for at in columns)
    message = "%s: read the word from column %s and its morphs from %s (%s overrides this)"
    notice.info(message, name_of(path), word, ", ".join(morphs), OPTION)
    underlying = not set(columns[1:]).isdisjoint(tables.named(header, _UNDERLYING))
    lines = [(row.number, line(row)) for row in rows if not header or row.cells != header.cells]
    return Selection([(number, text) for number, text in lines if text.strip()], underlying)


def _chosen(path: FilePath, rows: list[Row], choices: Sequence[str]) -> Selection:
    if len(choices) < 2:
        raise InputError(f"{OPTION} takes the word's column and then those of its morphs, such as word,morphs or 2,4.")
    at = next((at for at, row in enumerate(rows[: tables.HEADER_WITHIN]) if sum(map(bool, row.cells)) > 1), 0)
    columns = [tables.choose_column(path, rows[at], choice, OPTION) for choice in choices]
    if all(map(str.isdecimal, choices)) and not is_header(" ".join(map(rows[at].cell, columns))):
        return _selected(path, None, rows, columns)
    return _selected(path, rows[at], rows[at + 1 :], columns)


def _named_columns(header: Row) -> list[int]:
    words = tables.named(header, _WORD)[:1]
    by_role = tables.named(header, "|".join(_BY_ROLE))
    morphs = tables.named(header, _MORPHS) or tables.named(header, _UNDERLYING) or by_role * (len(by_role) > 1)
    return [*words, *morphs] if words and morphs else []


def _parses(cells: Sequence[str], spelling: Spelling) -> bool:
    row = "\t".join(" ".join(cell.split()) for cell in cells).strip()
    return bool(row and parse(row, spelling, underlying=may_be_underlying(row)))


def _has_unnamed_extras(rows: Sequence[Row], spelling: Spelling) -> bool:
    """Return whether the second column has the morphs, and the third neither more nor a mistyped alternative."""
    wide = [row for row in rows[: tables.SAMPLE_LINES] if row.cell(2)]
    extras = sum(
        row.cell(2)[:2].lower() != row.cell(0)[:2].lower()
        and _parses(row.cells[:2], spelling)
        and not _parses(row.cells, spelling)
        for row in wide
    )
    return extras > len(rows[: tables.SAMPLE_LINES]) / 2


def select(path: FilePath, lines: Sequence[str], choices: Sequence[str], spelling: Spelling) -> Selection | None:
    """Return a table's word and morph columns, or None if the lines are to be read whole."""
    delimiter = tables.delimiter_of(lines[: tables.SAMPLE_LINES])
    try:
        rows = list(tables.split(path, lines, delimiter))
    except InputError:
        if choices:
            raise
        return None  # a list of words may have commas and stray quotes without being CSV
    if choices and rows:
        return _chosen(path, rows, choices)
    at = tables.find_header(rows, _WORD)
    if at is None or _parses(rows[at].cells[:2], spelling):  # `word<TAB>word` is an entry
        return _selected(path, None, rows, [0, 1]) if _has_unnamed_extras(rows, spelling) else None
    header, rows = rows[at], rows[at + 1 :]
    columns = _named_columns(header)
    is_telling = tables.named(header, "|".join([_GLOSS, _UNDERLYING, *_BY_ROLE]))
    fits = [_parses(row.cells, spelling) for row in rows[: tables.SAMPLE_LINES]]
    if all(fits) and not (columns and is_telling):
        return None
    if columns:
        return _selected(path, header, rows, columns)
    if _has_unnamed_extras(rows, spelling):
        return _selected(path, header, rows, [0, 1])
    if len(header.cells) > 1 and not any(fits):
        message = f"no column of {header.quoted} is named for morphs. Name one `segmentation`, or give {OPTION}."
        raise line_error(path, header.number, message)
    return None
