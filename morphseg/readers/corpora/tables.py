"""Tables as training input: which columns hold the words or the text, and which only describe them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.files import markup, tables
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, is_row, line_error, name_of
from morphseg.files.paths import FilePath
from morphseg.files.tables import Row
from morphseg.log import notice
from morphseg.readers.corpora import wordlist

_WORD = r"(head|stop)? ?words?|(word|surface) ?forms?|forms?|surface|tokens?|terms?"
_TEXT = r"titles?|texts?|contents?|body|abstract|passage|paragraph|sentences?|utterance|transcription|query|question"
_COUNT = r"counts?|freq(uency)?|n|occurrences"
_ID = r"((doc(ument)?|query|q|p|sent(ence)?|text) ?)?(id|no|num(ber)?)|rank|index"
_MORPHS = r"segment\w*|morph(eme)?s?|analys[ie]s"
_GLOSS = r"gloss(es)?|translation|meaning|definition"
_OTHER = rf"{_GLOSS}|english|lemma|pos|tags?|label|notes?|source|url|date|author"
_HEADINGS = "|".join([_WORD, _TEXT, _COUNT, _ID, _MORPHS, _OTHER])
_TABLE_NAME = re.compile(r"(?i)\.(csv|tsv|xlsx|xlsm|ods)(\.(gz|bz2|xz|z)|#.*)?$")
_MOST = 0.8  # of the rows
_MIN_ROWS = 3  # in fewer, equal widths may be chance
_SHARED_LETTERS = 2  # at the start of a word's forms
_MAX_ENTRY = 5  # words in a glossary's line
_MAX_HEADING = 6  # words
_WAY_OUT = "Choose a column with --field NAME or --field NUMBER, or read all of it with --input-format text."


class Columns(NamedTuple):
    delimiter: str | None
    header: Row | None
    places: list[int]
    holds_words: bool = False  # and not running text
    counts: int | None = None  # their column

    @property
    def layout(self) -> str | None:
        """The kind of word list that the table is, if it holds nothing more."""
        if not self.header or self.counts is None:
            return None
        shape = (sum(map(bool, self.header.cells)), self.places[0], self.counts)
        if shape == (3, 1, 2) and tables.named(self.header, "rank"):
            return "ranked"
        return {(2, 0, 1): "word-first", (2, 1, 0): "count-first"}.get(shape)

    def describe(self) -> str:
        names = [repr(self.header.cell(at)) if self.header else str(at + 1) for at in self.places]
        return f"the {'words' if self.holds_words else 'text'} in column {' and '.join(names)}"


def _typed_delimiter(head: Sequence[str]) -> str | None:
    """Return a bar or a space if it parts a first line of headings, such as `word | gloss`, or else None."""
    first, *rest = list(filter(is_row, map(str.strip, head))) or [""]
    delimiter = "|" if "|" in first else " "
    header = Row(1, [cell.strip() for cell in first.split(delimiter) if cell.strip()])
    if len(tables.named(header, _HEADINGS)) < max(len(header.cells), 2):
        return None
    is_terse = _most(len(line.split()) <= _MAX_ENTRY and line[-1] not in ".!?" for line in rest)
    is_glossary = is_terse and tables.named(header, _WORD) == [0] and tables.named(header, _GLOSS)
    return delimiter if delimiter == "|" or is_glossary else None


def _sample(path: FilePath, head: Sequence[str]) -> tuple[str | None, list[Row]]:
    delimiter, rows = tables.delimiter_of(head) or _typed_delimiter(head), list[Row]()
    with suppress(InputError):  # prose is no CSV, and the sample may end inside a cell
        for row in tables.split(path, head, delimiter):
            rows.append(row)
    return delimiter, rows


def _most(flags: Iterable[object]) -> bool:
    found = list(map(bool, flags))
    return sum(found) >= _MOST * len(found) > 0


def _header(rows: list[Row]) -> Row | None:
    at = tables.find_header(rows, _HEADINGS)
    if at is None or any(cell.isdecimal() or len(cell.split()) > _MAX_HEADING for cell in rows[at].cells):
        return None
    return rows[at]


def _is_rule(row: Row) -> bool:
    """Return whether the row is the line under a Markdown table's header."""
    return all(re.fullmatch(r"(:?-{2,}:?)?", cell) for cell in row.cells)


def _below(rows: Iterable[Row], header: Row | None) -> Iterator[Row]:
    below = (row for row in rows if not header or row.number > header.number)
    return (row for row in below if row.number != header.number + 1 or not _is_rule(row)) if header else below


def _has_keys(rows: list[Row], width: int) -> bool:
    """Return whether some column holds single words or numbers."""
    return any(_most(len(row.cell(at).split()) == 1 for row in rows) for at in range(width))


def _is_table(path: FilePath, head: Sequence[str], delimiter: str | None, rows: list[Row]) -> bool:
    """Return whether the rows are a table. Prose has commas too, but spaces follow them and its lines differ."""
    if not delimiter or not rows:
        return False
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    regular = _most(len(row.cells) == width and sum(map(bool, row.cells)) > 1 for row in rows)
    tight = delimiter == "\t" or _most(re.search(rf"{re.escape(delimiter)}\S", head[row.number - 1]) for row in rows)
    if _TABLE_NAME.search(name_of(path)):
        return regular and (tight or _most(len(row.cells[0].split()) == 1 for row in rows))
    return regular and tight and (_has_keys(rows, width) or delimiter == "\t") and len(rows) >= _MIN_ROWS


def _of_words(delimiter: str | None, header: Row | None, place: int) -> Columns:
    counts = [at for at in tables.named(header, _COUNT) if at != place]
    return Columns(delimiter, header, [place], holds_words=True, counts=counts[0] if counts else None)


def chosen(path: FilePath, head: Sequence[str], field: str) -> Columns:
    """Return the column that the user named or numbered."""
    delimiter, rows = _sample(path, head)
    if not rows:
        raise InputError(f"{name_of(path)} is neither JSON Lines nor a table with rows. Leave out --field.")
    at = None if field.isdecimal() else tables.find_header(rows, re.escape(tables.heading(field)))
    header = _header(rows) if at is None else rows[at]
    place = tables.choose_column(path, header or rows[0], field, "--field")
    is_list = _most(len(row.cell(place).split()) <= 1 for row in _below(rows, header))
    if place in tables.named(header, _WORD) or (is_list and place not in tables.named(header, _TEXT)):
        return _of_words(delimiter, header, place)
    return Columns(delimiter, header, [place])


def by_header(path: FilePath, head: Sequence[str]) -> Columns | None:
    """Return the columns that a header points to. None without a header, or if it is that of annotations."""
    delimiter, rows = _sample(path, head)
    header = _header(rows)
    if not header or tables.named(header, _MORPHS):
        return None
    body = list(_below(rows, header))
    if sum(map(bool, header.cells)) == 1:  # in any other file, that may be the first word
        is_indexed = header.cell(1) and _most(len(row.cells[0].split()) <= 1 for row in body)
        if is_indexed:  # as pandas and R write a table
            return None if tables.named(header, _COUNT) else chosen(path, head, "2")
        is_heading = _TABLE_NAME.search(name_of(path)) and tables.named(header, f"{_WORD}|{_TEXT}")
        return chosen(path, head, "1") if is_heading and not delimiter else None
    is_spaced = delimiter != "\t" and f"{delimiter} " in head[header.number - 1]
    may_be_prose = is_spaced and not _has_keys([header, *body], len(header.cells))
    is_sure = (len(tables.named(header, _HEADINGS)) > 1 and not may_be_prose) or _TABLE_NAME.search(name_of(path))
    if not is_sure and not _is_table(path, head, delimiter, rows):
        return None
    words, texts = tables.named(header, _WORD), tables.named(header, _TEXT)
    if len(words) == 1 and not texts:
        unknown_counts = len(header.cells) <= 3 and not tables.named(header, f"{_COUNT}|{_OTHER}")
        others = [at for at in range(len(header.cells)) if at not in words + tables.named(header, _ID)]
        if unknown_counts and others and _most(wordlist.count_in(row.cell(others[-1])) is not None for row in body):
            return Columns(delimiter, header, words, holds_words=True, counts=others[-1])
        return _of_words(delimiter, header, words[0])
    unknown = [at for at in range(len(header.cells)) if at not in tables.named(header, _HEADINGS)]
    has_prose = any(_most(len(row.cell(at).split()) > 2 for row in body) for at in unknown)
    # Beside a title, the text itself may stand under a heading such as `review`.
    if texts and not words and not (has_prose and texts == tables.named(header, "titles?")):
        return Columns(delimiter, header, texts)
    described = tables.named(header, f"{_ID}|{_COUNT}")
    rest = [at for at, cell in enumerate(header.cells) if cell and at not in described]
    if len(rest) == 1:
        return chosen(path, head, str(rest[0] + 1))
    raise line_error(path, header.number, f"it is unclear which of {header.quoted} to learn from. {_WAY_OUT}")


def word_column(path: FilePath, head: Sequence[str]) -> Columns | None:
    """Return the words of a table with glosses or only known headings.

    A row of words with `word` among them is no header.
    """
    delimiter, rows = _sample(path, head)
    header = _header(rows)
    places = tables.named(header, _WORD)
    if not header or len(places) != 1 or len(header.cells) == 1:
        return None
    is_known = len(tables.named(header, _HEADINGS)) == len(header.cells)
    fits = all(places[0] < len(row.cells) for row in _below(rows, header))
    if tables.named(header, _GLOSS) or (is_known and fits):
        return Columns(delimiter, header, places, holds_words=True)
    return None


def has_ids(path: FilePath, head: Sequence[str]) -> bool:
    """Return whether the file is a table of an id with digits, and a text."""
    delimiter, rows = _sample(path, head)
    with_ids = _most(len(row.cells) == 2 and re.fullmatch(r"(?=.*\d)[^\s<]+", row.cells[0]) for row in rows)
    return with_ids and _is_table(path, head, delimiter, rows)


def _has_speakers(rows: list[Row]) -> bool:
    """Return whether each row is a name, and what that person says."""
    names = [row.cells[0] for row in rows]
    recur = 2 * len(set(names)) <= len(names)
    are_names = _most(name.endswith(":") or name.isupper() or (recur and name.istitle()) for name in names)
    has_turns = 2 * sum(" " in row.cell(1) for row in rows) > len(rows)
    return are_names and has_turns and all(len(row.cells) == 2 for row in rows)


def _has_paradigms(rows: list[Row]) -> bool:
    """Return whether each row lists forms of one word, so that no column is a gloss."""
    return _most(
        len({cell.casefold()[:_SHARED_LETTERS] for cell in row.cells if cell}) == 1 and row.cells[0][:1].isalpha()
        for row in rows
    )


def by_shape(path: FilePath, head: Sequence[str]) -> Columns | None:
    """Return the text column after ids or speakers, or None if the file is prose. Other tables are refused."""
    delimiter, rows = _sample(path, head)
    if not _is_table(path, head, delimiter, rows) or _has_paradigms(rows):
        return None
    if has_ids(path, head) or _has_speakers(rows):
        return Columns(delimiter, None, [1])
    if tables.named(_header(rows), _MORPHS):
        raise InputError(f"{name_of(path)} holds annotations, not a corpus. Pass it with --annotations. {_WAY_OUT}")
    cause = f"{rows[0].quoted} looks like a table, and no header says which column is `word` or `text`."
    raise line_error(path, rows[0].number, f"{cause} {_WAY_OUT}")


def _rows(path: FilePath, lines: Iterable[str], columns: Columns, faults: Faults) -> Iterator[Row]:
    header = columns.header
    if header:
        notice.info("%s, line %d: skipped %s as a header", name_of(path), header.number, header.quoted)
    last = max(columns.places)
    # What follows an unquoted comma in the last column still belongs to it.
    open_ended = not header or last == len(header.cells) - 1
    for row in _below(tables.split(path, lines, columns.delimiter), header):
        fix = "Give each row all its cells, and quote a cell that holds the delimiter."
        if len(row.cells) <= min(columns.places):
            faults.add(row.number, f"{row.quoted} has no column {min(columns.places) + 1}.", fix)
        elif not header or not any(row.cells[len(header.cells) :]):
            yield row
        elif open_ended and not columns.holds_words:
            yield Row(row.number, [*row.cells[:last], f"{columns.delimiter} ".join(row.cells[last:])])
        elif last == 0 and columns.holds_words and columns.counts is None:
            yield row
        else:
            faults.add(row.number, f"{row.quoted} has more cells than the header.", fix)


def texts(path: FilePath, lines: Iterable[str], columns: Columns) -> Iterator[str]:
    faults = Faults(path)
    for row in _rows(path, lines, columns, faults):
        for text in filter(None, map(row.cell, columns.places)):
            yield " ".join(markup.texts([text])) if "</" in text else text
    faults.check()


def words(path: FilePath, lines: Iterable[str], columns: Columns) -> Iterator[tuple[str, int]]:
    faults = Faults(path)
    for row in _rows(path, lines, columns, faults):
        cell = "1" if columns.counts is None else row.cell(columns.counts)
        count = wordlist.count_in(cell)
        if count is None:
            fix = "Each word needs a whole-number count. Mend the line, or remove the column."
            faults.add(row.number, f"{row.quoted} has {excerpt(cell) if cell else 'an empty cell'} for a count.", fix)
        else:
            yield from ((word.rstrip(",;"), count) for word in row.cell(columns.places[0]).split())
    faults.check()
