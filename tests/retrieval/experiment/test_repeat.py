import json
import shutil
from pathlib import Path

import pytest

from ir_eval import System, compare, load_collection
from support import SAMPLE, cli, refused

EXPERIMENT = """
collection = "data"
topics = ["topics.txt"]
topic_fields = ["title", "description"]
document_fields = "text"
language = "fi"
keep_marks = true
word_characters = ":"
ranker = "okapi"
k1 = 0.9
b = 0.4
depth = 7
seed = 3
measures = ["RR@5", "map"]
ignore_identical_ids = true
annotation_columns = "w,m"
skip_unaligned = true
baseline = "snowball"
[[system]]
name = "snowball"
stoplist = "spacy"
[[system]]
name = "learned"
terms = "morphs"
engine = "baseline"
settings = { alpha = 0.3 }
annotations = ["gold.csv"]
drop_affixes = 1
stoplist = "stop.txt"
stop_above = 5
overrides = "overrides.txt"
[[system]]
name = "given"
terms = "stem"
model = "given.morphseg"
[[system]]
run = "outside.txt"
"""
GOLD = "note,w,m\nx,kirjastoissa,kirjasto i ssa\ny,talossa,koira lle\n"


def runs(folder):
    return {path.name: path.read_text() for path in Path(folder).glob("*.run")}


def untimed(folder):
    results = json.loads(Path(folder, "results.json").read_text())
    for found in results["systems"].values():
        for key in ["index_seconds", "query_ms", "stoplist_files", "override_files"]:
            found.pop(key, None)
    return results


@pytest.fixture
def work(tmp_path, model_path, monkeypatch):
    folder = tmp_path / "work"
    shutil.copytree(SAMPLE, folder / "data")
    shutil.copy(model_path, folder / "given.morphseg")
    topics = [
        f"<top>\n<num> Number: {id}\n<title> {text}\n<desc> Description:\nkaupungin talo\n</top>\n"
        for id, text in load_collection(SAMPLE).queries.items()
    ]
    files = {"x.toml": EXPERIMENT, "gold.csv": GOLD, "stop.txt": "ja\nkirjaston\n", "topics.txt": "".join(topics)}
    for name, text in (files | {"overrides.txt": "aukioloajat\tauki\n", "outside.txt": "q1 Q0 d1 1 1 x\n"}).items():
        (folder / name).write_text(text, "utf-8")
    monkeypatch.chdir(folder)
    return folder


def test_results_alone_repeat_a_run_byte_for_byte(work):
    assert cli("ir", work / "x.toml", "-o", "first").exit_code == 0
    for name in ["x.toml", "stop.txt", "overrides.txt"]:
        Path(name).unlink()
    again = cli("ir", "data", "--repeat", "first/results.json", "-o", "second")
    assert "Every query scores as in" in again.stderr and "differ" not in again.stderr
    assert runs("first") == runs("second") and len(runs("first")) == 3
    assert untimed("first") == untimed("second")

    with Path("data/corpus.jsonl").open("a") as file:
        file.write('{"_id": "new", "title": "", "text": "kaupungin talo"}\n')
    Path("gold.csv").write_text(GOLD + "z,autossa,auto ssa\n")
    warnings = cli("ir", "data", "--repeat", "first/results.json").stderr
    assert "the documents, the annotations of learned" in warnings and "do not score as in" in warnings


def test_files_elsewhere_are_named_without_their_folders_and_found_by_the_results(work, tmp_path, monkeypatch):
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    cli("ir", work / "x.toml", "-o", "first")
    assert not any(tmp_path.name in path.read_text("utf-8") for path in Path("first").iterdir())
    shutil.move(work / "data", "data")
    assert "needs topics.txt" in refused("ir", "data", "--repeat", "first/results.json")
    shutil.move(work, "first/inputs")
    assert "Every query scores as in" in cli("ir", "data", "--repeat", "first/results.json").stderr


def test_what_python_gave_is_recorded(model, tmp_path):
    systems = [
        System("stem", model=model, stoplist=iter(["kirjaston"]), overrides={"aukioloajat": "auki"}),
        System("morphs", engine="baseline", annotations={"talossa": ["talo", "ssa"]}),
    ]
    compare(load_collection(SAMPLE, document_fields="text"), systems, k1=2, b=1).save(tmp_path / "first")
    assert untimed(tmp_path / "first")["systems"]["stem"]["stoplist"] == ["kirjaston"]
    model.save(tmp_path / "first" / "stem.morphseg")
    again = cli("ir", SAMPLE, "--repeat", tmp_path / "first" / "results.json", "-o", tmp_path / "second")
    assert "differ" not in again.stderr
    assert runs(tmp_path / "first") == runs(tmp_path / "second") != {}


@pytest.mark.parametrize(
    ("flags", "keys", "options"),
    [
        ("--k1 3", "k1 = 3", {"k1": 3}),
        ("--b 0", "b = 0", {"b": 0}),
        (
            "--topic-fields description --topic-fields title",
            "topic_fields = 'desc,title'",
            {"topic_fields": "desc,title"},
        ),
        ("--document-fields title", "document_fields = ['title']", {"document_fields": ["title"]}),
    ],
)
def test_a_flag_a_key_and_an_argument_change_the_run_alike(flags, keys, options, work):
    Path("data/queries.jsonl").unlink()
    shutil.move("topics.txt", "data")
    with Path("data/corpus.jsonl").open("a") as file:
        file.write('{"_id": "new", "title": "kirjasto", "text": "talo"}\n')
    Path("y.toml").write_text(f"collection = 'data'\n{keys}\n[[system]]\nname = '4grams'\n")
    cli("ir", "data", "--system", "4grams", *flags.split(), "-o", "flag")
    cli("ir", "y.toml", "-o", "key")
    compare("data", ["4grams"], **options).save("argument")
    compare("data", ["4grams"]).save("default")
    assert runs("flag") == runs("key") == runs("argument") != runs("default")


@pytest.mark.parametrize("command", [["ir"], ["export", "lemur"]])
def test_the_flags_that_an_annotation_error_advises_exist(command, work):
    arguments = [*command, "data", "--system", "morphs,engine=baseline,annotations=gold.csv", "-o", "out"]
    arguments += ["--annotation-columns", "w,m"]
    assert "--skip-unaligned" in refused(*arguments)
    assert "skipped 1 of 2" in cli(*arguments, "--skip-unaligned").stderr


@pytest.mark.parametrize("text", ["", "[]", '{"collection": "c", "systems": {}}', "\udcff"])
def test_what_records_no_experiment_is_refused(text, tmp_path):
    (tmp_path / "results.json").write_text(text, errors="surrogateescape")
    assert "does not record" in refused("ir", SAMPLE, "--repeat", tmp_path / "results.json")


def test_an_option_of_the_wrong_kind_is_refused(tmp_path):
    (tmp_path / "results.json").write_text(json.dumps(compare(SAMPLE, ["words"]).to_dict() | {"encoding": 5}))
    assert "does not record" in refused("ir", SAMPLE, "--repeat", tmp_path / "results.json")


def test_the_results_that_are_repeated_are_not_replaced(tmp_path):
    cli("ir", SAMPLE, "--system", "words", "-o", tmp_path)
    assert "would be lost" in refused("ir", SAMPLE, "--repeat", tmp_path / "results.json", "-o", tmp_path)
