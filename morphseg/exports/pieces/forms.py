"""Words as running text writes them, cut into morphs and weighted by frequency."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from morphseg.analysis import texts
from morphseg.files.sentencepiece import ESCAPE, WORD_START
from morphseg.model import Model, core_of
from morphseg.text.spelling import Spelling

Form = tuple[str, ...]  # the morphs; the first begins with WORD_START if a space comes before it
Forms = dict[Form, float]

LONGEST_WORD = 40  # letters; longer words teach nothing, so that products of their pieces' odds fit in a float

# A model's words are folded, so these shares of running text are assumed.
_CAPITALISED, _UPPER_CASE = 0.1, 0.005
_UNSPACED = 0.02  # after a bracket, a quotation mark, a hyphen or a line break
_PLAIN = 1 - _CAPITALISED - _UPPER_CASE - _UNSPACED
_LIST_SHARE = 0.05  # the weight of the model's words, as a share of that of a sample of text

# No piece may hold these. Without "<", none can be taken for <s> or for a byte.
_UNFIT = re.compile(rf"[\s\x00-\x1f\ud800-\udfff<{WORD_START}{ESCAPE}]")
_DOTTED_CAPITALS = {"i": "İ"}


def _fits(word: str) -> bool:
    return 0 < len(word) <= LONGEST_WORD and not _UNFIT.search(word)


def _spaced(first: str, *others: str) -> Form:
    return WORD_START + first, *others


def _capitals(letters: Iterable[str], change: Callable[[str], str], spelling: Spelling) -> dict[int, str]:
    """Return a `str.translate` table from letters to the capitals that fold back to them: Turkish `i` to `İ`."""
    return {
        ord(letter): capital
        for letter in letters
        for capital in (_DOTTED_CAPITALS.get(letter, letter), change(letter))
        if len(capital) == 1 and capital != letter and spelling.fold(capital) == letter
    }


def listed_forms(model: Model, limit: int) -> Forms:
    """Return the model's commonest words, each in the ways that text may write it."""
    core = core_of(model)
    counts = {word: count for word, count in core.vocabulary.top(limit).to_dict().items() if _fits(word)}
    letters = set("".join(counts))
    title, upper = (_capitals(letters, change, core.spelling) for change in (str.title, str.upper))
    forms: Forms = {}
    for analysis, count in zip(model.segment_many(counts), counts.values()):
        morphs = texts(analysis)
        shouted = [morph.translate(upper) for morph in morphs]
        if morphs[-1].endswith("σ"):
            morphs = [*morphs[:-1], morphs[-1][:-1] + "ς"]
        first, *others = morphs
        for form, share in [
            (_spaced(*morphs), _PLAIN),
            (_spaced(first[0].translate(title) + first[1:], *others), _CAPITALISED),
            (_spaced(*shouted), _UPPER_CASE),
            (tuple(morphs), _UNSPACED),
        ]:
            forms[form] = forms.get(form, 0) + share * count
    return forms


def _tokens(line: str, spelling: Spelling) -> Iterator[tuple[str, bool]]:
    """Yield each word and each other character, and whether the library puts WORD_START before it."""
    done = 0
    for start, end in [*spelling.spans(line), (len(line), len(line))]:
        for at in range(done, start):
            yield line[at], at == 0 or line[at - 1] == " "
        yield line[start:end], start == 0 or line[start - 1] == " "
        done = end


def written_forms(model: Model, lines: Iterable[str], limit: int) -> Forms:
    """Return the commonest words and signs of a text, exactly as it writes them."""
    spelling = core_of(model).spelling
    counts = Counter(token for line in lines for token in _tokens(line, spelling))
    common = [(word, spaced) for (word, spaced), _ in counts.most_common(limit) if _fits(word)]
    analyses = model.segment_many(word for word, _ in common)
    return {
        _spaced(*texts(analysis)) if spaced else tuple(texts(analysis)): counts[word, spaced]
        for (word, spaced), analysis in zip(common, analyses)
    }


def blend(written: Forms, listed: Forms) -> Forms:
    """Return the text's forms, and those of the list that the text happens to lack."""
    if not written or not listed:
        return written or listed
    scale = _LIST_SHARE * sum(written.values()) / sum(listed.values())
    return written | {form: written.get(form, 0) + scale * weight for form, weight in listed.items()}
