import json

import ir_measures
import pytest

from ir_eval import Collection, System, compare, load_collection
from ir_eval.experiment import systems
from morphseg import InputError
from morphseg.training import fitting
from support import DATA, SAMPLE, cli, needs_data, refused


def test_run_files_give_an_outside_evaluator_the_same_figures(tmp_path):
    result = cli("ir", SAMPLE, "--language", "fi", "--ranker", "okapi", "--output", tmp_path)
    found = json.loads((tmp_path / "results.json").read_text())["systems"]
    qrels = load_collection(SAMPLE).qrels
    measures = {
        "map": ir_measures.AP,
        "ndcg@10": ir_measures.nDCG @ 10,
        "p@10": ir_measures.P @ 10,
        "recall": ir_measures.R @ 1000,
    }
    assert list(found) == list(systems.SYSTEMS)
    for name, values in found.items():
        expected = ir_measures.calc_aggregate(
            measures.values(), qrels, ir_measures.read_trec_run(str(tmp_path / f"{name}.run"))
        )
        assert [values[key] for key in measures] == pytest.approx([expected[each] for each in measures.values()])
        assert f"{values['map']:.4f}" in result.stdout


def test_what_is_empty_or_unmatched_is_counted_and_reported(caplog):
    qrels = {"q1": {"d1": 1, "gone": 1}, "q2": {"d1": 1}, "q9": {"d1": 1}}
    collection = Collection("c", {"d1": "talo", "d2": " ?"}, {"q1": "talo", "q2": "", "q3": "talo"}, qrels)
    found = compare(collection, ["words"]).to_dict()
    assert found["systems"]["words"]["per_query"]["map"] == {"q1": 0.5, "q2": 0}
    for key in [
        "empty_documents",
        "empty_queries",
        "unjudged_queries",
        "unknown_judged_queries",
        "unknown_judged_documents",
    ]:
        assert found[key] == 1
        assert f"1 {key.replace('_', ' ').replace('queries', 'query').removesuffix('s')} (" in caplog.text


def test_judgments_that_match_nothing_are_refused():
    with pytest.raises(InputError, match="same ids"):
        compare(Collection("c", {"d1": "talo"}, {"q1": "talo"}, {"q1": {"1": 1}}), ["words"])


def test_a_model_is_trained_once_and_on_documents_alone(monkeypatch):
    seen = []
    fit = fitting.fit
    monkeypatch.setattr(fitting, "fit", lambda data, *rest: seen.append(data) or fit(data, *rest))
    compare(SAMPLE, [System(f"drop{n}", terms="morphs", engine="baseline", drop_affixes=n) for n in (0, 3)])
    assert len(seen) == 1
    assert "kirjastossa" in seen[0].corpus.to_dict()
    assert "kirjaston" not in seen[0].corpus.to_dict()  # which only a query holds


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--system wrods", "Did you mean 'words'"),
        ("--system snowball", "needs --language"),
        ("--system snowball --language sw", "no stemmer"),
        ("--system words --system words", "its own name"),
        ("--system words --ranker tfidf", "Unknown ranker"),
        ("--system morphs --model missing", "does not exist"),
    ],
)
def test_mistakes(arguments, message):
    assert message in refused("ir", SAMPLE, *arguments.split())


@pytest.mark.slow
def test_demo():
    output = cli("demo").stdout
    assert "Taloissamme" in output and "model-written" in output and "snowball" in output


@needs_data
def test_vaswani_from_its_trec_files():
    found = compare(DATA / "native" / "vaswani", ["words", "snowball", "prefix5", "4grams", "morphs"], language="en")
    *baselines, morphs = [values["map"] for values in found.to_dict()["systems"].values()]
    assert baselines == pytest.approx([0.211, 0.281, 0.259, 0.259], abs=0.002)
    assert morphs > baselines[0]


@needs_data
@pytest.mark.parametrize("name", ["tydiqa-fi", "mlqa-de"])
def test_stem_is_level_with_snowball_and_hybrid_beats_grams(name):
    found = compare(DATA / "retrieval" / name, ["snowball", "stem", "4grams", "hybrid"], language=name[-2:])
    snowball, stem, grams, hybrid = (values["map"] for values in found.to_dict()["systems"].values())
    assert stem > snowball - 0.015 and hybrid > grams
