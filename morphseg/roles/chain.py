"""A word's roles as a chain of states.

A stem in several morphs has states of its own. So a compound is one stem, and so is a root that was cut by mistake,
while one short morph must look like a stem to be the whole of it.
"""

import numpy as np

STATE_NAMES = ("prefix", "whole stem", "first of stem", "more of stem", "suffix")
AS_PREFIX, WHOLE_STEM, FIRST_OF_STEM, MORE_OF_STEM, AS_SUFFIX, EDGE = range(6)
STATES = len(STATE_NAMES)
LONG = 6  # letters; longer morphs count as this long

_OPENINGS = [AS_PREFIX, WHOLE_STEM, FIRST_OF_STEM]
_FOLLOWERS = {
    EDGE: _OPENINGS,
    AS_PREFIX: _OPENINGS,
    WHOLE_STEM: [AS_PREFIX, AS_SUFFIX, EDGE],
    FIRST_OF_STEM: [MORE_OF_STEM],
    MORE_OF_STEM: [AS_PREFIX, MORE_OF_STEM, AS_SUFFIX, EDGE],
    AS_SUFFIX: [*_OPENINGS, AS_SUFFIX, EDGE],
}
ALLOWED = np.array([[after in _FOLLOWERS[before] for after in range(STATES + 1)] for before in range(STATES + 1)])
