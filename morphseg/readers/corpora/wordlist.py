"""Word lists: one word a line, with a count before it, after it, or none."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import IO

from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, is_row, line_error, name_of
from morphseg.files.paths import FilePath
from morphseg.files.tables import delimiter_of
from morphseg.log import notice

Row = tuple[int, str]

MAX_COUNT = 10**15
_GROUPED = r"[1-9]\d{0,2}(?P<group>[,. \xa0\u202f'’])(?:\d{2,3}(?P=group))*\d{3}"  # pairs in India
_COUNT = rf'"?(?P<count>{_GROUPED}|\d+(?:[.,]00?)?|\d(?:[.,]\d+)?[eE]\+?\d\d?)"?'
_GAP = r"(?:\s*[,;:|]\s*|\s+)"
_WORD = r"(?P<word>\S+?)"
_END = r"[,;\s]*"
_LAYOUTS = {
    "count-first": re.compile(_COUNT + _GAP + _WORD + _END, re.ASCII),
    "word-first": re.compile(_WORD + _GAP + _COUNT + _END, re.ASCII),
    "ranked": re.compile(r"\d+\.?" + _GAP + r"(?P<word>\S*?[^\d\s,;]\S*?)" + _GAP + _COUNT + _END, re.ASCII),
}
# Once the layout is known, an entry may hold several words, as in `12 new york`.
_PHRASES = {
    name: re.compile(pattern.pattern.replace(r"(?P<word>\S", "(?P<word>."), re.ASCII)
    for name, pattern in _LAYOUTS.items()
}
LAYOUTS = {
    "count-first": "a word list, count first",
    "word-first": "a word list, word first",
    "ranked": "a word list of rank, word and count",
    "words": "a word list without counts",
}
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?%?")
_HEADINGS = re.compile(r'"?(words?|forms?|tokens?|terms?|counts?|freq\w*|stop ?words?)"?[,;]*', re.IGNORECASE)
# Most stretches of most lists are so plain that one search reads them.
_PLAIN = {
    "count-first": re.compile(r'^ *([0-9]{1,15})[ \t]([^\s,;:"|]+)$', re.MULTILINE),
    "word-first": re.compile(r'^(?!#)([^\s,;:"|]+)[ \t]([0-9]{1,15})$', re.MULTILINE),
}
_NO_VALUE = re.compile(r"(?i)\W*|#?n/?a|nan|null|none|unknown|#\w+[!?]")
_CHUNK = 500  # lines
_MAX_HEADER = 3
_MAX_ROW = 1000  # the patterns backtrack, so they never see a longer row


def _match(pattern: re.Pattern[str], row: str) -> re.Match[str] | None:
    return pattern.fullmatch(row) if len(row) <= _MAX_ROW else None


def _is_bare(row: str) -> bool:
    return not re.search(r"[\s,;。，]", row.rstrip(",;"))


def _most(flags: Sequence[bool]) -> bool:
    """Return whether a test holds for a file's rows, allowing for a header and a few odd entries."""
    header = next((at for at, flag in enumerate(flags[: _MAX_HEADER + 1]) if flag), 0)
    body = flags[header:]
    return sum(body) >= 0.7 * len(body) and sum(body) > header


def _cells(row: str) -> list[str]:
    return re.split(r"\s*[\t;]\s*|\s+|,(?!\d)|(?<!\d),", row[:_MAX_ROW].replace('"', ""))


def _is_table(texts: list[str]) -> bool:
    """Return whether the rows have one width, and a column of numbers or only tabs between their cells."""
    rows = list(map(_cells, texts))
    width = Counter(map(len, rows)).most_common(1)[0][0]
    regular = [row for row in rows if len(row) == width]
    numeric = any(_most([bool(_NUMBER.fullmatch(cell)) for cell in column]) for column in zip(*regular))
    tabbed = _most(["\t" in text and " " not in text for text in texts])
    # In a few rows of text, equal lengths may be chance.
    varied = len(set(texts)) >= (1 if width == 2 else 4)
    return width > 1 and varied and len(regular) >= 0.8 * len(rows) and (numeric or tabbed)


def detect(path: FilePath, rows: Sequence[Row]) -> str | None:
    """Return the layout of a file that starts with these rows, or None if it is no word list."""
    texts = [row for _, row in rows]
    bare = [_is_bare(row) for row in texts]
    hits = {}
    for layout, pattern in _LAYOUTS.items():
        matches = [_match(pattern, row) for row in texts]
        found = [bool(match and not re.search(r"[,;].|[^\W\d][,;]", match["word"])) for match in matches]
        if any(found) and _most([hit or alone for hit, alone in zip(found, bare)]):
            hits[layout] = sum(found)
    if hits:
        return max(hits, key=hits.__getitem__)
    if _most(bare) and sum(text[-1] in ".!?" for text in texts) <= len(texts) / 2:  # not short sentences
        return "words"
    if _is_table(texts):
        raise line_error(
            path,
            rows[-1][0],
            f"{excerpt(texts[-1])} looks like a table, but not like a word and its whole-number count."
            " Keep those two columns only, choose a column with --field, or pass --input-format text.",
        )
    return None


def _unquote(word: str) -> str:
    return word[1:-1].replace('""', '"') if len(word) > 2 and word[0] == word[-1] == '"' else word


def _header_size(rows: list[Row], layout: str) -> int:
    """Return how many rows are titles or column names. All below the names is data, however faulty."""
    texts = [row.strip() for _, row in rows[:50]]
    if layout == "words":
        if len(texts) > 1 and _HEADINGS.fullmatch(texts[0]) and not texts[0].islower():
            return 1
        size = next((at for at, row in enumerate(texts[: _MAX_HEADER + 1]) if _is_bare(row)), 0)
        return 0 if all(row.islower() for row in texts[:size]) and not _names_columns(texts[0]) else size
    size = next((at for at, row in enumerate(texts[: _MAX_HEADER + 1]) if _match(_LAYOUTS[layout], row)), _MAX_HEADER)
    above = texts[:size]
    if named := [at for at, row in enumerate(above) if _names_columns(row)]:
        return named[-1] + 1
    # Headings in another language: one row of names, with no trace of a count.
    for at, row in enumerate(above):
        cells = _cells(row.rstrip(",;"))
        if len(cells) > 1 and re.search(r"[\t,;]", row.rstrip(",;")):
            return 0 if re.search(r"\d", row) or any(map(_NO_VALUE.fullmatch, cells)) else at + 1
    counts_are_optional = any(map(_is_bare, texts[size:]))
    for at, row in enumerate(above):
        cells = _cells(row.rstrip(",;"))
        is_word = len(cells) == 1 and (counts_are_optional or row.islower())
        has_count = any(map(_NUMBER.fullmatch, cells)) and (len(cells) <= 2 or row.islower())
        if is_word or has_count or _NO_VALUE.fullmatch(cells[-1]):
            return at
    return len(above)


def _names_columns(row: str) -> bool:
    cells = [cell for cell in _cells(row) if cell]
    has_gap = any(map(_NUMBER.fullmatch, cells)) or any(map(_NO_VALUE.fullmatch, cells[-1:]))
    return len(cells) > 1 and any(map(_HEADINGS.fullmatch, cells)) and not has_gap


def _without_header(path: FilePath, rows: list[Row], layout: str) -> list[Row]:
    size = _header_size(rows, layout) if rows else 0
    for number, row in rows[:size]:
        notice.info("%s, line %d: skipped %s as a header", name_of(path), number, excerpt(row.strip()))
    return rows[size:]


def read(path: FilePath, lines: Iterable[str], layout: str) -> Iterator[tuple[str, int]]:
    """Yield each word with its count. A word alone on its line counts once."""
    lines, done, faults = iter(lines), 0, Faults(path)
    delimiter = None
    while chunk := list(islice(lines, _CHUNK)):
        if not done and layout != "words":  # the comma of 1,000 parts nothing
            delimiter = delimiter_of([re.sub(r"(?<=\d),(?=\d)", "", line[:_MAX_ROW].strip()) for line in chunk])
        plain = _PLAIN[layout].findall("\n".join(chunk)) if layout in _PLAIN else []
        if len(plain) == len(chunk):
            digits, words = list(zip(*plain))[:: 1 if layout == "count-first" else -1]
            yield from zip(words, map(int, digits))
        else:
            rows = [(number, line) for number, line in enumerate(chunk, done + 1) if is_row(line.strip())]
            yield from _entries(rows if done else _without_header(path, rows, layout), layout, delimiter, faults)
        done += len(chunk)
    faults.check()


def count_in(cell: str) -> int | None:
    """Return the whole number in a table's cell, however it is grouped."""
    match = _match(re.compile(_COUNT, re.ASCII), cell)
    return _count(match) if match else None


def _count(match: re.Match[str]) -> int:
    digits = match["count"].replace(match["group"], "") if match["group"] else match["count"]
    return round(float(digits.replace(",", ".")[:300]))


def _spills(word: str, delimiter: str | None) -> bool:
    """Return whether the word took in part of the next cell, as in `talossa,about 1200`."""
    if not delimiter or word != _unquote(word) or word.replace(",", "").isdecimal():
        return False
    return delimiter in word.strip(delimiter + " ")


def _entries(rows: list[Row], layout: str, delimiter: str | None, faults: Faults) -> Iterator[tuple[str, int]]:
    fix = "Mend the line, or name the layout with --input-format."
    for number, line in rows:
        row = line.strip()
        match = None if layout == "words" else _match(_PHRASES[layout], row)
        if match and not _spills(match["word"], delimiter):
            count = _count(match)
            if count > MAX_COUNT:
                faults.add(number, f"a count is over {MAX_COUNT:,}.", "Scale the counts down.")
            yield from ((word, count) for word in _unquote(match["word"]).split())
        elif delimiter and delimiter in line and _is_bare(row):
            faults.add(number, f"{excerpt(line)} has an empty cell, where a word or its count should be.", fix)
        elif _is_bare(row) or (layout == "words" and not any(map(_NUMBER.fullmatch, row.split()))):
            yield from ((word, 1) for word in _unquote(row.rstrip(",;")).split())
        else:
            cause = f"{excerpt(row)} does not fit {LAYOUTS[layout]}; a count is a whole number of 0 or more."
            faults.add(number, cause, fix)


def write(file: IO[str], counts: Iterable[tuple[str, int]]) -> None:
    file.writelines(f"{count} {' '.join(word.split())}\n" for word, count in counts)
