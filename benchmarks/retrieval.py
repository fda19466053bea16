"""Retrieval with our term schemes, beside Snowball and character n-grams."""

from collections.abc import Iterator, Mapping
from functools import cache, partial
from statistics import fmean
from typing import Any

from benchmarks import common
from ir_eval import Collection, System, load_collection
from ir_eval.baselines import BASELINES
from ir_eval.builder import SystemBuilder
from ir_eval.experiment import audit
from ir_eval.outcome import retrieve
from ir_eval.significance import paired_t
from ir_eval.systems import SYSTEMS
from morphseg import Model
from morphseg.analysis import stem_end
from morphseg.evaluation.snowball import has_snowball
from morphseg.model import core_of
from morphseg.terms import schemes
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.schemes import Weighted
from morphseg.text.spelling import Spelling

NAMES = (
    "vaswani-en cranfield-en med-en scifact-en tydiqa-fi squad2fi-fi"
    " tquad-tr mlqa-de poquad-pl tydiqa-ru tydiqa-sw tydiqa-ko"
)


def prepare(name: str) -> tuple[Collection, SystemBuilder]:
    collection = load_collection(common.DATA / "retrieval" / name)
    return collection, SystemBuilder(collection.documents.values(), Spelling.of(name[-2:]), 0, None)


def measure(collection: Collection, analyzer: TermMaker, ranker: str = "lucene") -> dict[str, Any]:
    outcome = retrieve(analyzer, collection, audit(collection)[0], ranker, 1000)
    return {"map": fmean(outcome.per_query["map"].values()), "ap": outcome.per_query["map"], **outcome.facts}


def _hybrid_grams(model: Model | None, words: list[str]) -> list[Weighted]:
    """Hybrid without its stem term, and with no model also without the lower weight of suffixes."""
    ends = map(stem_end, core_of(model).analyze(words)) if model else map(len, words)
    return list(map(schemes.weighted_grams, words, ends))


@cache
def _results(name: str) -> dict[str, dict[str, Any]]:
    collection, builder = prepare(name)
    names = [each for each in SYSTEMS if each != "snowball" or has_snowball(builder.spelling.language)]
    found = {each: measure(collection, builder.term_maker(System(each))) for each in names}
    for step, model in {"damped grams": None, "+ suffix weights": builder.model(System("hybrid"))}.items():
        found[step] = measure(collection, TermMaker(Recipe(step, partial(_hybrid_grams, model), builder.spelling)))
    return found


def _mean(system: str, key: str = "map", names: str = NAMES) -> float:
    return fmean(_results(name)[system][key] for name in names.split())


def _best(found: Mapping[str, Mapping[str, Any]]) -> str:
    return max((name for name in BASELINES if name in found), key=lambda name: found[name]["map"])


def quality() -> None:
    def rows() -> Iterator[list[object]]:
        for name in NAMES.split():
            found = _results(name)
            hybrid, best = found["hybrid"], found[_best(found)]
            gain = f"{hybrid['map'] - best['map']:+.3f}{'*' * (paired_t(hybrid['ap'], best['ap']) < 0.05)}"
            yield [name, *(found[system]["map"] if system in found else "none" for system in SYSTEMS), gain]
        covered = [name for name in NAMES.split() if "snowball" in _results(name)]
        for label, names in [("English", NAMES.split()[:4]), ("With Snowball", covered), ("All", NAMES.split())]:
            means = [
                _mean(system, names=" ".join(names)) if system != "snowball" or label != "All" else ""
                for system in SYSTEMS
            ]
            gains = (_results(name)["hybrid"]["map"] - _results(name)[_best(_results(name))]["map"] for name in names)
            yield [f"Mean: {label}", *means, f"{fmean(gains):+.3f}"]

    common.table(["MAP", *SYSTEMS, "hybrid − best baseline"], rows())


def ablation() -> None:
    steps = ["4grams", "damped grams", "+ suffix weights", "hybrid"]
    groups = {
        "English": " ".join(NAMES.split()[:4]),
        "Korean": "tydiqa-ko",
        "The others": " ".join(NAMES.split()[4:-1]),
        "All": NAMES,
    }
    common.table(
        ["Mean MAP", *steps],
        ([label, *(_mean(step, names=names) for step in steps)] for label, names in groups.items()),
    )


def cost() -> None:
    found = _results("squad2fi-fi")
    keys = {"index_terms": "{:,}", "index_postings": "{:,}", "index_seconds": "{:.1f}", "query_ms": "{:.2f}"}
    rows = ([system, *(form.format(found[system][key]) for key, form in keys.items())] for system in SYSTEMS)
    common.table(["squad2fi-fi", "Terms", "Postings", "Indexing, s", "Query, ms"], rows)


if __name__ == "__main__":
    common.run(__doc__, quality, ablation, cost)
