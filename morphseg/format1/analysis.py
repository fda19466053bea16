"""Release 1.0 pickled an `Analysis` by its slots, which held a language where there is now a spelling."""

from functools import cache
from typing import Any

from morphseg.format1.spelling import spelling_of

_shared_spelling = cache(spelling_of)  # a program may have cached a million analyses


def arguments_of(state: tuple[None, dict[str, Any]]) -> tuple[Any, ...]:
    """What `Analysis` takes to answer as the pickled one did."""
    _, slots = state
    spelling = None if slots["_folded"] else _shared_spelling(slots["_language"])
    return slots["_word"], slots["_tags"], slots["_details"], spelling
