"""Roles beside release 1.0's rule and FlatCat's, on the labelled words that no weight has learned from."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from statistics import fmean
from typing import Any

from benchmarks import common, names
from benchmarks.roles_of_release_1 import learn_kinds
from benchmarks.tagger import held_out_model
from morphseg.evaluation.roles import RoleScore, role_scores
from morphseg.model import Model, core_of
from morphseg.roles.affixes import Affixes
from morphseg.roles.learning import evidence as role_evidence
from morphseg.roles.learning.scoring import scores_from
from weights import roles as role_weights
from weights.roles import CHALLENGE_FILES, LANGUAGES, labelled

ENGINES = ("tagger", "baseline")
Row = tuple[str, dict[str, RoleScore]]


@cache
def _model(language: str, engine: str) -> Model:
    if engine == "tagger" and language in CHALLENGE_FILES:
        return held_out_model(language, "50k")
    return role_weights.trained(language, engine)


def _with(model: Model, affixes: Affixes) -> Model:
    engine: Any = core_of(model).engine
    return Model(replace(core_of(model), make_engine=lambda: replace(engine, affixes=affixes)))


def _cut_vocabulary(model: Model) -> tuple[Any, Any]:
    core = core_of(model)
    return core.vocabulary.words, core.tags(core.vocabulary.words) > 0


@cache
def _examples(language: str, engine: str) -> role_weights.NamedExamples:
    return role_weights.examples_of(language, *_cut_vocabulary(_model(language, engine)))


def _rows(language: str) -> Iterator[Row]:
    gold = labelled(language, scored=True)
    others = [_examples(other, engine) for other in LANGUAGES if other != language for engine in ENGINES]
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
