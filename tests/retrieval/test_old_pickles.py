"""Release 1.1 wrote these pickles. It could pickle `Results` only if every system was a run from elsewhere."""

import json
import pickle

import pandas as pd
import pytest

from ir_eval import Collection, System, compare
from support import FIXTURES

FOLDER = FIXTURES.with_name("format-2") / "retrieval"
ANSWERS = json.loads((FOLDER / "answers.json").read_text("utf-8"))


@pytest.fixture(params=["as released", "pickled again"])
def unpickled(request):
    def load(name):
        thing = pickle.loads((FOLDER / f"{name}.pickle").read_bytes())
        return thing if request.param == "as released" else pickle.loads(pickle.dumps(thing))

    return load


def test_a_retriever_scores_as_it_did(unpickled):
    found = unpickled("bm25")(pd.DataFrame({"qid": ["1"], "query_toks": [{"a": 1, "b": 0.5, "c": 2}]}))
    assert dict(zip(found["docno"], found["score"])) == ANSWERS["bm25"]


def test_a_system_keeps_its_options(unpickled):
    assert unpickled("system") == System("mine", terms="morphs", engine="baseline", stoplist=["ja"], drop_affixes=2)


def test_a_collection_can_be_searched(unpickled):
    collection = unpickled("collection")
    assert isinstance(collection, Collection)
    assert collection.queries == {"q1": "talo", "q2": "koulu auto"}
    assert compare(collection, ["words"]).to_dict()["systems"]["words"]["per_query"]["map"]["q2"] == 1


def test_results_keep_their_scores_and_can_be_saved(unpickled, tmp_path):
    unpickled("results").save(tmp_path)
    assert json.loads((tmp_path / "results.json").read_text("utf-8")) == ANSWERS["results"]
