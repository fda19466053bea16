"""Words with their terms, for engines that keep positions and take no query weights."""

import hashlib
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from morphseg.api.analyzer import Analyzer, maker_of
from morphseg.errors import InputError, check_choice

_SCHEMES = ("stem", "parts")  # those in which a word's first term stands for the whole word
_MATCHES = ("all", "any", "phrase")
_DIGEST_SIZE = 16  # bytes


class Word(NamedTuple):
    position: int
    start: int
    end: int
    terms: list[str]  # the stem first


def check_analyzer(analyzer: object, engine: str) -> None:
    """Refuse what such an engine cannot search with."""
    advice = 'Give Analyzer(model, "stem") or Analyzer(model, "parts").'
    if not isinstance(analyzer, Analyzer):
        raise InputError(f"Expected an Analyzer, not a {type(analyzer).__name__}. {advice}")
    scheme = maker_of(analyzer).recipe.name
    if scheme not in _SCHEMES:
        raise InputError(
            f"{engine} cannot search with the scheme {scheme!r}: unrelated words share its terms, so they would"
            f" match each other. {advice}"
        )


def words_of(analyzer: Analyzer, text: str) -> list[Word]:
    """The words that have terms."""
    if not isinstance(text, str):
        raise InputError(f"The text is a {type(text).__name__}, not a str. Decode it, or give '' for a missing one.")
    places = groupby(analyzer.tokens(text), attrgetter("position", "start", "end"))
    return [Word(position, start, end, [token.term for token in tokens]) for (position, start, end), tokens in places]


def query_words(analyzer: Analyzer, text: str, match: str) -> list[Word]:
    """The words, with the terms to search for. Only `any` keeps a word's parts, since `Haus` is no `Krankenhaus`."""
    check_choice("match", match, _MATCHES)
    words = words_of(analyzer, text)
    return words if match == "any" else [word._replace(terms=word.terms[:1]) for word in words]


def shortened(term: str, limit: int) -> str:
    """The term in at most `limit` bytes of UTF-8. A digest replaces its end, so long terms stay distinct."""
    data = term.encode()
    if len(data) <= limit:
        return term
    ending = "#" + hashlib.blake2b(data, digest_size=_DIGEST_SIZE).hexdigest()
    return data[: limit - len(ending)].decode(errors="ignore") + ending
