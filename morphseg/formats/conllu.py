"""The forms and lemmas of a CoNLL-U treebank. The `conllu` library's errors name no line, so it is not used."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morphseg.formats.files import FilePath, excerpt, line_error

CONTENT_TAGS = frozenset({"NOUN", "VERB", "ADJ", "PROPN", "ADV"})
UPOS_TAGS = CONTENT_TAGS | {"ADP", "AUX", "CCONJ", "DET", "INTJ", "NUM", "PART", "PRON", "PUNCT", "SCONJ", "SYM", "X"}
UNKNOWN = "_"
_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")  # a word, a multiword token (1-2) or an empty node (1.1)


class Entry(NamedTuple):
    form: str
    lemma: str
    tag: str | None = None  # UPOS
    uses: int = 1


def looks_like(rows: Sequence[Sequence[str]]) -> bool:
    return sum(len(cells) > _COLUMNS // 2 and bool(_ID.fullmatch(cells[0])) for cells in rows) > len(rows) / 2


def _of_token(form: str, words: list[Entry]) -> Entry:
    """A multiword token has its content word's lemma, or else its first word's."""
    return next((word for word in words if word.tag in CONTENT_TAGS), words[0])._replace(form=form)


def entries(path: FilePath, rows: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Entry]:
    """One for each token of the text. The words inside a multiword token are not written, so they have none."""
    token, token_line = "", 0
    awaited = range(0)
    words: list[Entry] = []
    for number, cells in rows:
        id = _ID.fullmatch(cells[0])
        if not id or len(cells) != _COLUMNS:
            line = excerpt(" ".join(cells))
            raise line_error(path, number, f"{line} is not CoNLL-U. Give an ID and nine more columns, parted by tabs.")
        if id[2] == ".":
            continue
        if awaited and (id[2] or int(id[1]) != awaited[0]):
            break
        word = Entry(cells[1], cells[2], cells[3] if cells[3] in UPOS_TAGS else None)
        if id[2]:
            token, token_line, awaited, words = word.form, number, range(int(id[1]), int(id[3]) + 1), []
        elif awaited:
            words.append(word)
            awaited = awaited[1:]
            if not awaited:
                yield _of_token(token, words)
        else:
            yield word
    if awaited:
        raise line_error(path, token_line, f"the token {excerpt(token)} lacks word {awaited[0]}. Mend its range.")
