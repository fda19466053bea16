"""The term schemes that need no model."""

from collections.abc import Sequence
from functools import partial

from morphseg.errors import InputError
from morphseg.evaluation.snowball import has_snowball, snowball_stems
from morphseg.terms.grams import grams
from morphseg.terms.schemes import Scheme, Weighted
from morphseg.text.spelling import Spelling

BASELINES = ("words", "snowball", "prefix5", "4grams")


def _words(length: int | None, words: list[str]) -> list[Weighted]:
    return [[(word[:length], 1.0)] for word in words]


def _grams(words: list[str]) -> list[Weighted]:
    return [[(gram, 1.0) for gram in grams(word)] for word in words]


def _snowball(language: str, words: list[str]) -> list[Weighted]:
    return [[(stem, 1.0)] for stem in snowball_stems(language, words)]


def _of_hosts(scheme: Scheme, spelling: Spelling, words: list[str]) -> Sequence[Weighted]:
    return scheme(list(map(spelling.host, words)))


def baseline_scheme(name: str, spelling: Spelling) -> Scheme:
    """Return the function that gives folded words a baseline's terms: `talos` for `talossa` in `prefix5`.

    Like our own schemes, it first drops a suffix that an apostrophe or a colon sets off.
    """
    return partial(_of_hosts, _scheme(name, spelling.language), spelling)


def _scheme(name: str, language: str | None) -> Scheme:
    if name == "snowball":
        if not language or not has_snowball(language):
            cause = f"has no stemmer for {language!r}" if language else "needs --language"
            raise InputError(f"Snowball {cause}. The systems prefix5 and 4grams suit any language.")
        return partial(_snowball, language)
    return _grams if name == "4grams" else partial(_words, 5 if name == "prefix5" else None)
