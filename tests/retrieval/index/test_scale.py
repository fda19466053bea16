import copy
import errno
import gc
import io
import os
import pickle
import subprocess
import sys
import tempfile

import pytest

import morphseg
from ir_eval import Collection, System, compare, load_collection
from ir_eval.collections.stored import StoredTexts, digest_of, size_of
from ir_eval.experiment import capacity
from ir_eval.experiment.outcome import build_index
from ir_eval.index.bm25 import Index
from morphseg.api.analyzer import maker_of
from morphseg.errors import InputError
from morphseg.training import fitting
from support import SAMPLE

TEXTS = {"b": "talo\r\nssa\0", "a": "", "ö": "\ud83d \U0001f600 ä", "long": "x" * 100_000}


def stored(texts):
    found = StoredTexts()
    for id, text in texts.items():
        found.setdefault(id, text)
    return found


@pytest.mark.parametrize("has_pread", [True, False])
def test_texts_come_back_as_they_were(monkeypatch, has_pread):
    if not has_pread:
        monkeypatch.delattr(os, "pread", raising=False)
    texts = stored(TEXTS)
    assert texts.setdefault("b", "other") == TEXTS["b"]
    texts.setdefault("last", "after a read")
    assert list(texts.items()) == [*TEXTS.items(), ("last", "after a read")]
    assert "c" not in texts and texts.get("c") is None


def test_digest_and_size_are_the_same_on_disk():
    assert (digest_of(stored(TEXTS)), size_of(stored(TEXTS))) == (digest_of(TEXTS), size_of(TEXTS))
    assert digest_of({"ab": "c"}) != digest_of({"a": "bc"})


def test_a_collection_on_disk_equals_one_in_memory_and_so_do_its_copies():
    plain, on_disk = load_collection(SAMPLE), load_collection(SAMPLE, on_disk=True)
    assert (type(plain.documents), type(on_disk.documents)) == (dict, StoredTexts)
    assert plain == on_disk == pickle.loads(pickle.dumps(on_disk)) == copy.deepcopy(on_disk)


def test_only_different_texts_may_not_share_an_id(tmp_path):
    path = tmp_path / "corpus.jsonl"
    files = {"topics": SAMPLE / "queries.jsonl", "qrels": SAMPLE / "qrels" / "test.tsv", "on_disk": True}
    path.write_text('{"_id": "1", "text": "talo"}\n' * 2)
    assert len(load_collection(path, **files).documents) == 1
    path.write_text('{"_id": "1", "text": "talo"}\n{"_id": "1", "text": "auto"}\n')
    with pytest.raises(InputError, match="two different documents have the id '1'"):
        load_collection(path, **files)


def test_the_file_goes_with_its_texts():
    texts = stored(TEXTS)
    file = texts._file
    del texts
    gc.collect()
    assert file.closed


def test_compare_keeps_texts_on_disk_and_explains_a_full_one(monkeypatch):
    class Full(io.BytesIO):
        def write(self, data):
            if self.tell() > 100:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data[:7])

    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: Full())
    with pytest.raises(InputError, match=r"No space left on device.*TMPDIR"):
        compare(SAMPLE, ["words"])


def test_the_command_keeps_texts_on_disk():
    pytest.importorskip("resource")
    limited = (
        "import resource, runpy; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));"
        "runpy.run_module('morphseg', run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-B", "-c", limited, "ir", SAMPLE], capture_output=True, text=True)
    assert done.returncode == 2 and "TMPDIR" in done.stderr


@pytest.mark.parametrize("scheme", ["morphs", "stem", "parts", "hybrid"])
def test_the_index_holds_the_analyzers_terms(model, scheme):
    documents = load_collection(SAMPLE).documents | {"empty": "", "blob": "x" * 300}
    analyzer = morphseg.Analyzer(model, scheme, stoplist={"ja"})
    ours = build_index(documents, maker_of(analyzer), "lucene")
    plain = Index([{id: analyzer.terms(text) for id, text in documents.items()}])
    queries = list(map(analyzer.query, documents.values()))
    assert set(ours.vocabulary) == set(plain.vocabulary)
    for found, expected in zip(ours.search(queries), plain.search(queries), strict=True):
        assert [part.tolist() for part in found] == [part.tolist() for part in expected]


def test_an_engine_is_trained_only_for_morphs_and_changes_no_result(monkeypatch):
    trained, fit = [], fitting.fit
    monkeypatch.setattr(fitting, "fit", lambda *given: trained.append(given) or fit(*given))
    names = ["stem", "parts", "hybrid", "morphs"]
    systems = [System(name, engine="baseline") for name in names]
    compare(SAMPLE, systems[:-1])
    assert not trained
    deferred = compare(SAMPLE, systems).to_dict()["systems"]
    assert len(trained) == 1
    model = morphseg.train(SAMPLE, engine="baseline")
    given = compare(SAMPLE, [System(name, model=model) for name in names]).to_dict()["systems"]
    assert [deferred[name]["per_query"] for name in names] == [given[name]["per_query"] for name in names]


def test_a_large_collection_points_to_pisa(monkeypatch, caplog):
    collection = Collection("c", {"1": "talo " * 1000}, {"1": "talo"}, {"1": {"1": 1}})
    monkeypatch.setenv("MORPHSEG_MEMORY_GB", "0.00003")
    compare(collection, ["words"])
    assert "PISA" not in caplog.text
    with pytest.raises(InputError, match=r"PISA.*MORPHSEG_MEMORY_GB=1\b"):
        compare(collection, ["words", "4grams"])
    monkeypatch.setenv("MORPHSEG_MEMORY_GB", "1")
    monkeypatch.setattr(capacity, "_LARGE", 4000)
    compare(collection, ["4grams"])
    assert "PISA" in caplog.text
    monkeypatch.setenv("MORPHSEG_MEMORY_GB", "much")
    with pytest.raises(InputError, match="number of gigabytes"):
        compare(collection, ["words"])
