"""Chooses `hybrid`'s query weights on all collections but one, and scores them on that one."""

from functools import partial
from itertools import islice, product
from statistics import fmean

from benchmarks import common, names, retrieval
from ir_eval import System
from ir_eval.api import audit
from ir_eval.collections import Collection, Qrels
from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.measures import evaluate
from ir_eval.experiment.outcome import build_index
from ir_eval.experiment.runs import Run
from ir_eval.index.bm25 import Index
from morphseg.model import core_of
from morphseg.terms.hybrid import MIX, Mix, hybrid_terms
from morphseg.terms.maker import Recipe, TermMaker
from morphseg.terms.overrides import NO_OVERRIDES

GRID = [Mix(*weights) for weights in product([0, 0.15], [0.3, 0.7], [0.4, 0.8], [1, 1.5])]
_MOST_QUERIES = 500  # of a collection, evenly spaced
_DEPTH = 1000


def _map(index: Index, maker: TermMaker, collection: Collection, qrels: Qrels) -> float:
    queries = maker.query_many([collection.queries[id] for id in qrels])
    return fmean(evaluate(Run(index.ids, dict(zip(qrels, index.search(queries, _DEPTH)))), qrels)["map"].values())


def _gains(name: str) -> dict[Mix, float]:
    """Each mix's MAP above the best baseline's."""
    collection, builder = retrieval.prepare(name)
    judged = audit(collection)[0]
    qrels = dict(islice(judged.items(), 0, None, len(judged) // _MOST_QUERIES + 1))
    baselines = [builder.term_maker(System(each)) for each in retrieval.systems_for(name) if each in BASELINES]
    best = max(_map(build_index(collection.documents, each, "lucene"), each, collection, qrels) for each in baselines)
    core = core_of(builder.model(System("hybrid")))

    def terms(mix: Mix, words: list[str]) -> list[list[tuple[str, float]]]:
        return hybrid_terms(core.lexicon, list(map(core.spelling.host, words)), NO_OVERRIDES, mix)

    makers = {mix: TermMaker(Recipe("hybrid", partial(terms, mix), core.spelling)) for mix in GRID}
    index = build_index(collection.documents, makers[MIX], "lucene")
    return {mix: _map(index, maker, collection, qrels) - best for mix, maker in makers.items()}


def left_out() -> None:
    gains = {name: _gains(name) for name in retrieval.NAMES if name != retrieval.KOREAN}
    chosen = {
        name: max(GRID, key=lambda mix: fmean(found[mix] for other, found in gains.items() if other != name))
        for name in gains
    }
    rows = [
        [names.collection(name), *map(str, mix), f"{gains[name][mix]:+.3f}", f"{gains[name][MIX]:+.3f}"]
        for name, mix in chosen.items()
    ]
    means = fmean(gains[name][mix] for name, mix in chosen.items()), fmean(found[MIX] for found in gains.values())
    rows.append(["Mean", *[""] * len(MIX), *(f"{mean:+.4f}" for mean in means)])
    common.table(["Left out", *Mix._fields, "Gain with those", "Gain with the shipped weights"], rows)


if __name__ == "__main__":
    common.run(__doc__, left_out)
