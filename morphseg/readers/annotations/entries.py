"""The entries of one file of annotations, with an account of what was aligned and what could not be."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

from morphseg.annotations import Annotation
from morphseg.errors import InputError
from morphseg.files.faults import MAX_SHOWN, Faults
from morphseg.files.lines import excerpt, is_row, name_of, read_lines
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.annotations import tables as annotation_tables
from morphseg.readers.annotations.labels import with_turkish_letters
from morphseg.readers.annotations.rows import Parsed, is_header, may_be_underlying, parse, sides_of
from morphseg.readers.glossed import interlinear, leipzig
from morphseg.text.spelling import Spelling
from morphseg.wording import counted

EXAMPLE = "A line reads: talossa<TAB>talo ssa"
_SKIP = "Mend these, or leave them out with --skip-unaligned."
_UNDERLYING = "If the morphs are underlying forms, name their column `underlying` in a header."
_DELIMITER_NOTE = re.compile(r'"?sep=.?"?[,;]*')  # Excel's
_MORPH_MARK = re.compile(r"[-=+]")
_ONE_ANALYSIS = re.compile(r"[^\s,;<>]+")
_SPACE_AT_MARK = re.compile(r" (?=[-=+])|(?<=[-=+]) ")
_HEADER_ROWS = 2  # a title and the columns' names
_EXAMPLES_SHOWN = 3


class Choices(NamedTuple):
    """What the user may say about files of annotations."""

    columns: str | None = None  # a table's: the word's, then its morphs', by name or number and parted by commas
    skip_unaligned: bool = False


NO_CHOICES = Choices()


class Unusable(NamedTuple):
    line: int
    cause: str
    fix: str = _SKIP


@dataclass
class Reading:
    entries: list[Parsed] = field(default_factory=list)
    unusable: list[Unusable] = field(default_factory=list)


def _unusable(line: int, word: str, analysis: str, underlying: bool) -> Unusable:
    if not (word and analysis):
        return Unusable(line, f"{excerpt(word or analysis)} stands alone.", f"{_SKIP} {EXAMPLE}")
    if len(word.split()) > 1:
        return Unusable(line, f"{excerpt(word)} is not one word.")
    if underlying:
        cause = "one is an infix" if leipzig.has_infix(analysis) else "they are too unlike it"
        return Unusable(line, f"the morphs {excerpt(analysis)} cannot be aligned to {excerpt(word)}: {cause}.")
    if normalize("NFC", "".join(analysis.split())) == normalize("NFC", word):
        return Unusable(line, f"{excerpt(analysis)} has a cut inside a syllable block or before an accent.")
    cause = f"the morphs {excerpt(analysis)} do not spell the word {excerpt(word)}."
    return Unusable(line, cause, f"{_SKIP} {_UNDERLYING} {EXAMPLE}")


def _from_text(kind: str, path: FilePath, lines: Sequence[str], spelling: Spelling) -> Reading:
    """Return the annotations in a glossed text. A word's commonest analysis comes first; a fault is named once."""
    name, title = name_of(path), interlinear.FORMATS[kind]
    if kind == "unimorph":
        raise InputError(f"{name} is UniMorph, which holds lemmas and no morphs. Pass it with --lemmas.")
    notice.info("%s: read as %s", name, title)
    reading = Reading()
    uses: Counter[tuple[str, str]] = Counter()
    first_lines: dict[tuple[str, str], int] = {}
    bare = 0
    for token in interlinear.tokens(kind, path, lines):
        if token.fault:
            reading.unusable.append(Unusable(token.line, f"{token.fault}."))
        elif token.analysis:
            uses[token.text, token.analysis] += 1
            first_lines.setdefault((token.text, token.analysis), token.line)
        else:
            bare += 1
    if not uses and not reading.unusable:
        where = {"toolbox": "a \\mb line", "flextext": "approved morphemes", "conllu": "MSeg in its last column"}[kind]
        raise InputError(f"{name} is {title}, but no word has {where}. Give it as training input, or with --lemmas.")
    if bare:
        notice.info("%s: no analysis for %s of the text", name, counted(bare, "word"))
    for (text, analysis), _ in uses.most_common():
        word = spelling.fold(text)
        forms = leipzig.forms_of(analysis) if len(word.split()) == 1 else []
        if annotation := leipzig.placed(word, forms, spelling, underlying=True):
            reading.entries.append((word, [annotation]))
        else:
            reading.unusable.append(_unusable(first_lines[text, analysis], text, analysis, underlying=True))
    reading.unusable = sorted(set(reading.unusable))
    return reading


def _other_content(rows: Sequence[str]) -> str | None:
    """Return what a file without annotations seems to hold, such as `JSON`, or None."""
    if rows[0].startswith("<"):
        return "XML, but not FLEx's flextext"
    if rows[0].startswith(("{", "[")):
        return "JSON"
    if all(re.fullmatch(r"\d+[\s,;]+\S+|[^\s,;]+[\s,;]+\d+", row[:1000]) for row in rows):
        return "a list of words and counts"
    return None


def _from_rows(path: FilePath, rows: list[tuple[int, str]], spelling: Spelling, underlying: bool) -> Reading:
    reading = Reading()
    for position, (number, row) in enumerate(with_turkish_letters(rows)):
        may_differ = underlying or may_be_underlying(row)
        if entry := parse(row, spelling, underlying=may_differ):
            reading.entries.append(entry)
        elif not reading.entries and position < _HEADER_ROWS and is_header(row):
            notice.info("%s, line %d: skipped %s as a header", name_of(path), number, excerpt(row))
        else:
            reading.unusable.append(_unusable(number, *sides_of(row), may_differ))
    if rows and not reading.entries and (content := _other_content([row for _, row in rows])):
        raise InputError(f"{name_of(path)} is {content}, and holds no annotations. {EXAMPLE}")
    return reading


def _with_words(path: FilePath, rows: list[tuple[int, str]], spelling: Spelling) -> list[tuple[int, str]]:
    """Return the rows, each after its word if the file has analyses alone: `evlerde<TAB>ev-ler-de`."""
    marked = sum(bool(_MORPH_MARK.search(row)) for _, row in rows)
    closed_up = [_SPACE_AT_MARK.sub("", row) for _, row in rows]
    if 2 * marked <= len(rows) or not all(map(_ONE_ANALYSIS.fullmatch, closed_up)):
        return rows
    if any(" " in row and parse(row, spelling) for _, row in rows):  # an affix with its analysis: `-ing -ing`
        return rows
    notice.info("%s: read as one analysis a line, so no hyphen is part of a word", name_of(path))
    return [(number, f"{_MORPH_MARK.sub('', word)}\t{row}") for (number, row), word in zip(rows, closed_up)]


def survey(path: FilePath, spelling: Spelling, encoding: str | None = None, columns: str | None = None) -> Reading:
    """Return the file's annotations, and its lines that cannot be used."""
    lines = list(read_lines(path, encoding, spelling.language))
    rows = [(number, row) for number, row in enumerate(map(str.strip, lines), 1) if is_row(row)]
    if kind := interlinear.kind_of([row for _, row in rows[: interlinear.SAMPLE_ROWS]]):
        return _from_text(kind, path, lines, spelling)
    rows = [(number, row) for number, row in rows if not _DELIMITER_NOTE.fullmatch(row)]
    choices = [choice.strip() for choice in columns.split(",")] if columns else []
    if selection := annotation_tables.select(path, lines, choices, spelling):
        return _from_rows(path, selection.rows, spelling, selection.underlying)
    return _from_rows(path, _with_words(path, rows, spelling), spelling, underlying=False)


def shown(annotation: Annotation) -> str:
    """Return the annotation as a message shows it: `happi(happy) ness`."""
    bases = annotation.bases or [None] * len(annotation.morphs)
    return " ".join(f"{morph}({base})" if base else morph for morph, base in zip(annotation.morphs, bases))


def _aligned(entries: Sequence[Parsed]) -> Iterator[str]:
    return (shown(each) for _, analyses in entries for each in analyses if each.bases)


def entries(path: FilePath, spelling: Spelling, encoding: str | None, choices: Choices) -> list[Parsed]:
    reading = survey(path, spelling, encoding, choices.columns)
    if not choices.skip_unaligned:
        faults = Faults(path)
        fullest_fix = max((each.fix for each in reading.unusable), key=len, default="")
        for each in reading.unusable:
            faults.add(each.line, each.cause, fullest_fix)
        faults.check()
    # These are warnings, which a library's user sees too: a typo could hide among either.
    if aligned := list(dict.fromkeys(_aligned(reading.entries))):
        examples = ", ".join(aligned[:_EXAMPLES_SHOWN])
        notice.warning(
            "%s: aligned %s with underlying forms, such as %s",
            name_of(path),
            counted(len(aligned), "analysis", "analyses"),
            examples,
        )
    if skipped := reading.unusable:
        lines = "".join(f"\n  line {each.line}: {each.cause}" for each in skipped[:MAX_SHOWN])
        total = len(skipped) + len(reading.entries)
        notice.warning("%s: skipped %d of %d analyses, such as:%s", name_of(path), len(skipped), total, lines)
    return reading.entries
