"""Retrieval with our term schemes, beside Snowball and character n-grams."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from statistics import fmean
from typing import Any

from benchmarks import common, stemmer_weights
from ir_eval import Collection, System, load_collection
from ir_eval.baselines import BASELINES
from ir_eval.builder import SystemBuilder
from ir_eval.experiment import audit
from ir_eval.outcome import retrieve
from ir_eval.significance import paired_t
from ir_eval.systems import SYSTEMS
from morphseg import Model
from morphseg.evaluation.snowball import has_snowball
from morphseg.model import core_of
from morphseg.stemming.learning import Lesson, learn
from morphseg.terms.grams import weighted_grams
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.schemes import Weighted
from morphseg.text.spelling import Spelling

ENGLISH = ["vaswani-en", "cranfield-en", "med-en", "scifact-en"]
FINNISH = ["tydiqa-fi", "squad2fi-fi"]
KOREAN = "tydiqa-ko"
_OTHERS = ["tquad-tr", "mlqa-de", "poquad-pl", "tydiqa-ru", "hamshahri-fa", "quranqa-ar", "xquad-hi", "tydiqa-sw"]
NAMES = [*ENGLISH, *FINNISH, *_OTHERS, KOREAN]
_DAMPED = "damped grams"


class _UnbiasedBuilder(SystemBuilder):
    """Its stemmers' weights have not seen the language's family."""

    def _train(self, engine: str, system: System) -> Model:
        core = core_of(super()._train(engine, system))
        lesson = Lesson(core.vocabulary, core.spelling, core.annotated)
        language = core.spelling.language or ""
        return Model(replace(core, make_stemmer=lambda: learn(lesson, stemmer_weights.unbiased(language))))


def prepare(name: str) -> tuple[Collection, SystemBuilder]:
    collection = load_collection(common.DATA / "retrieval" / name)
    return collection, _UnbiasedBuilder(collection.documents.values(), Spelling.of(name[-2:]), 0, None)


def measure(collection: Collection, analyzer: TermMaker, ranker: str = "lucene") -> dict[str, Any]:
    outcome = retrieve(analyzer, collection, audit(collection)[0], ranker, 1000)
    return {"map": fmean(outcome.per_query["map"].values()), "ap": outcome.per_query["map"], **outcome.facts}


def systems_for(name: str) -> list[str]:
    return [each for each in SYSTEMS if each != "snowball" or has_snowball(name[-2:])]


def _damped_grams(spelling: Spelling, words: list[str]) -> list[Weighted]:
    """What is left of hybrid without a model."""
    return [weighted_grams(host, len(host)) for host in map(spelling.host, words)]


@cache
def _results(name: str) -> dict[str, dict[str, Any]]:
    collection, builder = prepare(name)
    found = {each: measure(collection, builder.term_maker(System(each))) for each in systems_for(name)}
    damped = Recipe(_DAMPED, partial(_damped_grams, builder.spelling), builder.spelling)
    return found | {_DAMPED: measure(collection, TermMaker(damped))}


def _mean(system: str, names: list[str]) -> float | str:
    if not all(system in _results(name) for name in names):
        return ""
    return fmean(_results(name)[system]["map"] for name in names)


def _best(found: Mapping[str, Mapping[str, Any]]) -> Mapping[str, Any]:
    return max((found[name] for name in BASELINES if name in found), key=lambda result: result["map"])


def _gain(name: str) -> float:
    return _results(name)["hybrid"]["map"] - _best(_results(name))["map"]


def _groups() -> dict[str, list[str]]:
    with_snowball = [name for name in NAMES if "snowball" in systems_for(name)]
    return {"English": ENGLISH, "with Snowball": with_snowball, "all but Korean": NAMES[:-1]}


def quality() -> None:
    def row(name: str) -> list[object]:
        found = _results(name)
        star = "*" * (paired_t(found["hybrid"]["ap"], _best(found)["ap"]) < 0.05)
        return [
            name,
            *(found[each]["map"] if each in found else "none" for each in SYSTEMS),
            f"{_gain(name):+.3f}{star}",
        ]

    means = (
        [f"Mean, {label}", *(_mean(each, names) for each in SYSTEMS), f"{fmean(map(_gain, names)):+.4f}"]
        for label, names in _groups().items()
    )
    common.table(["MAP", *SYSTEMS, "hybrid − best baseline"], [*map(row, NAMES), *means])


def ablation() -> None:
    steps, groups = ["4grams", _DAMPED, "hybrid"], _groups() | {"Korean": [KOREAN]}
    common.table(
        ["Mean MAP", *steps], ([label, *(_mean(step, names) for step in steps)] for label, names in groups.items())
    )


def cost() -> None:
    def postings(system: str) -> str:
        names = _groups()["with Snowball"]
        ratios = [
            _results(name)[system]["index_postings"] / _results(name)["snowball"]["index_postings"] for name in names
        ]
        return f"{fmean(ratios):.2f}× (at most {max(ratios):.2f}×)"

    found = _results("squad2fi-fi")
    keys = {"index_terms": "{:,}", "index_seconds": "{:.1f}", "query_ms": "{:.2f}"}
    rows = ([each, postings(each), *(form.format(found[each][key]) for key, form in keys.items())] for each in SYSTEMS)
    common.table(["", "Postings, against Snowball's", "squad2fi: terms", "Indexing, s", "Query, ms"], rows)


if __name__ == "__main__":
    common.run(__doc__, quality, ablation, cost)
