"""Morpho Challenge's gold files that do not spell their words: morpheme labels, and word pairs."""

import re
from itertools import islice
from typing import Literal

from morphseg.formats.files import FilePath, excerpt, line_error, read_rows
from morphseg.text.spelling import Spelling

_PAIR = re.compile(r"(?<!\S)(\S+) \[([^\]\s]*)\]")
_LABEL = re.compile(r"\s(\+\w|[^\s:]+_[A-Za-z]\b)")


def kind_of(path: FilePath, encoding: str | None, language: str | None) -> Literal["pairs", "labels", "morphs"]:
    return kind_of_rows([row for _, row in islice(read_rows(path, encoding, language), 50)])


def kind_of_rows(rows: list[str]) -> Literal["pairs", "labels", "morphs"]:
    rows = [row[:1000] if re.match(r"\S+\t", row[:1000]) else "" for row in rows]
    if sum(bool(_PAIR.search(row)) for row in rows) > len(rows) / 2:
        return "pairs"
    return "labels" if sum(bool(_LABEL.search(row)) and ":" not in row for row in rows) > len(rows) / 2 else "morphs"


def _entries(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[str]]:
    entries = {}
    for number, row in read_rows(path, encoding, spelling.language):
        word, *rest = row.split(None, 1)
        if not rest or len(row) > 100_000:
            raise line_error(path, number, f"{excerpt(row)} is not a word and its analysis. Mend the line.")
        entries[spelling.fold(word)] = rest[0].split(", ")
    return entries


def read_labels(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[list[str]]]:
    """`abusing<TAB>ab_p use_V +PCP1`."""
    return {word: [each.split() for each in found] for word, found in _entries(path, encoding, spelling).items()}


def read_pairs(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[list[tuple[str, int]]]]:
    """`ageless<TAB>ageing [age_N] tasteless [less_s]`. A `~` stands where no partner was found."""
    return {
        word: [
            [(spelling.fold(other), shared.count(",") + 1) for other, shared in _PAIR.findall(each) if other != "~"]
            for each in found
        ]
        for word, found in _entries(path, encoding, spelling).items()
    }
