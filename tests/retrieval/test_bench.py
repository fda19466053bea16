import csv
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import ir_measures
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ir_eval import Collection, System, compare, load_collection
from ir_eval.experiment.significance import holm
from ir_eval.index import lemur
from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from support import SAMPLE, cli, refused

NASTY = '=cmd|<script>alert("x")</script>&%_{}\\input'


@pytest.fixture(scope="module")
def nasty():
    documents = {NASTY: f"talossa {NASTY}", "d 2": "auto talo", "d3": "koulu"}
    return Collection(
        NASTY, documents, {NASTY: f"talosta {NASTY[-3:]}<b>", "q2": "auto"}, {NASTY: {NASTY: 1}, "q2": {"d 2": 1}}
    )


def test_holm_by_hand():
    assert holm({"a": 0.01, "b": 0.04, "c": 0.03, "d": 0.9}) == pytest.approx(
        {"a": 0.04, "b": 0.09, "c": 0.09, "d": 0.9}
    )


def test_the_paired_test_is_scipys():
    systems = compare(SAMPLE, ["words", "snowball"], language="fi", baseline="snowball").to_dict()["systems"]
    expected = stats.ttest_rel(*(list(found["per_query"]["map"].values()) for found in systems.values())).pvalue
    assert (systems["words"]["p"]["map"], systems["snowball"]["p"]) == (pytest.approx(expected), {})


def test_a_toml_file_equals_the_flags(model_path, tmp_path):
    (tmp_path / "stop.txt").write_text("ja\n")
    (tmp_path / "x.toml").write_text(f"""
        collection = '{SAMPLE}'
        ranker = "okapi"
        [[system]]
        name = "words"
        [[system]]
        name = "flat"
        terms = "morphs"
        engine = "flatcat"
        settings = {{ alpha = 0.5 }}
        drop_affixes = 1
        stoplist = "stop.txt"
        [[system]]
        terms = "stem"
        model = '{model_path}'
    """)
    flat = f"morphs,name=flat,engine=flatcat,alpha=0.5,drop_affixes=1,stoplist={tmp_path / 'stop.txt'}"
    flags = [
        SAMPLE,
        "--ranker",
        "okapi",
        "--system",
        "words",
        "--system",
        flat,
        "--system",
        "stem",
        "--model",
        model_path,
    ]
    first, second = (
        json.loads(cli("ir", *given, "--json").stdout)["systems"] for given in ([tmp_path / "x.toml"], flags)
    )
    assert [(name, found["engine"], found["per_query"]) for name, found in first.items()] == [
        (name, found["engine"], found["per_query"]) for name, found in second.items()
    ]
    assert [found["engine"] for found in first.values()] == [None, "flatcat", "baseline"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("colection = 'x'", "Did you mean 'collection'"),
        ("depth = 'ten'", "depth cannot be"),
        ("seed =", "line 1"),
        ("seed = 1", "names no collection"),
        ("[[system]]\nname = '../x'\nterms = 'words'", "cannot name"),
    ],
)
def test_faults_in_a_toml_file(text, message, tmp_path):
    (tmp_path / "x.toml").write_text(text + "\n\n")
    assert message in refused("ir", tmp_path / "x.toml")


def test_text_stays_text_in_every_output(nasty, model, tmp_path):
    compare(nasty, ["words", System("my_stem", terms="stem", model=model)]).save(tmp_path)
    tags, texts = set(), []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed((tmp_path / "report.html").read_text())
    assert not tags & {"script", "link", "img"}
    assert {NASTY, "talosta", "talo"} <= set(texts) and any("put<b>" in text for text in texts)
    with (tmp_path / "scores.csv").open(newline="") as file:
        assert list(csv.reader(file))[1][:2] == ["words", f"'{NASTY}"]
    latex = (tmp_path / "results.tex").read_text()
    assert r"my\_stem" in latex and r"\&\%\_\{\}\textbackslash{}input" in latex
    assert {len(line.split()) for line in (tmp_path / "words.run").read_text().splitlines()} == {6}


def test_an_outside_run_scores_as_ir_measures_scores_it(tmp_path):
    (tmp_path / "x.run").write_text(
        "q1 Q0 d1 1 2.0 x\nq1 Q0 d9 2 2.0 x\nq1 Q0 d2 3 5 x\nq2 Q0 gone 1 9 x\nq2 Q0 d4 2 -1 x\nq99 Q0 d1 1 1 x\n"
    )
    result = cli("ir", SAMPLE, "--run", tmp_path / "x.run", "--system", "words", "--json", "-o", tmp_path)
    expected = ir_measures.AP.calc_aggregate(
        load_collection(SAMPLE).qrels, ir_measures.read_trec_run(str(tmp_path / "x.run"))
    )
    assert json.loads(result.stdout)["systems"]["x.run"]["map"] == pytest.approx(expected)
    assert "1 query and 1 document are not in the collection" in result.stderr
    assert "line 1" in refused("ir", SAMPLE, "--run", SAMPLE / "queries.jsonl")


@given(st.text("az_ä19ж", min_size=1, max_size=30), st.text("az_ä19ж", min_size=1, max_size=30))
def test_lemur_terms_are_plain_and_distinct(first, second):
    assert re.fullmatch("[a-z0-9]{1,40}", lemur.plain(first))
    assert (lemur.plain(first) == lemur.plain(second)) == (first == second)


def test_an_exported_collection_ranks_as_the_original(tmp_path):
    system = "morphs,engine=baseline,stop_above=4,name=ours"
    cli("export", "lemur", SAMPLE, "-o", tmp_path, "--system", system, "--language", "fi")
    assert ElementTree.parse(tmp_path / "queries.xml").findtext("baseline") == "okapi,k1:1.2,b:0.75,k3:7"
    assert ElementTree.parse(tmp_path / "stopper.xml").findall("stopper/word")
    files = [tmp_path / "documents.trectext", "--topics", tmp_path / "queries.xml", "--qrels", tmp_path / "qrels.txt"]
    exported = json.loads(cli("ir", *files, "--system", "words", "--json").stdout)["systems"]["words"]
    assert (
        exported["per_query"]
        == json.loads(cli("ir", SAMPLE, "--system", system, "--json").stdout)["systems"]["ours"]["per_query"]
    )


def test_lemur_gets_k1_and_b(tmp_path):
    command = ["export", "lemur", SAMPLE, "-o", tmp_path, "--system", "words"]
    cli(*command, "--k1", 0.9, "--b", 0.4)
    assert ElementTree.parse(tmp_path / "queries.xml").findtext("baseline") == "okapi,k1:0.9,b:0.4,k3:7"
    assert "from 0 to 1" in refused(*command, "--b", 4)


def test_odd_ids_survive_the_trip_through_lemur(nasty, model, tmp_path):
    lemur.export(nasty, maker_of(Analyzer(model, "hybrid")), tmp_path)
    queries = ElementTree.parse(tmp_path / "queries.xml")
    assert queries.find("baseline") is None and queries.findtext("query/text").startswith("#weight( ")
    docno = re.search("<DOCNO>([^<]*)</DOCNO>", (tmp_path / "documents.trectext").read_text())[1]
    (tmp_path / "run").write_text(f"{queries.findtext('query/number')} {docno} 1.5\n")
    assert compare(nasty, [System("back", run=tmp_path / "run")]).to_dict()["systems"]["back"]["map"] == 0.5


def test_no_input_is_overwritten_and_outputs_do_not_become_inputs(tmp_path):
    (tmp_path / "docs.tsv").write_text("d1\ttalo\nd2\ttalo auto\n")
    (tmp_path / "queries.xml").write_text(
        "<parameters><query><number>051</number><text>talo</text></query></parameters>"
    )
    (tmp_path / "qrels.txt").write_text("51 0 d1 1\n")
    for _ in range(2):
        assert cli("ir", tmp_path, "--system", "words", "-o", tmp_path).exit_code == 0
    assert (tmp_path / "words.run").read_text().startswith("51 Q0 d1 1 ")
    assert "would be lost" in refused(
        "ir", tmp_path, "--system", "words", "--run", tmp_path / "words.run", "-o", tmp_path
    )
    assert "would be lost" in refused("export", "lemur", tmp_path, "--system", "words", "-o", tmp_path)
    (tmp_path / "ranks.run").write_text("051 d1 1\n051 d2 2\n")
    assert compare(tmp_path, [System("ranks", run=tmp_path / "ranks.run")]).to_dict()["systems"]["ranks"]["map"] == 1


@pytest.mark.parametrize(("keep_marks", "expected"), [(False, 1.0), (True, 0.5)])
def test_baselines_and_models_read_words_by_the_same_rules(keep_marks, expected):
    documents = {"a": "кни\u0301га", "b": "Ankara'ya"}
    collection = Collection("marks", documents, {"1": "книга", "2": "Ankara"}, {"1": {"a": 1}, "2": {"b": 1}})
    systems = ["words", System("stem", engine="baseline")]
    results = compare(collection, systems, keep_marks=keep_marks).to_dict()
    assert [system["map"] for system in results["systems"].values()] == [expected] * 2
