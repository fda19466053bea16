"""Retrains in the background, so that nobody waits for it."""

from collections.abc import Callable
from dataclasses import replace
from threading import Lock, Thread
from typing import NamedTuple

from morphseg.annotations import Annotations
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.learning.training import training_words
from morphseg.engines.tagger.settings import Settings
from morphseg.errors import InputError
from morphseg.log import notice
from morphseg.model import Model, draft
from morphseg.training.pretrained import engine_data
from morphseg.training.respelling import fitted_to
from morphseg.training.rounds import Rounds
from morphseg.training.suggestion import suggest

WORDS_AHEAD = 200  # far more than anyone answers during one training


class Learner:
    """Gives the model that `train` would. It gathers the corpus's evidence again only if that has changed."""

    def __init__(self, data: TrainingData) -> None:
        self._data, self._settings = data, Settings()
        self._rounds: Rounds | None = None
        self._spelling = data.spelling
        self._common = set(training_words(engine_data(data, "tagger"), self._settings).words)
        self._added: set[str] = set()  # annotated words that would not be studied otherwise

    def __call__(self, answers: Annotations) -> Model:
        annotations = self._data.annotations | answers
        spelling, added = fitted_to(annotations, self._data.spelling), annotations.keys() - self._common
        if self._rounds is None or (spelling, added) != (self._spelling, self._added):
            corpus = self._data.corpus.including(annotations)
            data = replace(self._data, corpus=corpus, annotations=annotations, spelling=spelling)
            self._rounds, self._spelling, self._added = Rounds(data, self._settings), spelling, added
        return self._rounds.model(annotations)


class Round(NamedTuple):
    annotations: Annotations  # what the model learned from
    model: Model
    words: list[str]  # to ask about, the best first
    has_more: bool  # whether there are words beyond these


class Trainer:
    """The first round is trained at once. Of the requests that come during a later one, only the last counts."""

    def __init__(
        self,
        learn: Callable[[Annotations], Model],
        annotations: Annotations,
        skipped: int,
        pool: list[str] | None = None,
    ) -> None:
        self._learn, self._pool = learn, pool
        self._learning, self._asking = Lock(), Lock()
        self._wanted: tuple[Annotations, int] | None = None
        self.busy = False
        self.failure: str | None = None
        self.latest = self._round(annotations, skipped)

    def _round(self, annotations: Annotations, skipped: int) -> Round:
        with self._learning:
            model = draft(self._learn(annotations))
            count = WORDS_AHEAD + skipped
            try:
                words = suggest(model, count, self._pool)
            except InputError:  # every word is annotated
                words = []
        return Round(annotations, model, words, has_more=len(words) == count)

    def request(self, annotations: Annotations, skipped: int) -> None:
        with self._asking:
            self._wanted = annotations, skipped
            if not self.busy:
                self.busy = True
                Thread(target=self._work, daemon=True).start()

    def _next_request(self) -> tuple[Annotations, int] | None:
        with self._asking:
            wanted, self._wanted = self._wanted, None
            self.busy = wanted is not None
            return wanted

    def _work(self) -> None:
        while wanted := self._next_request():
            try:
                self.latest, self.failure = self._round(*wanted), None
            except Exception as error:  # annotating can go on with the last model
                self.failure = f"Retraining failed: {error!r}"
                notice.warning("%s", self.failure)

    def final_model(self, annotations: Annotations) -> Model:
        """It waits for a training under way, and drops one that has not begun."""
        with self._asking:
            self._wanted = None
        with self._learning:
            latest = self.latest
            return latest.model if latest.annotations == annotations else self._learn(annotations)
