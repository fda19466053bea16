"""Toolbox's and Shoebox's texts and dictionaries. NLTK's reader gives no line numbers, so it is not used."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import regex

from morphseg.readers.glossed.leipzig import AFFIX_MARKS
from morphseg.readers.glossed.tokens import Token

_TEXT = ("tx", "t", "txt", "text")
_MORPHS = ("mb", "m", "mr", "morph")
_CITATION = ("cf", "lc", "lx", "lem", "lemma")
_INFLECTED = ("pl", "sg", "pdv", "1s", "2s", "3s", "1p", "2p", "3p")  # a dictionary's, as MDF names them
_EXAMPLE = "xv"
_FIELD = re.compile(r"\\(\w+)(?:[ \t]|$)")
_PUNCTUATION = '.,;:!?"“”„«»()[]…¿¡—،؟।。'
_LETTER = regex.compile(r"[\p{L}\p{N}∅*]")
_LEAST_MARKED = 0.25  # of the lines; the others carry on a field
_UNPARSED = "*"  # Toolbox writes stars where its parser failed


class _Field(NamedTuple):
    line: int
    marker: str
    value: str


def looks_like(rows: Sequence[str]) -> bool:
    markers = [found[1] for row in rows if (found := _FIELD.match(row))]
    has_words = not {*_TEXT, "lx"}.isdisjoint(markers)
    return "_sh" in markers[:1] or (has_words and rows[0].startswith("\\") and len(markers) > _LEAST_MARKED * len(rows))


def _fields(lines: Iterable[str]) -> list[_Field]:
    """Return each field's line, marker and text. A line without a marker carries on the field above it."""
    found: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(lines, 1):
        line = line.strip()
        if start := _FIELD.match(line):
            found.append((number, start[1], [line[start.end() :]]))
        elif line and found:
            found[-1][2].append(line)
    return [_Field(number, marker, " ".join(parts)) for number, marker, parts in found]


def _by_hyphens(tier: str) -> list[list[str]]:
    """Return the morphs of each word."""
    groups: list[list[str]] = []
    for morph in tier.split():
        if groups and (morph[0] in AFFIX_MARKS or groups[-1][-1][-1] in AFFIX_MARKS):
            groups[-1].append(morph)
        else:
            groups.append([morph])
    return [group for group in groups if any(map(_LETTER.search, group))]


def _by_columns(text: str, tier: str) -> list[list[str]]:
    """Return each word's morphs, given that the word stands above its first morph.

    That also works for compounds, which have no hyphen. Columns are counted in bytes, or else in characters.
    """
    for encoding, width in (("utf-8", 1), ("utf-32-le", 4)):

        def columns(line: str, encoding: str = encoding, width: int = width) -> dict[int, str]:
            found, column = {}, 0
            for part in re.findall(r"\s+|\S+", line):
                if _LETTER.search(part):
                    found[column] = part
                column += len(part.encode(encoding, "replace")) // width
            return found

        starts, morphs = list(columns(text)), columns(tier)
        if starts and set(starts) <= set(morphs) and min(morphs) == starts[0]:
            groups: list[list[str]] = [[] for _ in starts]
            for column, morph in morphs.items():
                groups[bisect_right(starts, column) - 1].append(morph)
            return groups
    return []


def _under(text: str, size: int, tier: _Field | None) -> list[list[str]] | None:
    """Return what the tier has under each of the text's words, or None if the two do not line up."""
    if tier is None:
        return None
    groups = _by_hyphens(tier.value)
    if len(groups) != size:
        groups = _by_columns(text, tier.value)
    return groups if len(groups) == size else None


def _only_stem(forms: Sequence[str]) -> str | None:
    stems = [form for form in forms if form[0] not in AFFIX_MARKS and form[-1] not in AFFIX_MARKS]
    return stems[0] if len(stems) == 1 and _UNPARSED not in stems[0] else None


def _bundle(text: _Field, tiers: Sequence[_Field]) -> Iterator[Token]:
    """Yield the words of one line of text."""
    words = [word.strip(_PUNCTUATION) for word in text.value.split() if _LETTER.search(word)]
    morph_tier = next((tier for tier in tiers if tier.marker in _MORPHS and tier.value), None)
    morphs = _under(text.value, len(words), morph_tier)
    cited = _under(text.value, len(words), next((tier for tier in tiers if tier.marker in _CITATION), None))
    for at, word in enumerate(words):
        token = Token(morph_tier.line if morph_tier else text.line, word, lemma=_only_stem(cited[at] if cited else []))
        if morphs:
            analysis = " ".join(morph.strip(_PUNCTUATION) for morph in morphs[at])
            token = token._replace(analysis=None if _UNPARSED in analysis else analysis)
        elif morph_tier:
            token = token._replace(fault=f"the morphs do not group into the {len(words)} words of line {text.line}")
        yield token._replace(continues=at > 0)


def _entry(head: _Field, fields: Sequence[_Field]) -> Iterator[Token]:
    """Yield the words of a dictionary's entry. An affix is none."""
    lemma = _only_stem([next((field.value for field in fields if field.marker == "lc" and field.value), head.value)])
    for field in (head, *fields):
        if field.marker == _EXAMPLE:
            yield Token(field.line, field.value)
        elif field.marker in ("lx", "lc", *_INFLECTED):
            forms = filter(None, map(str.strip, re.split("[,;]", field.value)))
            yield from (Token(field.line, form, lemma=lemma) for form in forms if _only_stem([form]))


def tokens(lines: Iterable[str]) -> Iterator[Token]:
    fields = _fields(lines)
    markers = {field.marker for field in fields}
    opener = next((marker for marker in _TEXT if marker in markers), "lx")
    read = _entry if opener == "lx" else _bundle
    starts = [at for at, field in enumerate(fields) if field.marker == opener]
    for start, end in zip(starts, [*starts[1:], len(fields)]):
        if fields[start].value:
            yield from read(fields[start], fields[start + 1 : end])
