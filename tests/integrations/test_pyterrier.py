import math
import pickle

import pandas as pd
import pyterrier as pt
import pyterrier.testing
import pytest

import morphseg
from ir_eval import System, compare, load_collection
from ir_eval.pyterrier import BM25
from morphseg.errors import InputError
from morphseg_pyterrier import DocumentTerms, QueryTerms
from support import DATA, ROOT, SAMPLE, needs_data, toy_model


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


def asked(retriever, **weights):
    found = retriever(pd.DataFrame({"qid": ["1"], "query_toks": [weights]}))
    return dict(zip(found["docno"], found["score"]))


def test_a_grid_scan_scores_as_fresh_indexes_do():
    toks = [{"a": 1, "b": 1}, {"a": 5, "c": 9}, {"a": 2, "b": 1, "c": 3}, {"c": 1}, {"a": 1}]
    documents = [{"docno": str(at), "toks": each} for at, each in enumerate(toks)]
    topics = pd.DataFrame({"qid": ["1"], "query_toks": [{"a": 1.0}]})
    qrels = pd.DataFrame({"qid": ["1"], "docno": ["1"], "label": [1]})
    retriever = BM25().index(documents)
    grid = {"ranker": ["lucene", "okapi"], "k1": [0, 2], "b": [0, 1], "num_results": [2, 10]}
    rows = []
    for setting, scores in pt.GridScan(retriever, {retriever: grid}, topics, qrels, ["map"], dataframe=False):
        options = {name: value for _, name, value in setting}
        assert scores == pt.Evaluate(BM25(**options).index(documents)(topics), qrels, ["map"])
        rows.append(options | scores)
    for name in grid:  # each of them matters
        others = [other for other in grid if other != name]
        assert pd.DataFrame(rows).groupby(others)["map"].nunique().max() > 1


@pytest.mark.parametrize(("name", "value"), [("ranker", "bm26"), ("k1", -1), ("b", 2), ("num_results", 0)])
def test_a_parameter_that_is_set_later_is_checked(name, value):
    retriever = BM25().index([{"docno": "1", "toks": {"a": 1}}])
    retriever.set_parameter(name, value)
    with pytest.raises(InputError, match=name):
        asked(retriever, a=1)


def test_documents_keep_their_weights():
    toks = {"x": {"a": 0.9}, "y": {"a": 2.5, "b": 0.6}, "z": {"a": 0, "b": 2}}
    retriever = BM25().index({"docno": id, "toks": each} for id, each in toks.items())
    idf = math.log(1 + 1.5 / 2.5)  # two of three documents, whose mean length is 2
    expected = {
        id: idf * tf / (tf + 1.2 * (0.25 + 0.75 * size / 2)) for id, tf, size in [("x", 0.9, 0.9), ("y", 2.5, 3.1)]
    }
    assert asked(retriever, a=1) == pytest.approx(expected)


@pytest.mark.parametrize("toks", [{"a": -1}, {"a": math.nan}, {"a": math.inf}, {"a": "x"}, {"a": None}, ["a"], None])
def test_senseless_weights_are_refused(toks):
    with pytest.raises(InputError, match="Document d1"):
        BM25().index([{"docno": "d1", "toks": toks}])


def test_a_released_index_unpickles():
    """Release 1.0 pickled its retrievers, beside their scores for the query below."""
    for retriever, expected in pickle.loads((ROOT / "tests/fixtures/format-1/bm25.pickle").read_bytes()):
        assert asked(retriever, a=1, b=0.5, c=2) == expected
        assert asked(pickle.loads(pickle.dumps(retriever)), a=1, b=0.5, c=2) == expected


def weights_of(model, query, **options):
    topics = pd.DataFrame({"qid": ["1"], "query": [query]})
    return QueryTerms(morphseg.Analyzer(model), **options)(topics)["query_toks"][0]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("talo^0.6", {"talo": 0.6}),
        ("Talossa^2 talo^.5, auto", {"talo": 2.5, "ssa": 2, "auto": 1}),
        ("talo^1e-3 auto^0", {"talo": 0.001}),
        ("(talo^2 {auto})^3", {"talo": 6, "auto": 3}),
        ('"talo auto"~5^2 "talo"~3', {"talo": 3, "auto": 2}),
        ("(talo^2", {"talo": 2}),
        ("talo^2) auto", {"talo": 2, "auto": 1}),
        ("#combine:0=0.5:1=2(talo #uw8(auto talo))", {"talo": 2.5, "auto": 2}),
        ("#combine:0=0.6(#base64(dGFsbw==))", {"talo": 0.6}),
        ("applypipeline:off talossa^0.25 x^2 _ta", {"talossa": 0.25, "x": 2, "_ta": 1}),
    ],
)
def test_terriers_syntax(model, query, expected):
    assert weights_of(model, query) == pytest.approx(expected)


@pytest.mark.parametrize("query", ["10^6 talo", "y=2x^2 + e^x", "10^-3", "^_^ talo^", "talo^auto", "EU:n -talo #1 (a"])
def test_plain_text_stays_text(model, query):
    assert weights_of(model, query) == morphseg.Analyzer(model).query(query)


def test_the_syntax_can_be_turned_off(model):
    assert weights_of(model, "talo^2", syntax="plain") == {"talo": 1, "2": 1}
