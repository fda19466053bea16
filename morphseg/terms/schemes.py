"""Term schemes: what each folded word is indexed as, and how much each term weighs in a query."""

from collections.abc import Callable, Sequence

from morphseg.analysis import LINK, STEM, Analysis, details_of, tags_of
from morphseg.core import Core
from morphseg.errors import InputError
from morphseg.terms.overrides import NO_OVERRIDES, Edits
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


def stems(core: Core, words: list[str], overrides: Edits = NO_OVERRIDES) -> list[str]:
    """Return each folded word's stem: that of its host, unless an override gives it another."""
    hosts = list(map(core.spelling.host, words))
    return overrides.stems(hosts, core.lexicon.stems(hosts))


def morphs(core: Core, drop_affixes: int, words: list[str], overrides: Edits = NO_OVERRIDES) -> list[Weighted]:
    marks = core.spelling.joining_marks
    found = [kept_morphs(analysis, drop_affixes, marks) for analysis in core.analyze(words)]
    if overrides.words:
        given = map(overrides.words.get, map(core.spelling.host, words))
        found = [term.split() if term else terms for term, terms in zip(given, found)]
    return [[(term, 1.0) for term in terms] for terms in found]


def stem(core: Core, drop_affixes: int, words: list[str], overrides: Edits = NO_OVERRIDES) -> list[Weighted]:
    return [[(term, 1.0)] for term in stems(core, words, overrides)]


def parts(core: Core, drop_affixes: int, words: list[str], overrides: Edits = NO_OVERRIDES) -> list[Weighted]:
    """The stem, with its members or its base. A word that has neither has its stem twice, once with a mark.

    That gives every word at least two terms, so that a derived word does not outvote a plain one in a query.
    """
    hosts = list(map(core.spelling.host, words))
    found = core.lexicon.parts(hosts)
    if overrides.words or overrides.touched:
        found = list(map(overrides.parts, hosts, found))
    return [[(term, 1.0) for term in terms] for terms in found]


def hybrid(core: Core, drop_affixes: int, words: list[str], overrides: Edits = NO_OVERRIDES) -> Sequence[Weighted]:
    from morphseg.terms.hybrid import hybrid_terms

    return hybrid_terms(core.lexicon, list(map(core.spelling.host, words)), overrides)


SchemeFunction = Callable[[Core, int, list[str], Edits], Sequence[Weighted]]
SCHEMES: dict[str, SchemeFunction] = {"morphs": morphs, "stem": stem, "parts": parts, "hybrid": hybrid}


def scheme_of(name: str, core: Core) -> SchemeFunction:
    """Return the function that makes this scheme's terms for this model."""
    return core.own_schemes.get(name, SCHEMES[name])


def schemes_of(core: Core) -> list[str]:
    """Return the names of the schemes that the model can serve."""
    return [name for name in SCHEMES if name not in core.refused_schemes]


def check_scheme(name: str, core: Core) -> None:
    if name in core.refused_schemes:
        raise InputError(core.refused_schemes[name])
