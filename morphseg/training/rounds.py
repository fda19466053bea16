"""Trains the tagger again and again on one corpus, as annotations come in."""

from dataclasses import replace

from morphseg.annotations import Annotations
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger import Tagger
from morphseg.engines.tagger.learning.training import CorpusEvidence, distil
from morphseg.engines.tagger.learning.transfer import TransferModel
from morphseg.engines.tagger.settings import Settings
from morphseg.model import Model
from morphseg.training.fitting import assemble, engine_view
from morphseg.training.pretrained import engine_data


class Rounds:
    """Trains taggers on one corpus. The corpus's evidence, which is most of the work, is gathered only once."""

    def __init__(self, data: TrainingData, settings: Settings, weights: TransferModel | None = None) -> None:
        self._data, self._settings = data, settings
        self._evidence = CorpusEvidence.of(engine_view(engine_data(data, "tagger")), settings, weights)

    def model(self, annotations: Annotations) -> Model:
        """Return a model with these annotations in place of the data's. Its stemmer is learned on first use.

        Each annotated word must be among the `max_words` commonest, or annotated in the data.
        """
        data = replace(self._data, annotations=annotations)
        chances = self._evidence.cut_chances(engine_view(data).annotations, self._settings)
        return assemble("tagger", distil(Tagger, chances, data.seed), data)
