"""The stock filters that an analysis chain is made of. `solr.py` and `elasticsearch.py` give each its syntax."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

SEPARATOR = " "  # between a word's terms, while they are one token


@dataclass(frozen=True)
class Step:
    """Its name is part of the names of its filter and its file. A step may stand in a chain more than once."""

    name: str


@dataclass(frozen=True)
class MapText(Step):
    """Replaces the longest key at each place of the text."""

    mappings: Mapping[str, str]


@dataclass(frozen=True)
class ReplaceInText(Step):
    pattern: str
    replacement: str = ""


@dataclass(frozen=True)
class Tokenize(Step):
    pattern: str


@dataclass(frozen=True)
class Replace(Step):
    """Within each token, also one that a table has given."""

    pattern: str
    replacement: str = ""


@dataclass(frozen=True)
class Stop(Step):
    words: Sequence[str]


@dataclass(frozen=True)
class LookUp(Step):
    """Replaces a listed token, and flags it so that later tables skip it."""

    table: Mapping[str, str]


@dataclass(frozen=True)
class Stack(Step):
    """Parts a token at `SEPARATOR`, into terms that share its position."""

    pattern: str = f"([^{SEPARATOR}]+)"


@dataclass(frozen=True)
class Spread(Step):
    """Parts a token at `SEPARATOR`, into terms that follow each other. It would part it at `punctuation` too."""

    punctuation: str

    def types(self) -> list[str]:
        return [f"{escaped(mark)} => ALPHA" for mark in self.punctuation]


class Chains(NamedTuple):
    """If a word's terms share a position, Elasticsearch needs chains of their own for queries and phrases."""

    documents: list[Step]
    search: list[Step] | None = None
    phrase: list[Step] | None = None


def escaped(text: str) -> str:
    """As the files of mappings and of character types take any character."""
    units = text.encode("utf-16-be").hex()
    return "".join(f"\\u{units[at : at + 4]}" for at in range(0, len(units), 4))
