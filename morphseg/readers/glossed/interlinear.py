"""Tells linguists' formats apart, and gives the words of each."""

import re
from collections.abc import Iterable, Iterator, Sequence

from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, is_row
from morphseg.files.paths import FilePath
from morphseg.readers.glossed import conllu, flextext, toolbox
from morphseg.readers.glossed.tokens import Token

FORMATS = {"toolbox": "Toolbox", "flextext": "FLEx's flextext", "conllu": "CoNLL-U", "unimorph": "UniMorph"}
SAMPLE_ROWS = 200
_PARTS_OF_SPEECH = "N|PROPN|ADJ|PRO|CLF|ART|DET|V|ADV|AUX|ADP|COMP|CONJ|NUM|PART|INTJ"
_FEATURES = re.compile(rf"({_PARTS_OF_SPEECH})(\.\w+)?[;|]\S+")
_SAVED_AS_CSV = re.compile(r"[^\s,;]+([,;])")
_NOT_LETTERS = re.compile(r"[\W_]")


def _unimorph_cells(row: str) -> list[str]:
    """Return a row's lemma, form and features, whether tabs, commas, semicolons or spaces part them."""
    saved = _SAVED_AS_CSV.match(row)
    cells = row.split("\t") if "\t" in row else row.split(saved[1] if saved else None, 2)
    return [cell.strip().strip('"') for cell in cells]


def _is_unimorph(row: str) -> bool:
    """Return whether the row is like `ev<TAB>evler<TAB>N;PL`, and not `evler<TAB>ev-ler<TAB>N;PL`."""
    cells = _unimorph_cells(row)
    if len(cells) < 3 or not _FEATURES.fullmatch(cells[2]):
        return False
    return cells[0] == cells[1] or cells[0] != _NOT_LETTERS.sub("", cells[1])


def kind_of(rows: Sequence[str]) -> str | None:
    """Return which of `FORMATS` a file with these first rows has, or None."""
    rows = rows[:SAMPLE_ROWS]
    if flextext.looks_like(rows):
        return "flextext"
    if toolbox.looks_like(rows):
        return "toolbox"
    if sum(map(conllu.is_token, rows)) > len(rows) / 2:
        return "conllu"
    return "unimorph" if sum(map(_is_unimorph, rows)) > len(rows) / 2 else None


def _unimorph(path: FilePath, rows: Iterable[tuple[int, str]]) -> Iterator[Token]:
    faults = Faults(path)
    for position, (number, row) in enumerate(rows):
        cells = _unimorph_cells(row)
        if len(cells) < 3:
            faults.add(number, f"{excerpt(row)} is not UniMorph.", "Give a lemma, a form and features.")
        elif position or cells[0].lower() != "lemma" or _FEATURES.fullmatch(cells[2]):
            yield Token(number, cells[1], lemma=cells[0])
    faults.check()


def tokens(kind: str, path: FilePath, lines: Iterable[str]) -> Iterator[Token]:
    if kind == "toolbox":
        return toolbox.tokens(lines)
    if kind == "flextext":
        return flextext.tokens(path, lines)
    rows = ((number, row) for number, row in enumerate(map(str.strip, lines), 1) if is_row(row))
    if kind == "unimorph":
        return _unimorph(path, rows)
    return conllu.tokens(path, ((number, row.split("\t")) for number, row in rows))


def texts(kind: str, path: FilePath, lines: Iterable[str]) -> Iterator[str]:
    """Yield the language's words alone, a sentence at a time. A UniMorph lemma is a word too, and counts once."""
    lemmas = set()
    sentence: list[str] = []
    for token in tokens(kind, path, lines):
        if sentence and not token.continues:
            yield " ".join(sentence)
            sentence = []
        sentence.append(token.text)
        if kind == "unimorph" and token.lemma and token.lemma not in lemmas:
            lemmas.add(token.lemma)
            yield token.lemma
    if sentence:
        yield " ".join(sentence)
