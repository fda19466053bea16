"""The forms, lemmas and morphs of CoNLL-U. The `conllu` library's errors name no line, so it is not used."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt
from morphseg.files.paths import FilePath
from morphseg.readers.glossed.tokens import Token

CONTENT_TAGS = frozenset({"NOUN", "VERB", "ADJ", "PROPN", "ADV"})
UPOS_TAGS = CONTENT_TAGS | {"ADP", "AUX", "CCONJ", "DET", "INTJ", "NUM", "PART", "PRON", "PUNCT", "SCONJ", "SYM", "X"}
UNKNOWN = "_"
_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")  # a word, a multiword token (1-2) or an empty node (1.1)
_SEGMENTATION = re.compile(r"(?:^|\|)MSeg=([^|]+)")


class Entry(NamedTuple):
    form: str
    lemma: str
    tag: str | None = None  # UPOS
    uses: int = 1


def looks_like(rows: Sequence[Sequence[str]]) -> bool:
    return sum(len(cells) > _COLUMNS // 2 and bool(_ID.fullmatch(cells[0])) for cells in rows) > len(rows) / 2


def is_token(row: str) -> bool:
    """Return whether the row is a CoNLL-U token. Unlike `looks_like`, it also asks for a part-of-speech tag or `_`."""
    cells = row.split("\t")
    return len(cells) == _COLUMNS and bool(_ID.fullmatch(cells[0])) and (cells[3] in UPOS_TAGS or cells[3] == UNKNOWN)


class _Written(NamedTuple):
    """A token of the text. Unless it is a multiword token, it is its own one word."""

    line: int
    cells: Sequence[str]
    words: list[Sequence[str]]


def _written(path: FilePath, rows: Iterable[tuple[int, Sequence[str]]]) -> Iterator[_Written]:
    token = _Written(0, (), [])
    awaited = range(0)
    faults = Faults(path)
    for number, cells in rows:
        id = _ID.fullmatch(cells[0])
        if not id or len(cells) != _COLUMNS:
            line = excerpt(" ".join(cells))
            faults.add(number, f"{line} is not CoNLL-U.", "Give an ID and nine more columns, parted by tabs.")
            awaited = range(0)
            continue
        if id[2] == ".":
            continue
        if awaited and (id[2] or int(id[1]) != awaited[0]):
            break
        if id[2]:
            token, awaited = _Written(number, cells, []), range(int(id[1]), int(id[3]) + 1)
        elif awaited:
            token.words.append(cells)
            awaited = awaited[1:]
            if not awaited:
                yield token
        else:
            yield _Written(number, cells, [cells])
    if awaited:
        form = excerpt(token.cells[1])
        faults.add(token.line, f"the token {form} lacks word {awaited[0]}.", "Mend its range.")
    faults.check()


def entries(path: FilePath, rows: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Entry]:
    """Yield each token's form, lemma and tag. A multiword token takes its content word's, or else its first's."""
    for token in _written(path, rows):
        word = next((word for word in token.words if word[3] in CONTENT_TAGS), token.words[0])
        yield Entry(token.cells[1], word[2], word[3] if word[3] in UPOS_TAGS else None)


def _segmentation(cells: Sequence[str]) -> str | None:
    found = _SEGMENTATION.search(cells[-1])
    return found[1] if found and found[1] != UNKNOWN else None


def tokens(path: FilePath, rows: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Token]:
    """Yield each token with its `MSeg`. A multiword token without one takes its words', if they all have one."""
    continues = False
    for token in _written(path, rows):
        continues = continues and token.words[0][0] != "1"
        parts = [part for part in map(_segmentation, token.words) if part]
        of_words = "=".join(parts) if len(parts) == len(token.words) else None
        if token.cells[1] != UNKNOWN and token.cells[3] != "PUNCT":
            yield Token(token.line, token.cells[1], _segmentation(token.cells) or of_words, continues=continues)
            continues = True
