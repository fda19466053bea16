import json

import pytest
from scipy import stats

import morphseg
from morphseg.engines import ENGINES
from morphseg.evaluation.word_pairs import word_pairs
from support import DATA, cli, needs_data, toy_counts, toy_gold, write_gold


@pytest.mark.parametrize("engine", ENGINES)
def test_inspect_any_model(engine, tmp_path):
    options = {"method": "bpe", "vocab_size": 400} if engine == "sentencepiece" else {}
    morphseg.train(toy_counts(), engine=engine, **options).save(tmp_path / "m")
    found = json.loads(cli("inspect", tmp_path / "m", "--json").stdout)
    assert found["engine"] == engine and "ssa" in found["suffixes"]
    assert max(paradigm["support"] for paradigm in found["paradigms"]) > 50
    assert "-ssa" in cli("inspect", tmp_path / "m").stdout
    lines = cli("inspect", tmp_path / "m", "--word", "Koulussa").stdout.splitlines()
    assert lines[:2] == ["Koulu/stem + ssa/suffix", "stem: koulu"] and lines[lines.index("") - 1].startswith("  ")


def test_classes_and_errors(model_path, tmp_path):
    gold = {"talossa": ["talo", "ssa"], "autolle": ["autol", "le"], "kirja": ["kir", "ja"], "talosta": ["talosta"]}
    arguments = ["evaluate", model_path, write_gold(tmp_path / "gold", gold), "--errors"]
    report = json.loads(cli(*arguments, "--json").stdout)
    assert report["classes"] == {"good": 1, "wrong": 1, "failed": 1, "spurious": 1}
    assert [(each["word"], each["class"]) for each in report["errors"]] == [
        ("autolle", "wrong"),
        ("kirja", "failed"),
        ("talosta", "spurious"),
    ]
    assert "autol le" in cli(*arguments).stdout


def test_comparing_two_models(model_path, tmp_path):
    morphseg.train(toy_counts(), engine="baseline", alpha=99).save(tmp_path / "uncut")
    gold = write_gold(tmp_path / "gold", dict(list(toy_gold().items())[1:5]))
    for other, p in [(tmp_path / "uncut", stats.wilcoxon([1] * 4).pvalue), (model_path, 1)]:
        assert (
            json.loads(cli("evaluate", model_path, gold, "--compare", other, "--json").stdout)["comparison"]["p"] == p
        )


def test_word_pairs_by_hand():
    gold = {"cats": [["cat", "+PL"]], "oxen": [["ox", "+PL"]], "cat": [["cat"]], "bus": [["bus"]]}
    predicted = {"cats": [["cat", "s"]], "oxen": [["oxen"]], "cat": [["cat"]], "bus": [["bu", "s"]]}
    # Precision: cats has one right link of two, cat 1 and bus 0. Recall: cats 1/2, cat 1 and oxen 0.
    assert word_pairs(gold, predicted) == pytest.approx((0.5, 0.5, 0.5))
    assert word_pairs(gold, gold).f == 1


@needs_data
def test_every_native_gold_file_reads_as_it_stands(model_path):
    paths = [*(DATA / "native" / "morpho-challenge").iterdir(), DATA / "native" / "ces.word.dev.head.tsv"]
    for path in paths:
        result = cli("evaluate", model_path, path, "--json")
        assert result.exit_code == 0, result.stderr
        assert json.loads(result.stdout)["words"] >= 0.98 * path.read_bytes().count(b"\n")
