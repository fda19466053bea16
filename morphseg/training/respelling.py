"""Fits a spelling to annotations, so that running text keeps their morphs whole."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import regex

from morphseg.annotations import Annotations
from morphseg.log import notice
from morphseg.text.punctuation import APOSTROPHE, has_apostrophe_rules
from morphseg.text.rules import EITHER, Join, Rules
from morphseg.text.spelling import STAND_INS, Spelling

_BETWEEN_LETTERS = regex.compile(r"(?<=([\p{L}\p{M}\p{N}]+))[\p{P}\p{S}](?=([\p{L}\p{N}][\p{L}\p{M}\p{N}]*))")
_NEVER_LETTERS = '-.,/&_"'  # `e-mail` and `e.g` say nothing of other words


class _Place(NamedTuple):
    """A punctuation mark between two letters of an annotated word."""

    word: str
    at: int
    head: str
    ending: str
    in_morph: bool


def _places(annotations: Annotations) -> Iterator[_Place]:
    for word, analyses in annotations.items():
        for match in _BETWEEN_LETTERS.finditer(word):
            cuts = {cut for analysis in analyses for cut in accumulate(map(len, analysis.morphs))}
            yield _Place(word, match.start(), match[1], match[2], cuts.isdisjoint(match.span()))


def _is_parted(place: _Place, spelling: Spelling) -> bool:
    return not any(start <= place.at < end for start, end in spelling.spans(place.word))


def _starts_suffix(place: _Place, spelling: Spelling) -> bool:
    return len(spelling.host(place.word)) == place.at


def _may_be_letter(mark: str, spelling: Spelling) -> bool:
    """A language's own rule for a mark outranks a few annotations."""
    if mark in _NEVER_LETTERS or len(spelling.rules.own_letters) == len(STAND_INS):
        return False
    has_rule = has_apostrophe_rules(spelling.language) if mark == APOSTROPHE else mark in spelling.suffix_marks
    return spelling.language is None or not has_rule


def _as_letter(rules: Rules, mark: str) -> Rules:
    """The mark holds any word together, and starts no suffix."""
    return rules._replace(
        joins=(*(join for join in rules.joins if join.mark != mark), Join(mark, EITHER, EITHER)),
        suffixes=tuple(suffix for suffix in rules.suffixes if suffix.mark != mark),
        own_letters="".join(sorted({*rules.own_letters, mark})),
    )


def _with_exceptions(spelling: Spelling, mark: str, places: list[_Place]) -> Rules:
    """The mark keeps its rules, except between the letters that it has around it in these places."""
    rules = spelling.rules
    if parted := [place for place in places if _is_parted(place, spelling)]:
        heads, endings = sorted({place.head for place in parted}), sorted({place.ending for place in parted})
        join = Join(mark, EITHER, EITHER, heads=tuple(heads), endings=tuple(endings))
        rules = rules._replace(joins=(*rules.joins, join))
    inside = sorted({f"{place.head}{mark}{place.ending}" for place in places})
    suffixes = [
        suffix._replace(inside=(*suffix.inside, *inside)) if suffix.mark == mark else suffix
        for suffix in rules.suffixes
    ]
    return rules._replace(suffixes=tuple(suffixes))


def fitted_to(annotations: Annotations, spelling: Spelling) -> Spelling:
    """A mark that mostly stands inside morphs is a letter, and any other gets exceptions for its words."""
    inner: defaultdict[str, list[_Place]] = defaultdict(list)
    at_cuts: Counter[str] = Counter()
    for place in _places(annotations):
        if place.in_morph:
            inner[place.word[place.at]].append(place)
        else:
            at_cuts[place.word[place.at]] += 1
    for mark, places in sorted(inner.items()):
        if mark in spelling.word_characters:
            continue
        misread = [place for place in places if _is_parted(place, spelling) or _starts_suffix(place, spelling)]
        needs_change = bool(misread) or mark in spelling.suffix_marks
        if needs_change and len(places) > at_cuts[mark] and _may_be_letter(mark, spelling):
            notice.info("The annotations write %s inside morphs, so it is read as a letter inside words", mark)
            spelling = replace(spelling, rules=_as_letter(spelling.rules, mark))
        elif misread:
            spelling = replace(spelling, rules=_with_exceptions(spelling, mark, misread))
    return spelling
