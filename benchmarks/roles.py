"""Roles beside release 1.0's rule and FlatCat's, on the labelled words that no weight has learned from."""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks import common, names
from benchmarks.roles_of_release_1 import learn_kinds
from morphseg.annotations import Annotations
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.settings import Settings
from morphseg.evaluation.roles import RoleScore, role_scores
from morphseg.languages.knowledge import labelled_words
from morphseg.model import Model, core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.roles.affixes import Affixes
from morphseg.roles.learning import evidence as role_evidence
from morphseg.roles.learning.scoring import scores_from
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import fit
from morphseg.training.rounds import Rounds
from weights import datasets, transfer
from weights import roles as role_weights

CHALLENGE_FILES = {"en": "eng", "fi": "fin", "tr": "tur"}
WORD_LISTS: dict[str, str | Path] = {
    **{code: f"wordfreq:{code}" for code in ("de", "es", "hu", "id", "ru", "sv")},
    "sw": datasets.DATA / "retrieval/tydiqa-sw",
    "xh": datasets.DATA / "segmentation-more/xh/words.txt.gz",
}
LANGUAGES = [*CHALLENGE_FILES, *WORD_LISTS]
LIST_SIZE = 50_000

ENGINES = ("tagger", "baseline")
Row = tuple[str, dict[str, RoleScore]]


def labelled(language: str, scored: bool) -> Annotations:
    """The half of the words that is scored, or the other. Those that taught the shipped weights are in neither."""
    if language in CHALLENGE_FILES:
        path = datasets.DATA / f"native/morpho-challenge/goldstd_trainset.segmentation.{CHALLENGE_FILES[language]}"
    else:
        path = Path(__file__).with_name("role_words") / f"{language}.txt"
    words, taught = annotations.read(path, Spelling.of(language)), labelled_words(language)
    return {
        word: each for word, each in words.items() if zlib.crc32(word.encode()) % 2 == scored and word not in taught
    }


def _model(language: str, engine: str) -> Model:
    spelling = Spelling.of(language)
    words = Reader(spelling).read(WORD_LISTS.get(language) or datasets.word_list(language)).top(LIST_SIZE)
    data = TrainingData(words.including([*labelled(language, True), *labelled(language, False)]), {}, spelling)
    if engine == "tagger":
        core = core_of(Rounds(data, Settings(), transfer.without(language)).model({}))
        return Model(replace(core, make_lexicon=cache(core.make_lexicon)))  # each row's model shares it
    return fit(data, engine, {})


def _with(model: Model, affixes: Affixes) -> Model:
    engine: Any = core_of(model).engine
    return Model(replace(core_of(model), make_engine=lambda: replace(engine, affixes=affixes)))


def _cut_vocabulary(model: Model) -> tuple[Any, Any]:
    core = core_of(model)
    return core.vocabulary.words, core.tags(core.vocabulary.words) > 0


@cache
def _examples(language: str) -> list[role_weights.NamedExamples]:
    return list(role_weights.training_sets(language))


def _rows(language: str) -> Iterator[Row]:
    gold = labelled(language, scored=True)
    others = [each for other in datasets.LABELLED if other != language for each in _examples(other)]
    weights = role_weights.learn(others)
    for engine in ENGINES:
        model = _model(language, engine)
        words, cuts = _cut_vocabulary(model)
        left_out = Affixes(scores_from(role_evidence.gather(words, cuts), weights))
        yield f"`{engine}`, release 1.0's rule", role_scores(_with(model, Affixes(learn_kinds(words, cuts))), gold)
        yield f"`{engine}`", role_scores(model, gold)
        yield f"`{engine}`, language left out", role_scores(_with(model, left_out), gold)
        taught = left_out.taught(labelled(language, scored=False))
        yield f"`{engine}`, left out, then taught", role_scores(_with(model, taught), gold)
    yield "`flatcat`", role_scores(_model(language, "flatcat"), gold)


def accuracy() -> None:
    columns = [dict(_rows(language)) for language in LANGUAGES]
    for cuts, title in [("own-cuts", "The engine's cuts"), ("gold-cuts", "The correct cuts")]:
        rows = []
        for name in columns[0]:
            stems = [column[name][cuts].stems for column in columns]
            letters = fmean(column[name][cuts].letters for column in columns)
            rows.append([name, *(f"{share:.2f}" for share in stems), fmean(stems), letters])
        common.table([title, *names.languages(LANGUAGES), "Mean", "Right letters"], rows)


if __name__ == "__main__":
    common.run(__doc__, accuracy)
