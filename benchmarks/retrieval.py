"""Retrieval with our term schemes, beside Snowball and character n-grams."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import starmap
from statistics import fmean
from typing import Any

from benchmarks import common, names
from ir_eval import Collection, System, load_collection
from ir_eval.api import audit
from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.builder import SystemBuilder
from ir_eval.experiment.outcome import retrieve
from ir_eval.experiment.significance import paired_t
from ir_eval.experiment.systems import SYSTEMS
from morphseg import Model
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.settings import Settings
from morphseg.evaluation.snowball import has_snowball
from morphseg.model import core_of
from morphseg.terms.grams import weighted_grams
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.schemes import Weighted
from morphseg.text.spelling import Spelling
from morphseg.training.lexicon import TrainingWords, learn
from morphseg.training.rounds import Rounds
from weights import stemmer as stemmer_weights
from weights import transfer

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
        lesson = TrainingWords(core.vocabulary, core.spelling, core.annotated)
        language = core.spelling.language or ""
        return Model(replace(core, make_lexicon=lambda: learn(lesson, stemmer_weights.unbiased(language))))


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


def _system(scheme: str, builder: SystemBuilder, language: str) -> System:
    """Only `morphs` asks the tagger, whose weights must leave out the language's family too."""
    if scheme != "morphs":
        return System(scheme)
    data = TrainingData(builder.corpus, spelling=builder.spelling)
    return System(scheme, model=Rounds(data, Settings(), transfer.without(language)).model({}))


@cache
def _results(name: str) -> dict[str, dict[str, Any]]:
    collection, builder = prepare(name)
    found = {
        scheme: measure(collection, builder.term_maker(_system(scheme, builder, name[-2:])))
        for scheme in systems_for(name)
    }
    damped = Recipe(_DAMPED, partial(_damped_grams, builder.spelling), builder.spelling)
    return found | {_DAMPED: measure(collection, TermMaker(damped))}


def _mean(system: str, group: list[str]) -> float | str:
    if not all(system in _results(name) for name in group):
        return "-"
    return fmean(_results(name)[system]["map"] for name in group)


def _best(found: Mapping[str, Mapping[str, Any]]) -> Mapping[str, Any]:
    return max((found[name] for name in BASELINES if name in found), key=lambda result: result["map"])


def _gain(name: str) -> float:
    return _results(name)["hybrid"]["map"] - _best(_results(name))["map"]


def _with_snowball() -> list[str]:
    return [name for name in NAMES if "snowball" in systems_for(name)]


def _groups() -> dict[str, list[str]]:
    return {
        f"Mean of the {len(ENGLISH)} in English": ENGLISH,
        f"Mean of the {len(_with_snowball())} with Snowball": _with_snowball(),
        "Mean of all but Korean": [name for name in NAMES if name != KOREAN],
    }


def quality() -> None:
    def row(name: str) -> list[object]:
        found = _results(name)
        star = "*" * (paired_t(found["hybrid"]["ap"], _best(found)["ap"]) < 0.05)
        scores = (found[each]["map"] if each in found else "-" for each in SYSTEMS)
        return [names.collection(name), *scores, f"{_gain(name):+z.3f}{star}"]

    def rows() -> Iterator[list[object]]:
        yield from map(row, NAMES)
        for label, group in _groups().items():
            yield [label, *(_mean(each, group) for each in SYSTEMS), f"{fmean(map(_gain, group)):+z.3f}"]

    common.table(["Collection", *(f"`{each}`" for each in SYSTEMS), "`hybrid` minus the best baseline"], rows())


def ablation() -> None:
    def row(label: str, group: list[str]) -> list[str]:
        plain, damped, hybrid = (float(_mean(step, group)) for step in ["4grams", _DAMPED, "hybrid"])
        return [label, f"{damped - plain:+z.3f}", f"{hybrid - plain:+z.3f}"]

    groups = _groups() | {names.collection(KOREAN): [KOREAN]}
    common.table(["Gain in MAP over `4grams`", "Damped grams", "`hybrid`"], starmap(row, groups.items()))


def cost() -> None:
    def row(system: str) -> list[str]:
        found = map(_results, _with_snowball())
        ratios = [each[system]["index_postings"] / each["snowball"]["index_postings"] for each in found]
        terms = _results("squad2fi-fi")[system]["index_terms"]
        return [f"`{system}`", f"{fmean(ratios):.2f}×", f"{max(ratios):.2f}×", f"{terms:,}"]

    columns = ["Terms", "Postings against Snowball's, mean", "The same, at most", "Distinct terms in Finnish SQuAD"]
    common.table(columns, map(row, SYSTEMS))


if __name__ == "__main__":
    common.run(__doc__, quality, ablation, cost)
