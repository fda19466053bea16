import pytest

from ir_eval import Collection, System, compare

DOCUMENTS = {"a": "Title. cats chase  mice", "b": "cats chase birds", "c": "cats sleep"}
ARGUMENTS = Collection("arguments", DOCUMENTS, {"a": "cats chase mice"}, {"a": {"b": 1}})


@pytest.mark.parametrize(("ignored", "expected", "ranked"), [(False, 0.5, ["a", "b"]), (True, 1, ["b", "c"])])
def test_the_rule_holds_for_our_runs_and_outside_ones(ignored, expected, ranked, tmp_path, caplog):
    (tmp_path / "x.run").write_text("a Q0 a 1 3 x\na Q0 b 2 2 x\na Q0 c 3 1 x\n")
    systems = ["words", System("x", run=tmp_path / "x.run")]
    results = compare(ARGUMENTS, systems, depth=2, measures=["RR", "NumRet"], ignore_identical_ids=ignored)
    results.save(tmp_path)
    for found in results.to_dict()["systems"].values():
        assert (found["map"], found["RR"], found["NumRet"]) == (expected, expected, 2)
    assert [line.split()[2] for line in (tmp_path / "words.run").read_text().splitlines()] == ranked
    assert results.to_dict()["identical_queries"] == 1
    assert ("same id and text for 1 query" in caplog.text) != ignored


@pytest.mark.parametrize("ignored", [False, True])
def test_ids_that_are_equal_by_chance(ignored, caplog):
    collection = Collection("numbered", {"1": "cats chase mice"}, {"1": "cats"}, {"1": {"1": 1}})
    found = compare(collection, ["words"], ignore_identical_ids=ignored).to_dict()["systems"]["words"]
    assert (found["map"], found["queries_without_results"]) == ((0, 1) if ignored else (1, 0))
    assert "finds itself" not in caplog.text
    assert ("drops a relevant document for 1 query" in caplog.text) == ignored
