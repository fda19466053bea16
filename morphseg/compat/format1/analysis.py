"""Release 1.0 pickled an `Analysis` by its slots, which held a language where there is now a spelling."""

from functools import cache
from typing import Any

from morphseg.analysis import Analysis
from morphseg.compat.format1.spelling import spelling_of

_shared_spelling = cache(spelling_of)  # a program may have cached a million analyses


def set_state(analysis: Analysis, state: tuple[None, dict[str, Any]]) -> None:
    """Make an empty analysis answer as the pickled one did."""
    _, slots = state
    spelling = None if slots["_folded"] else _shared_spelling(slots["_language"])
    Analysis.__init__(analysis, slots["_word"], slots["_tags"], slots["_details"], spelling)
