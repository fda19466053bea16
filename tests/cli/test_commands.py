import gzip
import json
import subprocess
import sys

import pytest

import morphseg
from morphseg.model import core_of
from support import SAMPLE, cli, python, refused, toy_gold, write_gold


def test_train_reports_what_it_read(list_path, tmp_path):
    result = cli("train", list_path, "-o", tmp_path / "m", "--engine", "baseline", "--set", "alpha=0.8")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "count first" in result.stderr
    assert morphseg.load(tmp_path / "m").settings["alpha"] == 0.8


def test_train_on_a_collection_reads_no_query(tmp_path):
    cli("train", SAMPLE, "-o", tmp_path / "m", "--engine", "baseline")
    words = core_of(morphseg.load(tmp_path / "m")).vocabulary.to_dict()
    assert "kirjastossa" in words
    assert not {"kirjaston", "_id", "id", "d1"} & set(words)


def test_segment_keeps_lines_and_punctuation(model_path):
    text = "Talossa,  autolle!\n\n# kirjasta\n"
    marked = cli("segment", model_path, "--joiner", "@@ ", input=text).stdout
    assert marked == "Talo@@ ssa,  auto@@ lle!\n\n# kirja@@ sta\n"


def test_segment_words_and_jsonl(model_path):
    assert cli("segment", model_path, "--words", input="Talossa\n").stdout == "Talossa\tTalo ssa\n"
    record = {
        "word": "Talossa",
        "morphs": ["Talo", "ssa"],
        "roles": ["stem", "suffix"],
        "stem": "talo",
        "lemma": "talo",
    }
    assert json.loads(cli("segment", model_path, "--words", "--format", "jsonl", input="Talossa").stdout) == record
    line = json.loads(cli("segment", model_path, "--format", "jsonl", input="Talossa.").stdout)
    assert line == {"text": "Talossa.", "words": [record]}


def test_terms(model_path):
    assert cli("terms", model_path, "--drop-affixes", 3, input="Talossa autolle\n\n").stdout == "talo auto\n\n"
    assert cli("terms", model_path, "--query", input="talo talossa").stdout == "talo^2 ssa^1\n"


def test_json_lines_keep_their_other_fields(model_path, tmp_path):
    (tmp_path / "in.gz").write_bytes(gzip.compress(b'{"id": "007", "body": "talossa"}\n'))
    cli("terms", model_path, tmp_path / "in.gz", "--field", "body", "-o", tmp_path / "out.gz")
    record = json.loads(gzip.decompress((tmp_path / "out.gz").read_bytes()))
    assert record == {"id": "007", "body": "talossa", "terms": ["talo", "ssa"]}
    assert "line 1: no field 'text'" in refused("terms", model_path, tmp_path / "in.gz", "--field", "text")


def test_evaluate(model_path, tmp_path):
    gold = write_gold(tmp_path / "gold", {"talossa": ["talo", "ssa"], "autolle": ["au", "to", "lle"]})
    scores = json.loads(cli("evaluate", model_path, gold, "--json").stdout)
    assert (scores["bpr"]["precision"], scores["bpr"]["recall"]) == (1, 0.75)
    assert "0.750" in cli("evaluate", model_path, gold).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train missing.txt -o out", "missing.txt does not exist"),
        ("train empty -o out", "empty holds no words"),
        ("train MODEL -o out --annotations MODEL", "zip archive"),
        ("train gold -o out", "--annotations"),
        ("train words.txt -o words.txt", "would be lost"),
        ("train words.txt -o nowhere/out", "no folder"),
        ("train words.txt -o out --engine baselin", "Did you mean 'baseline'"),
        ("train words.txt -o out --engine baseline --set alpha=much", "takes a number"),
        ("train words.txt -o out --engine baseline --set alpha=nan", "takes a number from"),
        ("train words.txt -o out --set alpha", "KEY=VALUE"),
        ("train words.txt -o out --annotations bad", "bad, line 2"),
        ("train words.txt -o out --encoding klingon", "Unknown encoding"),
        ("train wordfreq:xx -o out", "wordfreq language"),
        ("train words.txt -o out --colour", "No such option"),
        ("segment words.txt", "not a morphseg model"),
        ("segment MODEL out -o out", "would be lost"),
        ("export wordlist out -o out", "would be lost"),
        ("segment cut", "damaged model"),
        ("segment MODEL .", "is a folder"),
        ("evaluate MODEL words.txt", "holds no annotations"),
        ("evaluate MODEL empty", "no annotated word"),
        ("ir words.txt", "not a collection"),
    ],
)
def test_a_mistake_gets_one_message_and_spares_the_output(arguments, message, model_path, list_path, monkeypatch):
    folder = list_path.parent
    monkeypatch.chdir(folder)
    write_gold(folder / "gold", toy_gold())
    contents = {
        "empty": b"",
        "bad": b"talo\ttalo\ntalossa\ttalo sa\n",
        "cut": model_path.read_bytes()[:-99],
        "out": b"old",
    }
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    assert message in refused(*(model_path if word == "MODEL" else word for word in arguments.split()))
    assert (folder / "out").read_bytes() == b"old"


def test_help_loads_no_heavy_library():
    done = python("-X", "importtime", "-m", "morphseg", "--help")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "train" in done.stdout and "numpy" in loaded
    assert not loaded & {"spacy", "sklearn", "pandas", "pyterrier", "scipy", "matplotlib", "pyspark"}


@pytest.mark.parametrize("command", ["terms", "segment"])
def test_a_closed_pipe_is_no_error(command, model_path, tmp_path):
    (tmp_path / "text").write_text("talossa autolle\n" * 100_000)
    arguments = [sys.executable, "-m", "morphseg", command, model_path, tmp_path / "text"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"talo ssa auto lle\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_too_few_words_are_warned_of(list_path, tmp_path):
    flags = ["-o", tmp_path / "model", "--engine", "baseline"]
    assert "only 300 distinct words" in cli("train", "wordfreq:en:300", *flags).stderr
    assert "Expect poor" not in cli("train", list_path, *flags).stderr
    assert "Expect poor" in cli("ir", SAMPLE, "--system", "stem", "-o", tmp_path / "out").stderr


def test_a_wordfreq_list_names_the_language_wherever_it_stands(list_path, tmp_path):
    cli("train", list_path, "wordfreq:tr:100", "-o", tmp_path / "model", "--engine", "baseline")
    assert morphseg.load(tmp_path / "model").language == "tr"
