import math
import random
from collections import Counter

import bm25s
import numpy as np
import pytest

from ir_eval.index import bm25, postings
from ir_eval.index.bm25 import Index
from morphseg.errors import InputError


def scores(index, query, depth=1000):
    documents, values = next(index.search([query], depth))
    return {index.ids[at]: value for at, value in zip(documents, values.tolist())}


@pytest.mark.parametrize(("seed", "k1", "b"), [(0, 1.2, 0.75), (1, 0.9, 0.4), (2, 2, 1), (3, 0.1, 0), (4, 8, 0.75)])
def test_lucene_agrees_with_bm25s(seed, k1, b):
    rng = random.Random(seed)
    documents = {f"d{n}": rng.choices("abcdefghij", range(1, 11), k=rng.randint(1, 20)) for n in range(40)}
    peer = bm25s.BM25(k1=k1, b=b, method="lucene")
    peer.index(list(documents.values()), show_progress=False)
    query = rng.choices("abcdefghij", k=4)
    expected = {id: score for id, score in zip(documents, peer.get_scores(query)) if score}
    batches = [dict(list(documents.items())[:7]), dict(list(documents.items())[7:])]
    assert scores(Index(batches, k1=k1, b=b), Counter(query)) == pytest.approx(expected, rel=1e-5)


def test_okapi_worked_example():
    index = Index([{"1": list("aab"), "2": list("bc"), "3": list("bcdd"), "4": list("eee")}], "okapi")
    # Four documents, of mean length 3. `a` is in one, `c` in two and `b` in three.
    a_in_1 = math.log(3.5 / 1.5) * (2.2 * 2 / (2 + 1.2)) * (8 * 2 / (7 + 2))
    b_in = {
        id: math.log(1.5 / 3.5) * 2.2 / (1 + 1.2 * (0.25 + 0.25 * size)) for id, size in [("1", 3), ("2", 2), ("3", 4)]
    }
    found = scores(index, {"a": 2, "b": 1})
    assert found == pytest.approx({**b_in, "1": a_in_1 + b_in["1"]}, rel=1e-5)
    assert list(found) == ["1", "3", "2"]
    assert scores(index, {"c": 1}) == pytest.approx({"2": 0, "3": 0})


def test_ties_break_by_falling_id_also_at_the_depth():
    index = Index([{id: ["a"] for id in ["d10", "d9", "d2", "D99"]}])
    assert list(scores(index, {"a": 1}, depth=3)) == ["d9", "d2", "d10"]


def test_batches_of_queries_change_nothing(monkeypatch):
    index = Index([{"1": list("ab"), "2": list("bc"), "3": []}])
    queries = [{"a": 1}, {}, {"z": 1}, {"b": 1, "c": 0.5}]
    together = list(index.search(queries))
    monkeypatch.setattr(bm25, "_CELLS", 1)
    np.testing.assert_equal(list(index.search(queries)), together)
    assert [len(found.documents) for found in together] == [1, 0, 0, 2]


@pytest.mark.parametrize(
    "setting", [{"k1": -1}, {"k1": math.inf}, {"k1": "1"}, {"b": 75}, {"b": math.nan}, {"b": True}]
)
def test_senseless_parameters_are_refused(setting):
    with pytest.raises(InputError, match=f"{next(iter(setting))} is a number from 0 to"):
        Index([], **setting)


@pytest.mark.parametrize("ranker", bm25.RANKERS)
@pytest.mark.parametrize(("limit", "size"), [("_BLOCK_DOCUMENTS", 1), ("_BLOCK_DOCUMENTS", 7), ("_BLOCK_TERMS", 20)])
def test_blocks_change_nothing(monkeypatch, ranker, limit, size):
    rng = random.Random(0)
    documents = {f"d{n}": rng.choices("abcdef", k=rng.randint(0, 4)) for n in rng.sample(range(100), 60)}
    queries = [Counter(rng.choices("abcdefz", k=3)) for _ in range(10)]
    whole = Index([documents], ranker)
    monkeypatch.setattr(postings, limit, size)
    split = Index([documents], ranker)
    assert len(whole.blocks) == 1 < len(split.blocks)
    for depth in (1, 9, 100):
        np.testing.assert_equal(list(split.search(queries, depth)), list(whole.search(queries, depth)))


@pytest.mark.parametrize("count", [255, 256, 65_535, 65_536])
def test_no_count_overflows(count):
    index = Index([{"1": ["a"] * count, "2": ["b"]}], k1=1000, b=0)
    assert scores(index, {"a": 1}) == pytest.approx({"1": math.log(2) * count / (count + 1000)}, rel=1e-6)


def test_no_document_number_overflows():
    index = Index([{str(n): ["a"] if n in (0, 65_535, 65_536) else [] for n in range(65_537)}])
    assert list(scores(index, {"a": 1})) == ["65536", "65535", "0"]
