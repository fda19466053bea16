"""The `hybrid` scheme: a word's grams, the word itself, its stem and its parts, each with a query weight.

No gram has an inner underscore, so the marked terms never collide with one.
"""

from typing import NamedTuple

from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.base import Lexicon
from morphseg.terms.grams import weighted_grams
from morphseg.terms.overrides import Edits
from morphseg.text.words import MAX_WORD_LENGTH

_SHARED_LETTERS = 3  # a stem that shares fewer first letters with its word does not show where the suffixes start


class Mix(NamedTuple):
    """Query weights. `python -m benchmarks.hybrid` checks them by leaving collections out."""

    word: float = 0.15
    stem: float = 0.3
    parts: float = 0.8
    unknown: float = 1.5  # times all, for a word of no known family: few of its terms are in any document


MIX = Mix()


def _suffixes_from(word: str, stem: str) -> int:
    if word.startswith(stem):
        return len(stem)
    shared = next((at for at, (own, other) in enumerate(zip(word, stem)) if own != other), len(word))
    return shared if shared >= _SHARED_LETTERS else len(word)


def hybrid_terms(lexicon: Lexicon, hosts: list[str], overrides: Edits, mix: Mix = MIX) -> list[list[tuple[str, float]]]:
    found, is_edited = [], bool(overrides.words or overrides.touched)
    for word, own in zip(hosts, lexicon.parts(hosts)):
        if len(word) > MAX_WORD_LENGTH:
            found.append([(word, 1.0)])
            continue
        scale = 1.0 if lexicon.knows(word) else mix.unknown
        terms = weighted_grams(word, _suffixes_from(word, own[0]), scale)
        if own[1] == own[0] + ALONE:
            own = own[:1]
        stem, *parts = overrides.parts(word, own) if is_edited else own
        parts = [] if parts == [stem + ALONE] else parts
        terms += [(f"w_{word}", scale * mix.word), (f"s_{stem}", scale * mix.stem)]
        terms += [(f"p_{part}", scale * mix.parts / max(len(parts), 1) ** 0.5) for part in parts or [stem]]
        found.append(terms)
    return found
