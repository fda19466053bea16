"""The rules that split text, made into the kernel's scanner and into a regular expression that equals it."""

from collections.abc import Iterable
from itertools import islice, product
from unicodedata import category, normalize

from morphseg.text import _scanner
from morphseg.text.rules import DIGIT, EITHER, LETTER, Join, Rules, any_of, literal, range_class, ranges_of
from morphseg.text.words import Kind, unicode_classes

_ZERO_WIDTH_JOINER = "\u200d"  # it can end a word, as part of an old encoding of the last letter
_MAX_FORMS = 64  # of one head or ending

_BITS_BEFORE = {LETTER: Kind.LETTER | Kind.MARK, DIGIT: Kind.DIGIT, EITHER: Kind.LETTER | Kind.MARK | Kind.DIGIT}
_BITS_AFTER = {LETTER: Kind.LETTER, DIGIT: Kind.DIGIT, EITHER: Kind.LETTER | Kind.DIGIT}
_CLASS_BEFORE = {LETTER: r"\P{N}", DIGIT: r"\p{N}", EITHER: "."}
_CLASS_AFTER = {LETTER: r"\p{L}", DIGIT: r"\p{N}", EITHER: "."}


def _variants(rules: Rules, marks: str) -> str:
    """Return the marks, and the characters that fold to one of them, as `’` does to `'`."""
    wanted = set(marks)
    return marks + "".join(old for old, new in rules.characters if new in wanted)


def _invisible(rules: Rules) -> str:
    """Return the characters that folding drops and a word may run across, such as the soft hyphen."""
    dropped = [old for old, new in rules.characters if not new and old != _ZERO_WIDTH_JOINER]
    return "".join(character for character in dropped if not category(character).startswith("M"))


def _apostrophes(rules: Rules) -> str:
    """Return the apostrophes. Unicode takes some, such as `ʼ`, for letters, so callers set them apart."""
    return _variants(rules, "'")


def _forms(texts: Iterable[str]) -> list[str]:
    """Return the texts with each accent composed or not: `än` gives itself, and `a`, U+0308, `n` as one string."""
    found: list[str] = []
    for text in texts:
        choices = [dict.fromkeys([letter, normalize("NFD", letter)]) for letter in text]
        found += map("".join, islice(product(*choices), _MAX_FORMS))
    return found


def make_scanner(rules: Rules, word_characters: str) -> _scanner.Scanner:
    """Return the scanner that finds a text's words by these rules.

    `word_characters` is punctuation that counts as letters, even at a word's start: with `'`, `'tis` is one word.
    """
    classes = unicode_classes().copy()

    def codes(characters: str) -> list[int]:
        return list(map(ord, characters))

    for first, last in zip(codes(rules.unspaced[::2]), codes(rules.unspaced[1::2])):
        block = classes[first : last + 1]
        block[block & int(Kind.LETTER | Kind.DIGIT) > 0] = Kind.UNSPACED
    classes[codes(_apostrophes(rules))] = 0
    classes[codes(_invisible(rules))] = Kind.INVISIBLE
    classes[ord(_ZERO_WIDTH_JOINER)] = Kind.MARK
    scanner = _scanner.Scanner(classes)
    for join in rules.joins:
        marks = _variants(rules, join.mark)
        classes[codes(marks)] = Kind.JOINING
        sides = _BITS_BEFORE[join.before], _BITS_AFTER[join.after]
        scanner.add_join(marks, *sides, join.script, _forms(join.heads), _forms(join.endings), _forms(join.elided))
    classes[codes(_variants(rules, word_characters))] = Kind.MARK | Kind.LEADING
    return scanner


def _join_pattern(rules: Rules, join: Join, letter: str, unspaced_letter: str, inner: str) -> str:
    """Return a regular expression for the join's mark where it holds a word together, as `.` does in `3.14`.

    `letter`, `unspaced_letter` and `inner` are the character classes of `word_pattern`. The mark comes first, so that
    the slow tests run only where there is one.
    """
    mark = f"[{literal(_variants(rules, join.mark))}]"
    pattern = f"{mark}(?<={_CLASS_BEFORE[join.before]}.)(?={letter})(?={_CLASS_AFTER[join.after]})"
    if join.script:
        pattern += f"(?=[{range_class(join.script)}])"
    head_start = f"(?<![{inner}{unspaced_letter}])"
    if join.heads:
        pattern += f"(?<={head_start}(?iu:{any_of(_forms(join.heads))}).)"
    if join.elided:
        pattern += f"(?<!{head_start}(?iu:{any_of(_forms(join.elided))}).)"
    if join.endings:
        pattern += f"(?=(?iu:{any_of(_forms(join.endings))})(?!{inner}))"
    return pattern


def word_pattern(rules: Rules, word_characters: str) -> str:
    """Return a regular expression for the scanner's words, for Java and for version 1 of the `regex` module."""
    own = literal(_variants(rules, word_characters))
    invisible, unspaced = range_class(ranges_of(_invisible(rules))), range_class(rules.unspaced)
    marks = rf"\p{{M}}{literal(_ZERO_WIDTH_JOINER)}{own}"
    letter = rf"[[\p{{L}}\p{{N}}]&&[^{unspaced}{invisible}{literal(_apostrophes(rules))}]]"
    unspaced_letter = rf"[[\p{{L}}\p{{N}}]&&[{unspaced}]]"
    inner = f"[{letter}{marks}]"  # what may follow a word's first letter
    joins = "".join(f"|{_join_pattern(rules, join, letter, unspaced_letter, inner)}" for join in rules.joins)
    spaced_word = f"{letter}(?:[{invisible}]*+{inner}++{joins})*+"
    unspaced_word = f"{unspaced_letter}(?:[{invisible}]*+[{unspaced_letter}{marks}]++)*+"
    return (f"[{own}]*+" if own else "") + f"(?:{spaced_word}|{unspaced_word})"
