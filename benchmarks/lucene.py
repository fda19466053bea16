"""Exported analyzers in real Lucene, beside Python's. It needs a JDK and Debian's liblucene8-java."""

import tempfile
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from statistics import fmean

import numpy as np

import morphseg
from benchmarks import common, names
from benchmarks.retrieval import measure, prepare
from ir_eval import Collection
from ir_eval.api import audit
from ir_eval.experiment.measures import evaluate
from ir_eval.experiment.runs import Run
from ir_eval.index.bm25 import Index, Ranking
from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from morphseg.model import core_of
from morphseg_lucene import export
from tests.lucene_driver import Lucene, Row, elasticsearch_chain, elasticsearch_similarity, solr_chain
from weights.treebanks import common_list

RANKED = ["cranfield-en", "tydiqa-fi", "mlqa-de", "poquad-pl", "tydiqa-ru"]
UNSEEN = ["tydiqa-fi", "mlqa-de", "tquad-tr", "tydiqa-ru", "quranqa-ar", "xquad-hi", "tydiqa-ko"]
LARGE_LIST = "wordfreq:fi:400000"
ENGINE = "parama"  # a fast one; stems and parts do not depend on it


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


@cache
def _lucene() -> Lucene:
    return Lucene(Path(_scratch().name))


def _exported(analyzer: Analyzer, target: str) -> Path:
    return export(analyzer, tempfile.mkdtemp(dir=_scratch().name), target)[-1]


def _asking(command: str, texts: Iterable[str]) -> list[Row]:
    return [[command, " ".join(text.split())] for text in texts]


def _mean_ap(collection: Collection, ids: list[str], rankings: Iterable[Ranking]) -> float:
    qrels = audit(collection)[0]
    return fmean(evaluate(Run(ids, dict(zip(qrels, rankings))), qrels)["map"].values())


def _ranking(hits: list[str]) -> Ranking:
    cells = np.array([hit.split(":") for hit in hits], float).reshape(-1, 2)
    return Ranking(cells[:, 0].astype(int), cells[:, 1].astype(np.float32))


def _maps(collection: Collection, analyzer: Analyzer, search_with: list[str]) -> list[float]:
    """MAP in Python, of Lucene's terms in our BM25, and of Lucene's own search with each named query analyzer."""
    settings = _exported(analyzer, "elasticsearch")
    ids, documents = list(collection.documents), collection.documents.values()
    queries = [collection.queries[id] for id in audit(collection)[0]]
    rows = [*elasticsearch_chain(settings), *_asking("terms", [*documents, *queries])]
    rows += [elasticsearch_similarity(settings), *_asking("add", documents)] if search_with else []
    for name in search_with:
        rows += [*elasticsearch_chain(settings, name), *_asking("match", queries)]
    answers = iter(_lucene()(settings.parent, rows))
    index = Index([dict(zip(ids, islice(answers, len(ids))))])
    rankings = index.search(list(map(Counter, islice(answers, len(queries)))))
    found = [measure(collection, maker_of(analyzer))["map"], _mean_ap(collection, index.ids, rankings)]
    return found + [_mean_ap(collection, ids, map(_ranking, islice(answers, len(queries)))) for _ in search_with]


def _change(found: float, exact: float) -> str:
    return f"{found - exact:+z.3f}"


def ranking() -> None:
    """Each model is learned from the collection's documents, so the unseen words are in the queries."""

    def row(name: str) -> list[object]:
        collection = prepare(name)[0]
        model = morphseg.train(collection.documents.values(), engine=ENGINE, language=name[-2:])
        stem, exported_stem = _maps(collection, Analyzer(model, "stem"), [])
        parts, *others = _maps(collection, Analyzer(model, "parts"), ["morphseg_search", "morphseg"])
        return [names.collection(name), _change(exported_stem, stem), *(_change(other, parts) for other in others)]

    columns = [
        "Change in MAP",
        "`stem`",
        "`parts`",
        "`parts`, ranked by Lucene",
        "The same without the search analyzer",
    ]
    common.table(columns, map(row, RANKED))


def _agreement(analyzer: Analyzer, texts: list[str]) -> tuple[int, float]:
    """The number of words, and the share with the same terms. If a text has other words in Lucene, none has."""
    field_type = _exported(analyzer, "solr")
    answers = _lucene()(field_type.parent, [*solr_chain(field_type), *_asking("tokens", texts)])
    spelling = core_of(analyzer.model).spelling
    same = total = 0
    for text, tokens in zip(texts, answers):
        cells = [token.rsplit("/", 3) for token in tokens]
        theirs = [[cell[0] for cell in word] for _, word in groupby(cells, key=lambda cell: cell[1])]
        ours = analyzer.terms_many(spelling.split(text))
        same += sum(map(list.__eq__, ours, theirs)) if len(ours) == len(theirs) else 0
        total += len(ours)
    return total, same / total


def unseen() -> None:
    """Each model is learned from a list of common words, and has seen none of the text."""

    def row(name: str) -> list[object]:
        collection = prepare(name)[0]
        texts = list(collection.documents.values())
        model = morphseg.train(common_list(name[-2:]).to_dict(), engine=ENGINE, language=name[-2:])
        (words, stem), (_, parts) = (_agreement(Analyzer(model, scheme), texts) for scheme in ("stem", "parts"))
        exact, exported = _maps(collection, Analyzer(model, "parts"), [])
        return [names.collection(name), f"{words:,}", f"{stem:.1%}", f"{parts:.1%}", _change(exported, exact)]

    columns = ["Unseen text", "Words", "Same stem", "Same parts", "Change in MAP of `parts`"]
    common.table(columns, map(row, UNSEEN))


def cost() -> None:
    """Of Solr's chain, which holds a copy of the table for each look-up."""
    model = morphseg.train(LARGE_LIST, engine=ENGINE)
    texts = list(prepare("tydiqa-fi")[0].documents.values())

    def row(scheme: str) -> list[object]:
        field_type = _exported(Analyzer(model, scheme), "solr")
        size = sum(path.stat().st_size for path in field_type.parent.iterdir())
        rows = [["usage"], *solr_chain(field_type), ["usage"], *_asking("add", texts), ["usage"]]
        heap, seconds = np.diff(np.array(_lucene()(field_type.parent, rows), float), axis=0).T
        speed = sum(map(len, texts)) / seconds[1]
        return [
            scheme,
            f"{size / 1e6:.0f} MB",
            f"{heap[0] / 1e6:.0f} MB",
            f"{seconds[0]:.0f} s",
            f"{speed / 1e6:.1f} M",
        ]

    common.table([LARGE_LIST, "Files", "Heap", "Loading", "Characters indexed a second"], map(row, ["stem", "parts"]))


if __name__ == "__main__":
    common.run(__doc__, ranking, unseen, cost)
