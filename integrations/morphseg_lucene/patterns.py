"""The stemmer's affix rules as Java regular expressions. None recurses deeper than its longest affix is long."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from morphseg.text.rules import literal
from morphseg.text.words import MAX_WORD_LENGTH

FOUND = "\ue000"  # starts a token that a table has given; no word has a character for private use

_STRIPPABLE = rf"^(?=[^\p{{N}}{literal(FOUND)}]{{1,{MAX_WORD_LENGTH}}}+$)"


def by_code_points(pattern: str) -> str:
    """Java looks behind by UTF-16 units, unless a supplementary character follows in the pattern."""
    return pattern + "\U00010000{0}"


def trie(texts: Iterable[str]) -> str:
    """An expression for any of the texts, which reads each letter once."""
    rests = defaultdict(list)
    for text in sorted(texts):
        rests[text[:1]].append(text[1:])
    branches = [literal(first) + trie(rest) if first else "" for first, rest in rests.items()]
    return branches[0] if len(branches) == 1 else f"(?:{'|'.join(branches)})"


def prefix_pattern(rules: Mapping[str, int], shortest: int) -> str:
    """Matches what a word loses at its start. The atomic group keeps a shorter rule from standing in for a longer."""
    groups = defaultdict(list)
    for beginning, strip in rules.items():
        groups[len(beginning), strip].append(beginning)
    choices = [f"(?={trie(groups[length, strip])}.).{{{strip}}}" for length, strip in sorted(groups, reverse=True)]
    return f"{_STRIPPABLE}(?>{'|'.join(choices)})(?=.{{{shortest}}})"


def suffix_pattern(rules: Mapping[str, int], shortest: int) -> str:
    """Matches a word that loses its end, with the rest as group 1. The ending that starts first is the longest."""
    groups = defaultdict(list)
    for ending, strip in rules.items():
        groups[strip].append(ending)
    choices = [f"(?={trie(groups[strip])}$).*(?=.{{{strip}}}$)" for strip in sorted(groups)]
    near_the_end = f".+?(?!.{{{max(map(len, rules)) + 1}}})"
    return by_code_points(f"{_STRIPPABLE}((?>{near_the_end}(?:{'|'.join(choices)})))(?<=.{{{shortest}}}).+")
