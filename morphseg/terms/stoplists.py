"""The words and terms that are left out. Pickled analyzers name these classes."""

from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

from morphseg.errors import InputError
from morphseg.text.spelling import Spelling


class Several(tuple[str, ...]):
    """Stoplists to merge, each a path or `spacy`. The strings of any other sequence are words."""


class Stops(NamedTuple):
    """A stopped word gives no terms, and no word gives a stopped term."""

    words: frozenset[str] = frozenset()
    terms: frozenset[str] = frozenset()

    @property
    def all(self) -> frozenset[str]:
        return self.words | self.terms

    @classmethod
    def listed(cls, stoplist: frozenset[str], scheme: str, spelling: Spelling) -> "Stops":
        """Only morphs are stopped as terms too: `the` must not take `theory` for its stem or `other` for a gram."""
        words = spelling.stopped_by(stoplist)
        return cls(words, words if scheme == "morphs" else frozenset())


def check_threshold(above: object) -> None:
    if isinstance(above, bool) or not isinstance(above, Real) or not float(above) > 0:
        raise InputError(f"stop_above is a count such as 75000 or a share such as 0.01, not {above!r}.")


def frequent_terms(counts: Mapping[str, int], above: float) -> frozenset[str]:
    """The terms that occur more than `above` times (thesis 5.1). Below 1, it is a share of all occurrences."""
    limit = above * sum(counts.values()) if above < 1 else above
    return frozenset(term for term, count in counts.items() if count > limit)
