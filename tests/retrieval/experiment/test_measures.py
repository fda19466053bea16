import csv
import json
import random

import ir_measures
import pytest

from ir_eval import Collection, System, compare
from ir_eval.experiment import measures
from support import SAMPLE, cli, refused

NAMES = [
    "nDCG@20", "nDCG(gains={0:0,1:1,2:7})@5", "nDCG", "RR", "MRR@3", "P(rel=2)@5", "AP(judged_only=True)", "Bpref",
    "infAP", "Judged@10", "Rprec", "SetF", "NumRet", "Success@1", "IPrec@0.5", "R@7", "Compat(p=0.8)", "ERR@10",
]  # fmt: skip


@pytest.fixture(scope="module")
def graded():
    """Grades from -1 to 2, unjudged and unknown documents, many ties, and a query that finds nothing."""
    generator = random.Random(0)
    documents = {f"d{n}": " ".join(generator.choices("abcdefgh", k=3)) for n in range(40)}
    queries = {str(n): " ".join(generator.sample("abcdefgh", 2)) for n in range(1, 8)} | {"8": "nothing"}
    qrels = {
        query: {id: generator.randint(-1, 2) for id in generator.sample([*documents, "gone"], 20)} for query in queries
    }
    return Collection("graded", documents, queries, qrels)


def test_each_measure_is_what_ir_measures_makes_of_the_run_file(graded, tmp_path, monkeypatch):
    monkeypatch.setattr(measures, "_BATCH", 3)
    results = compare(graded, ["words"], measures=NAMES)
    results.save(tmp_path)
    found = results.to_dict()["systems"]["words"]
    run = [each._replace(score=1000 - at) for at, each in enumerate(ir_measures.read_trec_run(f"{tmp_path}/words.run"))]
    for name in NAMES:
        total, each = ir_measures.parse_measure(name).calc(graded.qrels, run)
        assert found["per_query"][name] == pytest.approx({metric.query_id: metric.value for metric in each}), name
        assert found[name] == pytest.approx(total) and total > 0, name


def test_chosen_measures_make_the_tables_and_the_usual_keys_stay(tmp_path):
    chosen = ["--measure", "ERR@5", "--measure", "map", "--measure", "recip_rank"]  # ERR's script takes no id like q1
    shown = cli("ir", SAMPLE, "--system", "words", "--system", "4grams", *chosen, "-o", tmp_path).stdout
    assert shown.split()[:4] == ["system", "ERR@5", "MAP", "recip_rank"]
    found = json.loads((tmp_path / "results.json").read_text())["systems"]["4grams"]
    assert set(found["p"]) == set(found["per_query"]) == {"map", "ndcg@10", "p@10", "recall", "ERR@5", "recip_rank"}
    row = list(csv.reader((tmp_path / "results.csv").read_text().splitlines()))[2]
    assert list(map(float, row[1:5])) == [found["ERR@5"], found["map"], found["recip_rank"], found["p"]["ERR@5"]]
    assert r"System & ERR@5 & MAP & recip\_rank" in (tmp_path / "results.tex").read_text()
    assert "ERR@5 <span" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("given", [ir_measures.RR @ 10, [ir_measures.RR @ 10], "RR@10"])
def test_python_takes_the_objects_of_ir_measures(given):
    assert compare(SAMPLE, ["words"], measures=given).to_dict()["measures"] == ["RR@10"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ndcg@20", "Did you mean 'nDCG@20'"),
        ("quality", "Unknown measure"),
        ("AP,RR", "one measure"),
        ("AP RR", "one measure"),
        ("", "one measure"),
        ("P", "needs its cutoff"),
        ("P@0", "number of documents"),
        ("P_0", "number of documents"),
        ("P@0.5", "wrong parameter"),
        ("AP(colour=1)", "wrong parameter"),
        ("NumRel(rel=2)", "cannot compute NumRel(rel=2) here"),
        ("AP(rel=0)", "cannot compute"),
        ("Accuracy", "no value for some queries"),
    ],
)
def test_a_measure_that_cannot_be_had_is_refused(name, message):
    assert message in refused("ir", SAMPLE, "--system", "words", "--measure", name)


def test_grades_that_an_evaluator_refuses_stop_the_run_before_any_indexing(monkeypatch):
    monkeypatch.setattr("ir_eval.api.retrieve", None)
    with pytest.raises(ValueError, match="grades up to 4"):
        compare(Collection("c", {"d": "a"}, {"q": "a"}, {"q": {"d": 9}}), ["words"], measures=["ERR@5"])


def test_a_cutoff_past_the_depth_is_warned_of(caplog):
    compare(SAMPLE, ["words"], measures=["R@100"], depth=10)
    assert "R@100 looks past the depth of 10" in caplog.text


def test_a_query_with_no_relevant_document_can_move_most(tmp_path):
    qrels = {"1": {"a": 1}, "2": {"b": -2}}
    collection = Collection("c", {"a": "auto", "b": "koulussa"}, {"1": "auto", "2": "koulusta"}, qrels)
    results = compare(collection, ["words", System("prefix5")], measures=["NumRet", "Bpref", "infAP", "nDCG"])
    results.save(tmp_path)
    assert [found["NumRet"] for found in results.to_dict()["systems"].values()] == [1, 2]
    assert "koulusta" in (tmp_path / "report.html").read_text()
