"""Format 1's tagger, which never cuts before a vowel sign."""

from morphseg.analysis import PREFIX
from morphseg.engines.tagger import Tagger, _decide
from morphseg.engines.tagger.training import Settings


class Format1Tagger(Tagger):
    probe = PREFIX

    @staticmethod
    def rule(settings: Settings) -> _decide.Rule:
        return _decide.ExpectedScore(settings.recall_weight or 0)
