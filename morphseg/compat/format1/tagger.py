"""Format 1's tagger, which never cuts before a vowel sign."""

from morphseg.analysis import PREFIX
from morphseg.compat.format1._decide import ExpectedScore
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger import Tagger, _decide
from morphseg.engines.tagger.settings import Settings

_AUTOMATIC_WEIGHTS = 0.8, 1.0
_DEFAULT_MAX_WORDS = 1_000_000


class Format1Tagger(Tagger):
    probe = PREFIX

    @staticmethod
    def rule(settings: Settings) -> _decide.Rule:
        return ExpectedScore(settings.recall_weight or 0)

    def automatic_settings(self, data: TrainingData) -> dict[str, object]:
        """Return the values that release 1.0 may have filled in by itself, so that retraining chooses them anew."""
        automatic: dict[str, object] = {"max_words": _DEFAULT_MAX_WORDS}
        if _AUTOMATIC_WEIGHTS[0] <= (self.settings.recall_weight or 0) <= _AUTOMATIC_WEIGHTS[1]:
            automatic["recall_weight"] = self.settings.recall_weight
        return automatic
