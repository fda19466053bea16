"""A code works wherever a model's path does, and what stores terms stores the model."""

import copy
import json
import pickle

import apsw
import pandas as pd
import pytest
import spacy

import morphseg
from ir_eval import System, compare
from morphseg import Analyzer, InputError
from morphseg.languages.table import languages
from morphseg_postgres import tsvector
from morphseg_pyterrier import DocumentTerms, QueryTerms
from morphseg_sklearn import MorphVectorizer
from morphseg_sqlite import register
from ready_processes import SMALL, STEM, UPGRADED, WORD, run
from support import SAMPLE, cli, refused


def test_commands_take_a_code():
    assert cli("terms", "tamil", "--terms", "stem", input=WORD).stdout == f"{STEM}\n"
    assert cli("terms", "ta", "--jobs", 2, input=WORD).stdout.split() == Analyzer("ta").terms(WORD)
    assert cli("segment", "ta", input=WORD).stdout.split() == [
        morph.text for morph in morphseg.load("ta").segment(WORD).morphs
    ]
    assert f" {WORD}\n" in cli("export", "wordlist", "ta").stdout


@pytest.mark.slow
def test_a_code_exports_what_its_saved_model_does(tmp_path):
    def exported(model, folder):
        assert cli("export", "solr", model, "-o", folder).exit_code == 0
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    morphseg.load("ta").save(tmp_path / "saved")
    assert exported("ta", tmp_path / "of-code") == exported(tmp_path / "saved", tmp_path / "of-file") != {}


def test_the_output_may_not_be_the_model(model_path):
    assert "is also an input" in refused("export", "wordlist", model_path, "-o", model_path)


def test_inspect_credits_the_sources(model_path):
    (source,) = json.loads(cli("inspect", "ta", "--json").stdout)["sources"]
    assert (source["name"], source["terms"]) == ("wordfreq", "CC BY-SA 4.0")
    assert "CC BY-SA 4.0" in cli("inspect", "ta").stdout and "CC BY-SA" not in cli("inspect", model_path).stdout


def test_languages_lists_and_builds(tmp_path, monkeypatch):
    def listed(*arguments):
        return json.loads(cli("languages", "--json", *arguments).stdout)

    monkeypatch.setenv("MORPHSEG_CACHE", str(tmp_path))
    monkeypatch.setattr("morphseg.languages.recipe.LIST_SIZE", 3000)
    found = {each["code"]: each for each in listed()}
    assert list(found) == list(languages()) and not list(tmp_path.iterdir())
    assert found["sh"]["dictionary"].startswith("Simplemma") and "hr" in found["sh"]["aliases"]
    assert (found["ta"]["dictionary"], found["et"]["word_list"], found["ta"]["built"]) == (None, None, [])
    assert [each["built"] for each in listed("--build", "tamil", "ta")] == [["lexicon", "engine"]]
    assert "lexicon, engine" in cli("languages", "ta").stdout
    next(tmp_path.glob("*.engine")).unlink()
    assert listed("ta")[0]["built"] == ["lexicon"]
    assert "Name the languages" in refused("languages", "--build")


def test_postgres_takes_a_ready_analyzer():
    assert tsvector(Analyzer("ta", "stem"), WORD) == f"'{STEM}':1"


def test_pyterrier_takes_a_ready_analyzer_and_says_that_a_code_is_none():
    analyzer = Analyzer("ta", "stem")
    assert DocumentTerms(analyzer)(pd.DataFrame([{"docno": "1", "text": WORD}])).toks[0] == {STEM: 1}
    assert QueryTerms(analyzer)(pd.DataFrame([{"qid": "1", "query": WORD}])).query_toks[0] == {STEM: 1}
    for transformer in (DocumentTerms, QueryTerms):
        with pytest.raises(InputError, match="Expected an Analyzer, not 'ta'"):
            transformer("ta")


def test_an_experiment_records_the_ready_model_and_repeats_it(tmp_path):
    assert cli("ir", SAMPLE, "--model", "tamil", "--system", "stem", "-o", tmp_path).exit_code == 0
    facts = json.loads((tmp_path / "results.json").read_text("utf-8"))["systems"]["stem"]["model"]
    assert (facts["ready"], facts["file"], list(facts["sources"])) == ("ta", None, ["wordfreq"])
    assert "the ready model ta" in (tmp_path / "report.html").read_text("utf-8")
    repeated = cli("ir", SAMPLE, "--repeat", tmp_path / "results.json").stderr
    assert "Every query scores as in" in repeated and "differs" not in repeated
    assert compare(SAMPLE, [System("stem", model="ta")]).to_dict()["systems"]["stem"]["model"] == facts
    plan = tmp_path / "plan.toml"
    plan.write_text(f"collection = '{SAMPLE}'\n[[system]]\nterms = 'stem'\nmodel = 'ta'\n", "utf-8")
    assert json.loads(cli("ir", plan, "--json").stdout)["systems"]["stem"]["model"] == facts


def test_a_copy_shares_the_ready_model():
    analyzer = Analyzer("ta", "stem", overrides={"a": "b"})
    for each in (copy.copy(analyzer), copy.deepcopy(analyzer)):
        assert each.model is analyzer.model and each.terms(f"a {WORD}") == ["b", STEM]


@pytest.mark.slow
def test_pickles_and_pipelines_keep_their_model_through_an_upgrade(tmp_path):
    morphs = Analyzer("ta")
    things = [Analyzer("ta", "stem"), morphs, morphseg.Stemmer("ta"), MorphVectorizer("ta", terms="stem").fit([WORD])]
    (tmp_path / "things").write_bytes(pickle.dumps(things))
    nlp = spacy.blank("xx")
    nlp.add_pipe("morphseg", config={"set_lemma": True}).initialize(model="ta")
    nlp.to_disk(tmp_path / "pipeline")
    program = f"""import spacy
stems, morphs, stemmer, vectorizer = pickle.load(open('things', 'rb'))
assert morphs.terms(WORD) == {morphs.terms(WORD)} and vectorizer.transform([WORD]).sum() == 1
print(*stems.terms(WORD), stemmer.stemWord(WORD), spacy.load('pipeline')(WORD)[0].lemma_)"""
    assert run(UPGRADED + program, tmp_path / "cache", cwd=tmp_path) == (f"{STEM} {STEM} {STEM}", "")
    assert not (tmp_path / "cache").exists()


@pytest.mark.slow
def test_a_pickle_of_stems_needs_no_engine_and_can_still_get_its_own(tmp_path):
    assert (
        "engine"
        not in run(SMALL + "pickle.dump(morphseg.Analyzer('ta', 'parts'), open('p', 'wb'))", tmp_path, cwd=tmp_path)[1]
    )
    later, said = run(
        UPGRADED + "print(pickle.load(open('p', 'rb')).model.segment(WORD))", tmp_path / "later", cwd=tmp_path
    )
    assert "lexicon" not in said and later == run("print(morphseg.load('ta').segment(WORD))", tmp_path)[0]


DATABASE = f"""import apsw
from morphseg_sqlite import fts5_query, register
db = apsw.Connection('index.db')
def hits(analyzer):
    db.execute("INSERT INTO docs(docs, rank) VALUES ('integrity-check', 1)")
    return len(list(db.execute('SELECT * FROM docs(?)', [fts5_query(analyzer, {STEM!r})])))
"""
CREATE = (
    "db.execute('CREATE VIRTUAL TABLE docs USING fts5(body, tokenize=morphseg); INSERT INTO docs VALUES (?)', [WORD])\n"
)


@pytest.mark.slow
@pytest.mark.parametrize(
    "given", ["'tamil'", "morphseg.Analyzer('ta', 'parts', stoplist=['a'], stop_above=0.01, overrides={'b': 'அவர்கள்'})"]
)
def test_a_database_keeps_its_ready_model_until_it_is_rebuilt(given, tmp_path):
    def step(release, program):
        return run(release + DATABASE + program, tmp_path / "cache", cwd=tmp_path)

    printed, said = step(SMALL, f"analyzer = register(db, {given})\n{CREATE}print(hits(analyzer))")
    assert printed == "1" and "engine" not in said
    printed, said = step(UPGRADED, f"analyzer = register(db, {given}); print(hits(analyzer), analyzer.terms(WORD)[0])")
    assert printed == f"1 {STEM}" and ("Building" in said) == ("Analyzer" in given)
    assert step(UPGRADED, f"print(hits(register(db, {given}, rebuild=True)))")[0] == "0"
    assert step(SMALL, f"print(hits(register(db, {given})))")[0] == "0"


def test_a_kept_model_stands_only_for_its_own_code_and_options(model, tmp_path):
    db = apsw.Connection(":memory:")
    analyzer = Analyzer("ta", "stem")
    assert register(db, analyzer) is analyzer is register(db, analyzer)
    db.execute("CREATE VIRTUAL TABLE docs USING fts5(body, tokenize=morphseg)")
    for other in ["vi", Analyzer("ta", "parts"), model]:
        with pytest.raises(InputError, match="indexed with another"):
            register(db, other)
    register(db, model, rebuild=True)
    assert not list(db.execute("SELECT name FROM morphseg_models"))
    db.close()


@pytest.mark.slow
def test_a_damaged_kept_model_is_reported_and_rebuilding_mends_it(tmp_path):
    def step(program):
        return run(SMALL + DATABASE + program, tmp_path, cwd=tmp_path)[0]

    step(f"register(db, 'ta')\n{CREATE}db.execute('UPDATE morphseg_models SET model = substr(model, 1, 999)')")
    assert "rebuild=True" in step(
        "try: register(db, 'ta')\nexcept morphseg.InputError as error: print(error)\nregister(db, 'ta', rebuild=True)"
    )
    assert step("print(hits(register(db, 'ta')))") == "1"
