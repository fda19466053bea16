"""One run of the command: what the page shows, and what its buttons do."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any, NamedTuple

from morphseg.analysis import texts
from morphseg.annotate.cuts import Cuts, cursive_joins, cuts_of, fixed_cuts, morphs_of, open_gaps
from morphseg.annotate.notebook import Notebook, Record
from morphseg.annotate.sentences import Sentences
from morphseg.annotate.trainer import WORDS_AHEAD, Trainer
from morphseg.annotations import Annotation, Annotations
from morphseg.errors import InputError
from morphseg.files.lines import excerpt
from morphseg.model import Model, core_of
from morphseg.text.strings import Strings

_FEW_WORDS_LEFT = WORDS_AHEAD // 4


class ConflictError(InputError):
    """The word has changed since the page showed it."""

    def __init__(self, word: str) -> None:
        super().__init__(f"Not saved: {excerpt(word)} was changed in another tab or in the file. Here it is now.")
        self.word = word


class _Change(NamedTuple):
    word: str
    before: Record
    version_after: str


class Sitting:
    """Any thread may call it. A change names the version of the word that its tab showed."""

    def __init__(
        self,
        notebook: Notebook,
        learn: Callable[[Annotations], Model],
        sentences: Sentences,
        model_path: Path,
        retrain_every: int,
        pool: list[str] | None = None,  # the words to ask about; else the model's
    ) -> None:
        self._notebook, self._sentences = notebook, sentences
        self._model_path, self._retrain_every = model_path, retrain_every
        self._lock = RLock()
        self._changes: list[_Change] = []
        self._requested = notebook.annotations
        self._trainer = Trainer(learn, notebook.annotations, len(notebook.skipped), pool)
        self.saved: Model | None = None

    @contextmanager
    def _up_to_date(self) -> Iterator[None]:
        with self._lock:
            if self.saved:
                raise InputError("The model is saved, and the command has ended. Run it again to go on.")
            self._notebook.refresh()
            yield

    def state(self, word: str | None = None) -> dict[str, Any]:
        """All that the page shows, with a card for this word or else for the next one."""
        with self._up_to_date():
            notebook, trainer = self._notebook, self._trainer
            skipped, latest = notebook.skipped, trainer.latest
            done = {*notebook.annotations, *skipped}
            waiting = [each for each in latest.words if each not in done]
            self._retrain_if_due(running_out=latest.has_more and len(waiting) < _FEW_WORDS_LEFT)
            if word is None:
                word = next(iter(waiting), None)
            else:
                self._check_known(word)
            return {
                "card": word and self._card(word),
                "answers": [self._entry(each) for each in notebook.annotations],
                "skipped": skipped,
                "history": [
                    {"word": each, "right": any(guess == found.morphs for found in notebook.annotations[each])}
                    for each, guess in notebook.guesses.items()
                ],
                "training": trainer.busy or trainer.latest is not latest,
                "failure": trainer.failure,
                "learned": len(latest.annotations),
                "language": latest.model.language,
                "file": str(notebook.path),
                "model": str(self._model_path),
            }

    def _retrain_if_due(self, running_out: bool) -> None:
        now, then, trainer = self._notebook.annotations, self._requested, self._trainer
        changed = sum(now.get(word) != then.get(word) for word in now.keys() | then.keys())
        if changed >= self._retrain_every or (running_out and not trainer.busy and not trainer.failure):
            self._requested = now
            trainer.request(now, len(self._notebook.skipped))

    def _check_known(self, word: str) -> None:
        vocabulary = core_of(self._trainer.latest.model).vocabulary.words
        if not word or (not self._notebook.record(word) and vocabulary.find(Strings.of([word]))[0] < 0):
            raise InputError(f"{excerpt(word)} is not a word of the corpus.")

    def _readings(self, word: str) -> list[Cuts]:
        return [cuts_of(each.morphs) for each in self._notebook.annotations.get(word, [])]

    def _entry(self, word: str) -> dict[str, Any]:
        return {"word": word, "readings": self._readings(word), "joins": cursive_joins(word)}

    def _gaps(self, word: str) -> tuple[set[int], set[int]]:
        """The open gaps and the fixed cuts. Whatever the file has already stays possible."""
        spelling, readings = core_of(self._trainer.latest.model).spelling, self._readings(word)
        always = fixed_cuts(word, spelling)
        fixed = always.intersection(*readings)
        return open_gaps(word, spelling).union(always, *readings) - fixed, fixed

    def _card(self, word: str) -> dict[str, Any]:
        analysis = self._trainer.latest.model.segment(word)
        chances = analysis.probabilities or (0.0,) * len(word)
        free, fixed = self._gaps(word)
        return self._entry(word) | {
            "version": self._version(word),
            "guess": sorted(free.intersection(cuts_of(texts(analysis))) | fixed),
            "gaps": [{"at": at, "chance": chances[at - 1], "fixed": at in fixed} for at in sorted(free | fixed)],
            "sentence": self._sentences.find(word),
            "hasCategories": any(each.categories for each in self._notebook.annotations.get(word, [])),
        }

    def _version(self, word: str) -> str:
        written = "\n".join(sorted(line.text.strip() for line in self._notebook.record(word)))
        return hashlib.sha256(written.encode()).hexdigest()

    @contextmanager
    def _changing(self, word: str, version: str) -> Iterator[None]:
        if version != self._version(word):
            raise ConflictError(word)
        before = self._notebook.record(word)
        yield
        self._changes.append(_Change(word, before, self._version(word)))

    def answer(self, word: str, version: str, readings: Sequence[Cuts], guess: Cuts) -> int:
        """It returns once the answer is on disk, with a number for `undo`."""
        with self._up_to_date():
            self._check_known(word)
            with self._changing(word, version):
                free, fixed = self._gaps(word)
                if not readings or not all(fixed <= set(cuts) <= free | fixed for cuts in [*readings, guess]):
                    raise InputError(f"{excerpt(word)} cannot be cut like that.")
                earlier = {each.morphs: each for each in self._notebook.annotations.get(word, [])}
                given = dict.fromkeys(morphs_of(word, cuts) for cuts in readings)
                analyses = [earlier.get(morphs, Annotation(morphs)) for morphs in given]
                self._notebook.answer(word, analyses, morphs_of(word, guess))
            return len(self._changes) - 1

    def skip(self, word: str, version: str) -> int:
        """An earlier answer for the word is removed."""
        with self._up_to_date():
            self._check_known(word)
            with self._changing(word, version):
                self._notebook.skip(word)
            return len(self._changes) - 1

    def undo(self, number: int) -> str:
        """Take back one change, and give its word."""
        with self._up_to_date():
            if not 0 <= number < len(self._changes):
                raise InputError("There is no such change to undo.")
            word, before, version = self._changes[number]
            with self._changing(word, version):
                self._notebook.restore(word, before)
            return word

    def finish(self) -> Model:
        """Save a model that has learned from every answer. No change is taken after that."""
        with self._lock:
            if self.saved is None:
                self._notebook.refresh()
                model = self._trainer.final_model(self._notebook.annotations)
                model.save(self._model_path)
                self.saved = model
            return self.saved
