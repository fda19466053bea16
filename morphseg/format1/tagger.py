"""Format 1's tagger, which never cuts before a vowel sign."""

from morphseg.analysis import PREFIX
from morphseg.engines.tagger import Tagger


class Format1Tagger(Tagger):
    probe = PREFIX
