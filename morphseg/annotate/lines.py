"""The lines of the file that the page writes: rows of annotations, and notes in comments."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from morphseg.annotations import CATEGORIES, Annotation
from morphseg.files.lines import is_row
from morphseg.readers.annotations.reading import format_row
from morphseg.text.spelling import Spelling

ROW, GUESSED, SKIPPED, OTHER, FOREIGN = "row", "guessed", "skipped", "other", "foreign"
BYTE_ORDER_MARK = "\ufeff"
_WORD_JOINER = "\u2060"  # unseen, and no part of a word's spelling
_NOTE = re.compile(rf"# morphseg ({GUESSED}|{SKIPPED}): (\S.*)")
_CATEGORY = re.compile(rf"/(?:{'|'.join(CATEGORIES)})(?=,?(?:\s|$))")
_QUOTED_ROW = re.compile(r'"(.+)"\t"(.+)"')


class Line(NamedTuple):
    text: str  # with its ending
    kind: str
    word: str = ""  # folded; of a row or a note


def classify(text: str, spelling: Spelling) -> Line:
    """A row that the page could not have written is `FOREIGN`, though `train` may read it."""
    bare = text.lstrip(BYTE_ORDER_MARK).strip()
    if note := _NOTE.fullmatch(bare):
        return Line(text, note[1], spelling.fold("".join(note[2].split())))
    if not is_row(bare):
        return Line(text, OTHER)
    for fields in _fields(bare):
        if len(fields) == 2 and _spells(fields[1], word := spelling.fold(fields[0]), spelling):
            return Line(text, ROW, word)
    return Line(text, FOREIGN)


def _fields(row: str) -> Iterator[list[str]]:
    yield row.split(None, 1)
    if quoted := _QUOTED_ROW.fullmatch(row):
        yield [field.replace('""', '"') for field in quoted.groups()]


def _spells(analyses: str, word: str, spelling: Spelling) -> bool:
    separator = r",\s+" if "," in word else r"\s*,\s*"
    for analysis in filter(None, re.split(separator, _CATEGORY.sub("", analyses))):
        morphs = analysis.replace(",@@", ",").split()
        if "".join(spelling.fold_many(morphs)) != word:
            return False
    return True


def note(kind: str, morphs: Sequence[str]) -> str:
    return f"# morphseg {kind}: {' '.join(morphs)}"


def noted_morphs(line: Line) -> tuple[str, ...]:
    return tuple(line.text.partition(": ")[2].split())


def _tokens(annotation: Annotation) -> list[str]:
    if annotation.categories:
        return [f"{morph}/{category}" for morph, category in zip(annotation.morphs, annotation.categories)]
    # A comma before a space would start an alternative.
    return [morph + "@@" if morph.endswith(",") else morph for morph in annotation.morphs]


def ways_to_write(word: str, analyses: Sequence[Annotation]) -> list[str]:
    """Rows without their ending, the plainest first. The others are for words such as `#tag`."""
    plain = format_row(word, map(_tokens, analyses)).rstrip("\n")
    quoted = "\t".join('"' + field.replace('"', '""') + '"' for field in plain.split("\t"))
    return [plain, quoted, _WORD_JOINER + plain]
