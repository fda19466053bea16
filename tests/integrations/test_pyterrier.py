import pandas as pd
import pyterrier as pt
import pyterrier.testing
import pytest

import morphseg
from ir_eval import System, compare, load_collection
from ir_eval.pyterrier import BM25
from morphseg_pyterrier import DocumentTerms, QueryTerms
from support import DATA, SAMPLE, needs_data, toy_model


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setattr(pt.documentation, "url_for_class", lambda *_, **__: None)  # it would download an index


class TestDocumentTerms(pt.testing.TransformerTestCase):
    @staticmethod
    def get_transformer():
        return DocumentTerms(morphseg.Analyzer(toy_model()))


class TestQueryTerms(pt.testing.TransformerTestCase):
    @staticmethod
    def get_transformer():
        return QueryTerms(morphseg.Analyzer(toy_model()))


class TestBM25(pt.testing.TransformerTestCase):
    @staticmethod
    def get_transformer():
        return BM25()


def test_columns(model):
    analyzer = morphseg.Analyzer(model)
    documents = pd.DataFrame({"docno": ["a", "b"], "title": ["Talo", None], "text": ["talossa", ""]}, index=[5, 3])
    assert list(DocumentTerms(analyzer, ["title", "text"])(documents)["toks"]) == [{"talo": 2, "ssa": 1}, {}]
    assert "toks" not in documents
    found = (QueryTerms(analyzer) >> (DocumentTerms(analyzer) >> BM25()).index(documents.to_dict("records"))).search(
        "talo"
    )
    assert found[["docno", "rank", "query_toks"]].to_numpy().tolist() == [["a", 0, {"talo": 1.0}]]


def maps(path, scheme, index):
    """MAP through PyTerrier, with the retriever that `index` makes, and through our own bench."""
    collection = load_collection(path)
    model = morphseg.train(path, engine="baseline")
    analyzer = morphseg.Analyzer(model, scheme)
    retriever = index(
        DocumentTerms(analyzer), [{"docno": id, "text": text} for id, text in collection.documents.items()]
    )
    topics = pd.DataFrame(collection.queries.items(), columns=["qid", "query"])
    judged = [(query, id, grade) for query, grades in collection.qrels.items() for id, grade in grades.items()]
    table = pt.Experiment(
        [QueryTerms(analyzer) >> retriever], topics, pd.DataFrame(judged, columns=["qid", "docno", "label"]), ["map"]
    )
    return table["map"][0], compare(collection, [System(scheme, model=model)]).to_dict()["systems"][scheme]["map"]


def test_an_experiment_runs_without_java():
    theirs, ours = maps(SAMPLE, "hybrid", lambda terms, documents: (terms >> BM25()).index(documents))
    assert theirs == pytest.approx(ours)
    assert not pt.java.started()


@needs_data
@pytest.mark.parametrize("scheme", ["stem", "hybrid"])
def test_pisa_agrees(scheme, tmp_path):
    pisa = pytest.importorskip("pyterrier_pisa", reason="needs the pisa extra, on Linux x86-64")

    def index(terms, documents):
        built = pisa.PisaIndex(str(tmp_path / "index"), stemmer="none", stops="none", threads=1)
        (terms >> built.toks_indexer(scale=1)).index(documents)
        return built.bm25(k1=1.2, b=0.75, query_weighted=True, toks_scale=100)

    theirs, ours = maps(DATA / "retrieval" / "tydiqa-fi", scheme, index)
    assert theirs == pytest.approx(ours, abs=0.005)
