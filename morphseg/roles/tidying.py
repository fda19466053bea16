"""The rules that every analysis keeps, whichever engine made it."""

import numpy as np

from morphseg.analysis import SUFFIX
from morphseg.roles import _roles
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN, character_classes


def tidy(words: Strings, tags: Array) -> Array:
    """Mend tags in place: no cut inside a number or before an accent, a hyphen is a link, a word has a stem."""
    _roles.tidy(words.codes, words.offsets, tags, character_classes())
    return tags


def free_gaps(word: str) -> list[int]:
    """Return the offsets at which an engine may choose: `tidy` allows a cut, and no hyphen forces one."""
    allowed = tidy(Strings.of([word]), np.full(len(word), SUFFIX, np.uint8))
    return [at for at in range(1, len(word)) if allowed[at] and HYPHEN not in word[at - 1 : at + 1]]
