"""Term schemes: what each folded word is indexed as, and how much each term weighs in a query."""

from collections.abc import Callable, Sequence

from morphseg.analysis import LINK, STEM, Analysis, details_of, tags_of
from morphseg.core import Core
from morphseg.errors import InputError
from morphseg.format1.hybrid import hybrid_terms as format1_hybrid_terms
from morphseg.format1.stemmer import truncator_of
from morphseg.terms.hybrid import hybrid_terms
from morphseg.terms.overrides import NO_OVERRIDES, Overrides
from morphseg.text._strings import pieces

Weighted = Sequence[tuple[str, float]]
Scheme = Callable[[list[str]], Sequence[Weighted]]


def kept_morphs(analysis: Analysis, drop_affixes: int, marks: str = "") -> list[str]:
    """Short-affix removal (thesis 5.3.4). Every analysis has a stem, so no word vanishes.

    `marks` are no part of a morph that they start or end: the suffix of `ankara'da` is that of `okulda`.
    """
    tags = tags_of(analysis)
    found = pieces(analysis.word, tags)
    if marks and not analysis.word.isalpha():
        found = [text.strip(marks) for text in found]
    forms = found
    if details_of(analysis).bases:
        forms = [morph.base or text for morph, text in zip(analysis.morphs, found)]
    return [
        form
        for form, text, tag in zip(forms, found, tags.replace(b"\0", b""))
        if text and (tag == STEM or (tag != LINK and len(text) > drop_affixes))
    ]


def stems(core: Core, words: list[str], overrides: Overrides = NO_OVERRIDES) -> list[str]:
    """The one call of the stemmer, which sees each word's host."""
    hosts = list(map(core.spelling.host, words))
    return overrides.stems(hosts, (core.stemmer or truncator_of(core)).stems(hosts))


def morphs(core: Core, drop_affixes: int, words: list[str], overrides: Overrides = NO_OVERRIDES) -> list[Weighted]:
    marks = core.spelling.joining_marks
    found = [kept_morphs(analysis, drop_affixes, marks) for analysis in core.analyze(words)]
    if overrides.words:
        given = map(overrides.words.get, map(core.spelling.host, words))
        found = [[term] if term else terms for term, terms in zip(given, found)]
    return [[(term, 1.0) for term in terms] for terms in found]


def stem(core: Core, drop_affixes: int, words: list[str], overrides: Overrides = NO_OVERRIDES) -> list[Weighted]:
    return [[(term, 1.0)] for term in stems(core, words, overrides)]


def parts(core: Core, drop_affixes: int, words: list[str], overrides: Overrides = NO_OVERRIDES) -> list[Weighted]:
    """The stem, with its members or its base. A word that has neither has its stem twice, once with a mark.

    That gives every word at least two terms, so that a derived word does not outvote a plain one in a query.
    """
    assert core.stemmer, "`check_scheme` refuses format 1"
    hosts = list(map(core.spelling.host, words))
    found = core.stemmer.parts.terms_many(hosts)
    if overrides.words:
        found = list(map(overrides.parts, hosts, found))
    return [[(term, 1.0) for term in terms] for terms in found]


def hybrid(core: Core, drop_affixes: int, words: list[str], overrides: Overrides = NO_OVERRIDES) -> Sequence[Weighted]:
    if not core.stemmer:
        return format1_hybrid_terms(core, words, stems(core, words, overrides))
    return hybrid_terms(core.stemmer, list(map(core.spelling.host, words)), overrides)


SCHEMES = {"morphs": morphs, "stem": stem, "parts": parts, "hybrid": hybrid}


def schemes_of(core: Core) -> list[str]:
    return [name for name in SCHEMES if name != "parts" or core.format_version > 1]


def check_scheme(name: str, core: Core) -> None:
    if name not in schemes_of(core):
        raise InputError(
            f"The scheme {name} needs a model of format 2. Run `morphseg train OLD.morphseg -o NEW.morphseg`."
        )
