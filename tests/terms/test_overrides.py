import json
import pickle

import pytest

import morphseg
from morphseg import Analyzer, InputError
from morphseg.readers.overrides import read_overrides
from morphseg.text.spelling import Spelling
from support import FIXTURES, SAMPLE, cli, refused

ENGLISH = Spelling.of("en")


def written(path, text):
    path.write_text(text, "utf-8")
    return path


def stems(model, text, **overrides):
    return Analyzer(model, "stem", overrides=overrides).terms(text)


def test_protecting_moves_only_that_word(model):
    assert stems(model, "TALOSSA talosta", Talossa="talossa") == ["talossa", "talo"]


def test_a_redirect_meets_the_family_of_its_target(model):
    assert stems(model, "koti talossa talosta autolle", koti="Talossa") == ["talossa"] * 3 + ["auto"]
    assert stems(model, "koti talossa talo", koti="talossa", talossa="x") == ["talossa", "x", "talo"]


def test_two_targets_in_one_family_each_meet_their_word(model):
    found = stems(model, "koti talo maja talossa talosta", koti="talo", maja="talossa")
    assert found == ["talo", "talo", "talossa", "talossa", "talo"]


def test_the_other_schemes(model):
    overrides = {"autolle": "talossa"}
    assert Analyzer(model, overrides=overrides).terms("autolle talossa autossa") == ["talossa"] * 2 + ["auto", "ssa"]
    plain, changed = (Analyzer(model, "hybrid", overrides=each).terms("autolle") for each in (None, overrides))
    assert changed == [*plain[:-2], "s_talossa", "p_talossa"]


@pytest.mark.parametrize("scheme", ["stem", "morphs"])
@pytest.mark.parametrize("word", ["news", "News’s"])
def test_the_host_decides(scheme, word):
    model = morphseg.train({"new": 5, "news": 3}, engine="baseline", language="en")
    assert Analyzer(model, scheme, overrides={word: "press"}).terms("news news's") == ["press"] * 2


def test_format_1_and_pickling_without_the_file(tmp_path):
    path = written(tmp_path / "o.txt", "том => книгами")
    analyzer = Analyzer(FIXTURES / "russian.morphseg", "stem", overrides=path, stoplist={"и"})
    path.unlink()
    for each in (analyzer, pickle.loads(pickle.dumps(analyzer))):
        assert each.terms("том и книгами книги") == ["книгами"] * 3


@pytest.mark.parametrize(
    "text",
    [
        "went\tgo\ngone\tgo\nnews",
        "# mine\nWent, gone => Go  # irregular\n\nnews => news",
        'My list\nWord;Term\n"went";"go"\ngone;go;;\nnews;',
        "Stem,Word\ngo,went\ngo,gone\n,news",
        '"went\n","go"\ngone,"\n\ngo"  # a 5" note\nnews',
        "went,go\ngone   go\nnews's,",
    ],
)
def test_the_forms_of_a_file(tmp_path, text):
    assert read_overrides([written(tmp_path / "o", text)], ENGLISH) == {"went": "go", "gone": "go", "news": "news"}


@pytest.mark.parametrize(
    "line", ["a b c", "a =>", "=> a", "a => b => c", "a => b,c", "e-mail\tx", "a\tb c", "OK\tx", "a\tb,c", ",a,b"]
)
def test_a_bad_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match="line 2"):
        read_overrides([written(tmp_path / "o", f"ok\n{line}")], ENGLISH)


@pytest.mark.parametrize("text", ['"went\ngone",go', 'went\t"go\nwalk"', 'went,"go\ngone,go'])
def test_a_cell_that_spans_lines_is_one_cell(tmp_path, text):
    with pytest.raises(InputError, match="line 2"):
        read_overrides([written(tmp_path / "o", f"ok\n{text}")], ENGLISH)


@pytest.mark.parametrize("overrides", [["news"], {"a": None}, {1: "a"}, {"": "a"}, {"a": ""}, {"a": "b", "A": "c"}])
def test_bad_values(model, overrides):
    with pytest.raises(InputError, match="overrides"):
        Analyzer(model, overrides=overrides)


def test_the_command_merges_files_and_keeps_them(model_path, tmp_path):
    first, second = written(tmp_path / "a", "koti talo"), written(tmp_path / "b", "autolle")
    command = ["terms", model_path, "--overrides", first, "--overrides", second]
    assert cli(*command, input="koti autolle").stdout == "talo autolle\n"
    assert "also an input" in refused(*command, "-o", second, input="koti")
    written(second, "koti auto")
    assert f"{first}, line 1" in refused(*command, input="koti")


def test_lucene_tables_list_unseen_words(model_path, tmp_path):
    command = ["export", "elasticsearch", model_path, "-o", tmp_path, "--overrides"]
    cli(*command, written(tmp_path / "o", "koti talossa"))
    table = tmp_path / "morphseg-stems.txt"
    assert "talo => \ue000talossa\n" in table.read_text("utf-8")
    assert "koti => \ue000talossa\n" in (tmp_path / "morphseg-exceptions.txt").read_text("utf-8")
    assert "also an input" in refused(*command, written(table, "koti talossa"))


def test_experiments_and_lemur(model_path, tmp_path):
    folder = tmp_path / "c"
    (folder / "qrels").mkdir(parents=True)
    written(folder / "corpus.jsonl", '{"_id": "d", "text": "talossa"}\n{"_id": "e", "text": "auto"}')
    written(folder / "queries.jsonl", '{"_id": "q", "text": "koti"}')
    written(folder / "qrels" / "test.tsv", "query-id\tcorpus-id\tscore\nq\td\t1")
    path = written(tmp_path / "o", "koti talo")

    def scores(*arguments):
        return [each["map"] for each in json.loads(cli("ir", *arguments, "--json").stdout)["systems"].values()]

    shared = [folder, "--model", model_path, "--system", "stem", "--system"]
    assert scores(*shared, "words", "--overrides", path) == [1, 0]
    assert scores(*shared, f"stem,name=b,overrides={path}") == [0, 1]
    for value in ['"o"', '["o"]', '{ koti = "talo" }']:
        plan = f"collection = 'c'\n[[system]]\nterms = 'stem'\nmodel = '{model_path}'\noverrides = {value}"
        assert scores(written(tmp_path / "e.toml", plan)) == [1]
    cli("export", "lemur", folder, "-o", tmp_path, "--model", model_path, "--overrides", path)
    assert "<text>talo</text>" in (tmp_path / "queries.xml").read_text("utf-8")
    assert "no model" in refused("export", "lemur", SAMPLE, "-o", tmp_path, "--system", "words", "--overrides", path)


def test_scikit_learn(model):
    from sklearn import clone

    from morphseg_sklearn import CallableAnalyzer, MorphVectorizer

    vectorizer = clone(MorphVectorizer(model, overrides={"koti": "talo"})).fit(["koti talo"])
    assert list(vectorizer.get_feature_names_out()) == ["talo"]
    assert pickle.loads(pickle.dumps(CallableAnalyzer(model, overrides={"koti": "talo"})))("koti") == ["talo"]
