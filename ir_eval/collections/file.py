"""A file of a collection, whose format is known by its first lines."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from morphseg.errors import InputError
from morphseg.files.lines import read_lines, read_pieces, read_rows
from morphseg.log import notice

Entries = Iterator[tuple[str, str]]  # (id, text)

_TABLE_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xlsm", ".ods"}
_KINDS = {
    "squad": r'\A\s*\{(?s:.*)"paragraphs"\s*:',
    "jsonl": r'\A\s*\{\s*"',
    "trec": r"^\s*(<[^<>]{1,200}>\s*){0,3}<doc[\s>]",
    "trec-topics": r"^\s*(<[^<>]{1,200}>\s*){0,3}<top(ic)?[\s>]",
    "indri": r"^\s*(<[^<>]{1,200}>\s*){0,3}<parameters>",
    "ntcir": r"\A\s*(<[^<>]{1,200}>\s*){0,3}<query[\s>]",
    "smart": r"^\s*\.I[ \t]+\S+\s*\n\s*\.[A-Z]\s*$",
}
_START = 60_000  # characters
_DECLARATION = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<[!?][^<>\[]*+[>\[]|\]\s*+>")


def _first_lines(text: str) -> str:
    """Return the first 20 lines that are neither blank nor `#` comments, as one text."""
    lines = text.split("\n", 200)[:200]
    return "\n".join([line for line in lines if line.strip() and line[0] != "#"][:20])[:20_000]


def _without_prologue(text: str) -> str:
    """Return the text without XML comments and declarations, which may fill many lines before an entry."""
    return re.sub(r"\n\s+", "\n", _DECLARATION.sub("", text))


@dataclass(frozen=True)
class File:
    path: Path
    encoding: str | None = None
    language: str | None = None
    _said: set[str] = field(default_factory=set, init=False, repr=False, compare=False)

    def say_once(self, level: int, message: str) -> None:
        """Log the message unless it was logged before, since documents are read in several passes."""
        if message not in self._said:
            self._said.add(message)
            notice.log(level, "%s", message)

    def lines(self) -> Iterator[str]:
        """Yield every line, without its ending."""
        return read_lines(self.path, self.encoding, self.language)

    def rows(self) -> Iterator[tuple[int, str]]:
        """Yield each line's number and trimmed text, without blank rows and `#` comments."""
        return read_rows(self.path, self.encoding, self.language)

    def pieces(self) -> Iterator[str]:
        """Yield the text in pieces of bounded size, which may end inside a line."""
        return read_pieces(self.path, self.encoding, self.language)

    def _start(self) -> str:
        """Return at least `_START` characters, or else all the text up to its end or its first fault."""
        start = ""
        try:
            for piece in self.pieces():
                if len(start := start + piece) >= _START:
                    break
        except InputError:  # a fault further down matters only if the file turns out to be needed
            if "\n" not in start:
                raise
        return start

    @property
    def head(self) -> str:
        """Return the first 20 lines that are neither blank nor `#` comments, as one text.

        It is not cached: in a folder of short files, the heads would be all the text.
        """
        return _first_lines(self._start())

    @cached_property
    def kind(self) -> str:
        """Return the format: a key of `_KINDS` such as "trec", or "table", or "" if none fits."""
        start = self._start()
        samples = [_first_lines(start)]
        if start.lstrip().startswith("<"):
            samples.append(_first_lines(_without_prologue(start)))
        flags = re.IGNORECASE | re.MULTILINE
        marked = (kind for kind, sign in _KINDS.items() if any(re.search(sign, each, flags) for each in samples))
        return next(marked, "") or ("table" if self.delimiter else "")

    @cached_property
    def delimiter(self) -> str:
        """Return the tab, comma or semicolon after the id in rows like `d1,text`, or "" in any other file."""
        rows = [row for row in self.head.split("\n") if row.strip(",;\t ")]
        found = Counter(match[1] for row in rows if (match := re.match(r'"?[^\t,;]{1,200}?"?([\t,;])', row)))
        tabs = sum("\t" in row for row in rows)
        if tabs >= len(rows) / 2 > 0:
            return "\t"
        delimiter = max(",;", key=found.__getitem__)
        # Prose has commas too, so only a file named as a table counts.
        return delimiter if found[delimiter] and self._is_named_as_table() else ""

    def _is_named_as_table(self) -> bool:
        return any(suffix.lower() in _TABLE_SUFFIXES for suffix in self.path.suffixes)

    def is_prose(self) -> bool:
        """Return whether the file is one text, and not many. Indents and tabs do not make a table of a text."""
        if self.kind != "table":
            return not self.kind
        if self._is_named_as_table():
            return False
        rows = [row for row in self.head.split("\n") if row.strip()]
        with_ids = sum(bool(re.match(r"\S+\t+\S", row)) for row in rows)
        return with_ids <= len(rows) / 2

    def holds_documents(self) -> bool:
        """Return whether the file is surely a collection's documents, and not just any text."""
        return self.kind in ("trec", "smart", "squad") or (
            self.kind == "jsonl" and '"_id"' in (head := self.head) and '"title"' in head
        )
