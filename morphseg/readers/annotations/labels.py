"""Morpho Challenge's gold files: morphs with their labels, labels alone, and word pairs."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Literal

from morphseg.annotations import Annotation
from morphseg.files.faults import Faults
from morphseg.files.lines import excerpt, read_rows
from morphseg.files.paths import FilePath
from morphseg.text.spelling import Spelling

_PAIR = re.compile(r"(?<!\S)(\S+) \[([^\]\s]*)\]")
_LABEL = re.compile(r"\s(\+\w|[^\s:]+_[A-Za-z]\b)")
_COLON = re.compile(r"(?<!\\):")
_WORD_OR_MORPH = re.compile(r"(?<!\S)[^\s:]+")
_NOTHING = "~"  # an empty morph, or the label of a hyphen
_PREFIX_CLASSES = {"p", "PFX"}
_SUFFIX_CLASSES = {"s", "e", "CLI"}
_TURKISH_LETTERS = str.maketrans("CGIOSU", "çğıöşü")
_TURKISH_STAND_IN = re.compile(r"[a-z][CGIOSU]")
_LEAST_TURKISH_SHARE = 0.25  # of a file's words; in Morpho Challenge's it is over half


def _category(label: str, follows_bare_stem: bool) -> str:
    """Return the category that a Morpho Challenge label implies: `SUF` for `+PL`, `STM` for `turn_V`.

    Turkish stems have no word class, and some Turkish suffixes no plus sign: `geC:geC me:+NEG yen:yan`.
    """
    word_class = label.rpartition("_")[2] if "_" in label else None
    if label == _NOTHING:
        return "ZZZ"
    if label.startswith("+") or word_class in _SUFFIX_CLASSES or (follows_bare_stem and not word_class):
        return "SUF"
    return "PRE" if word_class in _PREFIX_CLASSES else "STM"


def _is_challenge_label(label: str) -> bool:
    return label.startswith("+") or bool(re.search(r"._([A-Z/]+|[pse])$", label))


def labelled_morphs(tokens: Sequence[str]) -> Annotation:
    """Return the morphs of `re:re_p turn:turn_V s:+PL`, with the categories that the labels imply.

    Other glosses imply none.
    """
    pairs = [(*_COLON.split(token, maxsplit=1), "")[:2] for token in tokens]
    labels = [label for _, label in pairs]
    pairs = [(morph.replace("\\:", ":"), label) for morph, label in pairs if morph != _NOTHING]
    morphs = tuple(morph for morph, _ in pairs)
    if not (pairs and all(labels) and (len(pairs) == 1 or any(map(_is_challenge_label, labels)))):
        return Annotation(morphs)
    categories: list[str] = []
    follows_bare_stem = False
    for _, label in pairs:
        categories.append(_category(label, follows_bare_stem))
        if categories[-1] != "SUF":
            follows_bare_stem = categories[-1] == "STM" and "_" not in label
    if "STM" not in categories:  # a clipped word: `photo:photo_p ~:graph_s`
        categories[0] = "STM"
    return Annotation(morphs, tuple(categories))


def _in_turkish_letters(found: re.Match[str]) -> str:
    return found[0].translate(_TURKISH_LETTERS)


def with_turkish_letters(rows: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Return the rows, respelled if they are Morpho Challenge's Turkish, which has `kuS` for `kuş`."""
    coded = sum(":+" in row and bool(_TURKISH_STAND_IN.search(row.split()[0])) for _, row in rows)
    if coded <= _LEAST_TURKISH_SHARE * len(rows):
        return rows
    return [(number, _WORD_OR_MORPH.sub(_in_turkish_letters, row)) for number, row in rows]


def kind_of(path: FilePath, encoding: str | None, language: str | None) -> Literal["pairs", "labels", "morphs"]:
    return kind_of_rows([row for _, row in islice(read_rows(path, encoding, language), 50)])


def kind_of_rows(rows: list[str]) -> Literal["pairs", "labels", "morphs"]:
    rows = [row[:1000] if re.match(r"\S+\t", row[:1000]) else "" for row in rows]
    if sum(bool(_PAIR.search(row)) for row in rows) > len(rows) / 2:
        return "pairs"
    return "labels" if sum(bool(_LABEL.search(row)) and ":" not in row for row in rows) > len(rows) / 2 else "morphs"


def _entries(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[str]]:
    entries = {}
    faults = Faults(path)
    for number, row in read_rows(path, encoding, spelling.language):
        word, *rest = row.split(None, 1)
        if not rest or len(row) > 100_000:
            faults.add(number, f"{excerpt(row)} is not a word and its analysis.", "Mend the line.")
        else:
            entries[spelling.fold(word)] = rest[0].split(", ")
    faults.check()
    return entries


def read_labels(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[list[str]]]:
    """Return each word's analyses as lists of labels, from rows like `abusing<TAB>ab_p use_V +PCP1`."""
    return {word: [each.split() for each in found] for word, found in _entries(path, encoding, spelling).items()}


def read_pairs(path: FilePath, encoding: str | None, spelling: Spelling) -> dict[str, list[list[tuple[str, int]]]]:
    """Return for each analysis of each word its partners, and how many morphemes each shares with it.

    A row reads `ageless<TAB>ageing [age_N] tasteless [less_s]`. A `~` stands where no partner was found.
    """
    return {
        word: [
            [(spelling.fold(other), shared.count(",") + 1) for other, shared in _PAIR.findall(each) if other != "~"]
            for each in found
        ]
        for word, found in _entries(path, encoding, spelling).items()
    }
