"""Unicode's composed form, NFC, without the ICU plug-in. Each step turns text into an equivalent text."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import product
from unicodedata import combining, decomposition, normalize

from morphseg.text.rules import literal, range_class, ranges_of
from morphseg_lucene.steps import MapText, ReplaceInText, Step

_END_OF_FORMS = 0x30000  # no later character has a case or a decomposition
_SYLLABLES = range(0xAC00, 0xD7A4)
# The scripts from Latin to Khmer, kana, and one stray Hebrew point. All marks would make far longer patterns.
_SORTED_MARKS = [*range(0x0300, 0x1800), 0x3099, 0x309A, 0xFB1E]
_SORTING_PASSES = 3  # enough for four marks on a letter
_AT_TWO_MARKS = r"(?=\p{M}{2})"  # a quick test that spares the others


def characters() -> list[str]:
    """All that composing or case folding can change."""
    return [chr(code) for code in range(_END_OF_FORMS) if not 0xD800 <= code <= 0xDFFF]


def _any_of(letters: Iterable[str]) -> str:
    return f"[{range_class(ranges_of(letters))}]"


def _swapping(name: str, choices: list[str]) -> ReplaceInText:
    """Each choice has two groups, which change places. The groups of the other choices are empty."""
    replacement = "".join(f"${2 * at + 2}${2 * at + 1}" for at in range(len(choices)))
    return ReplaceInText(name, f"{_AT_TWO_MARKS}(?:{'|'.join(choices)})", replacement)


@cache
def _marks_before(order: int) -> list[str]:
    return [mark for mark in map(chr, _SORTED_MARKS) if 0 < combining(mark) < order]


def _sorting() -> ReplaceInText:
    """Moves a mark behind those that Unicode puts before it."""
    by_order = defaultdict(list)
    for mark in map(chr, _SORTED_MARKS):
        by_order[combining(mark)].append(mark)
    orders = [order for order in sorted(by_order) if _marks_before(order)]
    return _swapping("sort", [f"({_any_of(by_order[order])})({_any_of(_marks_before(order))}++)" for order in orders])


def _hoisting(pairs: list[str]) -> ReplaceInText:
    """Moves a mark next to the letter that it composes with, past marks that do not stand in its way."""
    bases = defaultdict(list)
    for base, mark in map(tuple, pairs):
        if ord(mark) in _SORTED_MARKS and _marks_before(combining(mark)):
            bases[mark].append(base)
    choices = [
        f"(?<={_any_of(letters)})({_any_of(_marks_before(combining(mark)))}++)({literal(mark)})"
        for mark, letters in sorted(bases.items())
    ]
    return _swapping("hoist", choices)


def _hangul_pairs() -> Iterable[str]:
    for syllable in map(chr, _SYLLABLES):
        letters = normalize("NFD", syllable)
        yield normalize("NFC", letters[:-1]) + letters[-1]


@cache
def composing_steps() -> tuple[MapText, list[Step]]:
    """The step that composes a letter with the next mark, and all the steps to NFC."""
    decomposable = [each for each in characters() if decomposition(each)[:1] not in ("", "<")]
    composites = [each for each in decomposable if normalize("NFC", each) == each]
    pairs = ["".join(chr(int(code, 16)) for code in decomposition(each).split()) for each in composites]
    # A composed letter may give up its mark for one that sorts earlier: ê with a dot below is ẹ with a circumflex.
    with_more = map("".join, product(composites, sorted({pair[1] for pair in pairs})))
    forms = [*decomposable, *(normalize("NFD", each) for each in composites), *pairs, *with_more, *_hangul_pairs()]
    compose = MapText("compose", {form: new for form in forms if (new := normalize("NFC", form)) != form})
    return compose, [compose, *[_sorting()] * _SORTING_PASSES, compose, _hoisting(pairs), compose]
