import functools
import json
import pickle

import pytest
import spacy

import morphseg
from ir_eval import Collection, System, compare
from morphseg import Analyzer, InputError
from morphseg.languages.recipe import dictionary_entries
from morphseg.model import core_of
from morphseg_sklearn import MorphVectorizer
from support import ROOT, cli, refused, toy_counts

SAMPLE = ROOT / "ir_eval" / "sample"
TEXT = ["the zorbing teams zorbed all day, and cats chased mice"]


def stems(model, text):
    return Analyzer(model, "stem").terms(text)


def lemmas(model, text):
    return [model.segment(word).lemma for word in text.split()]


def added(source=TEXT, pretrained="en", **options):
    return morphseg.train(source, pretrained=pretrained, engine="baseline", **options)


def changed(model, words):
    ready = core_of(morphseg.load(model.language)).lexicon
    return {
        word for word, old, new in zip(words, ready.stems(words), core_of(model).lexicon.stems(words)) if old != new
    }


@functools.cache
def ready_words(code):
    return list(core_of(morphseg.load(code)).lexicon.entries)


@pytest.mark.slow
def test_known_words_keep_the_ready_answers():
    model = added("wordfreq:de:3000")
    ready = core_of(morphseg.load("en"))
    forms = [form for form, _ in dictionary_entries("en") if form.isalpha() and form.islower()]
    assert not changed(model, [*ready_words("en"), *filter(ready.lexicon.knows, forms)])
    assert (model.language, core_of(model).sources, core_of(model).ready) == ("en", ready.sources, None)


def test_a_listed_lemma_outranks_the_dictionary_and_moves_only_its_form():
    model = added(lemmas={"mice": "Mickey", "buildings": "building"})
    assert lemmas(model, "mice Mickey mouse buildings building built") == [
        *["Mickey", "Mickey", "mouse"],
        *["building", "building", "build"],
    ]
    assert changed(model, ready_words("en")) <= {"mice", "buildings", "building"}


def test_inspect_credits_the_ready_models_sources_with_their_terms(tmp_path):
    added().save(tmp_path / "model")
    shown = cli("inspect", tmp_path / "model").stdout
    assert all(each in shown for each in ["Simplemma", "Open Database License", "wordfreq", "CC BY-SA 4.0"])


def test_the_forms_of_a_lemma_that_is_listed_as_a_form_follow_it():
    assert stems(added(lemmas={"colour": "color"}), "colour colours color") == ["color"] * 3


def test_annotations_outrank_the_dictionary_but_leave_irregular_forms():
    annotations = {"cats": ["cats"], "went": ["went"], "go": ["go"], "painter": "paint er", "zorbed": "zorb ed"}
    model = added(annotations=annotations)
    assert stems(model, "cats cat went goes painters zorbed") == ["cats", "cat", "go", "go", "paint", "zorb"]


@pytest.mark.slow
def test_lemmas_need_no_other_input_and_the_default_engine_has_the_ready_words(tmp_path):
    (tmp_path / "lemmas").write_text("form\tlemma\nmice\tMickey\n")
    assert cli("train", "--pretrained", "english", "--lemmas", tmp_path / "lemmas", "-o", tmp_path / "m").exit_code == 0
    model = morphseg.load(tmp_path / "m")
    assert lemmas(model, "mice went") == ["Mickey", "go"]
    assert [morph.text for morph in model.segment("walked").morphs] == ["walk", "ed"]


def test_a_published_engine_cuts_as_without_pretrained():
    words = [*toy_counts(), "walked", "talostakin"]
    alone = morphseg.train(toy_counts(), engine="baseline", language="en")
    assert added(toy_counts()).segment_many(words) == alone.segment_many(words)
    with pytest.raises(InputError, match="learns from your words alone"):
        added([], lemmas={"mice": "rat"})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"language": "de"}, "is for en, not de"),
        ({"keep_marks": True}, "takes no keep_marks"),
        ({"word_characters": ":"}, "takes no word_characters"),
        ({"pretrained": True}, "a language's code"),
        ({"pretrained": "zz"}, "zz"),
    ],
)
def test_conflicting_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        added(**options)


def test_retraining_keeps_the_dictionary_and_what_the_user_gave(tmp_path):
    added(lemmas={"mice": "Mickey"}, annotations={"went": ["went"], "cats": ["cats"]}).save(tmp_path / "old")
    for options in ({}, {"pretrained": "en"}):
        model = morphseg.train(tmp_path / "old", engine="baseline", lemmas={"geese": "Gans"}, **options)
        assert lemmas(model, "mice geese went cats children") == ["Mickey", "Gans", "go", "cats", "child"]
        assert core_of(model).sources == core_of(morphseg.load("en")).sources
    assert "is for en" in refused("train", tmp_path / "old", "--language", "de", "-o", tmp_path / "new")


@pytest.mark.slow
def test_a_saved_ready_model_can_be_retrained(tmp_path):
    morphseg.load("en").save(tmp_path / "ready")
    assert lemmas(morphseg.train(tmp_path / "ready", engine="baseline"), "went children") == ["go", "child"]


@pytest.mark.slow
def test_a_language_without_a_dictionary():
    model = added(["sách và vở"], "vi", lemmas={"vở": "Sách"})
    assert lemmas(model, "vở") == ["Sách"]
    assert {word for word in changed(model, ready_words("vi")) if stems(model, word) != ["sách"]} == set()


@pytest.mark.slow
def test_german_capitals_and_spelled_out_umlauts():
    assert lemmas(morphseg.load("de"), "Haeuser ueber Feuer Poet") == ["Haus", "über", "Feuer", "Poet"]
    model = added(["ein Text"], "de", lemmas={"Griffe": "Griff", "Häuser": "Gebäude", "Essens": "Essen"})
    assert lemmas(model, "Griffe griff Häuser Haeuser Häusern") == ["Griff", "greifen", "Gebäude", "Gebäude", "Haus"]
    assert lemmas(model, "Essens Essen essen isst") == ["Essen", "Essen", "essen", "essen"]


def test_a_lemma_is_spelled_as_given_without_a_dictionary(tmp_path):
    given = {"Häuser": "Haus", "Straßen": "Straße", "isst": "essen", "Essens": "Essen"}
    morphseg.train(toy_counts(), engine="baseline", language="de", lemmas=given).save(tmp_path / "old")
    for model in (morphseg.load(tmp_path / "old"), morphseg.train(tmp_path / "old", engine="baseline")):
        assert lemmas(model, " ".join(given)) == lemmas(model, " ".join(given.values())) == list(given.values())
        assert lemmas(model, "Talossa") == ["talo"]


def test_training_with_only_a_language_mentions_pretrained(list_path, tmp_path):
    def mentions(*options):
        result = cli("train", list_path, "--engine", "baseline", "-o", tmp_path / "model", *options)
        assert result.exit_code == 0
        return result.stderr.count("--pretrained")

    assert mentions("--language", "en") == 1
    assert mentions() == mentions("--language", "zu") == mentions("--language", "en", "--pretrained", "en") == 0


@pytest.mark.slow
def test_tune_and_an_imported_model_add_to_the_ready_one(list_path, tmp_path):
    (tmp_path / "gold").write_text("talossa\ttalo ssa\n")
    (tmp_path / "saved").write_text("3 talo + ssa\n2 talo\n")
    tune = ["tune", list_path, "--engine", "baseline", "--gold", tmp_path / "gold", "--try", "alpha=1", "--jobs", 1]
    for command in (tune, ["train", "--from", tmp_path / "saved"]):
        assert cli(*command, "--pretrained", "en", "-o", tmp_path / "model").exit_code == 0
        assert stems(morphseg.load(tmp_path / "model"), "went") == ["go"]


def test_a_system_sets_the_language_and_finds_irregular_forms():
    collection = Collection("pets", {"1": "three mice", "2": "a dog"}, {"q": "mouse"}, {"q": {"1": 1}})
    systems = [System("stem"), System("ready", terms="stem", pretrained="english")]
    results = compare(collection, systems).to_dict()
    assert (results["language"], results["systems"]["ready"]["pretrained"]) == ("en", "en")
    assert [each["queries_without_results"] for each in results["systems"].values()] == [1, 0]
    with pytest.raises(InputError, match="is for en, not de"):
        compare(collection, systems, language="de")
    with pytest.raises(InputError, match="uses no model"):
        System("words", pretrained="en")


@pytest.mark.slow
def test_ir_takes_it_as_a_flag_or_from_a_file_and_repeats_it(tmp_path):
    plan = tmp_path / "plan.toml"
    plan.write_text(f'collection = {json.dumps(str(SAMPLE))}\n[[system]]\nterms = "stem"\npretrained = "en"\n')
    for arguments in (
        [SAMPLE, "--system", "words", "--system", "stem", "--pretrained", "en", "-o", tmp_path / "out"],
        [SAMPLE, "--repeat", tmp_path / "out" / "results.json"],
        [plan],
    ):
        assert json.loads(cli("ir", *arguments, "--json").stdout)["systems"]["stem"]["pretrained"] == "en"
    lemur = ["export", "lemur", SAMPLE, "--pretrained", "en", "-o", tmp_path / "lemur", "--system"]
    assert cli(*lemur, "stem").exit_code == 0
    assert "takes no --pretrained" in refused(*lemur, "words")


def test_the_integrations_pass_it_on():
    vectorizer = MorphVectorizer(terms="stem", engine="baseline", pretrained="en").fit(TEXT)
    assert "mouse" in vectorizer.vocabulary_
    nlp = spacy.blank("en")
    nlp.add_pipe("morphseg", config={"set_lemma": True}).initialize(corpus=TEXT, engine="baseline", pretrained="en")
    assert nlp("mice")[0].lemma_ == "mouse"


@pytest.mark.slow
def test_pretrained_needs_no_text_in_spacy_and_a_code_may_be_the_source(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("morphseg.languages.ready._loaded", {})
    monkeypatch.setattr("morphseg.languages.recipe.LIST_SIZE", 3000)
    monkeypatch.setenv("MORPHSEG_CACHE", str(tmp_path / "cache"))
    expected = morphseg.train([], pretrained="ta").to_bytes()
    pipe = spacy.blank("xx").add_pipe("morphseg")
    pipe.initialize(pretrained="ta")
    assert pipe.to_bytes() == morphseg.train("tamil").to_bytes() == expected


def test_a_code_among_the_input_is_pretrained_unless_a_folder_has_that_name(list_path, tmp_path, monkeypatch):
    def trained(*arguments):
        said = cli("train", *arguments, "--engine", "baseline", "-o", "model").stderr
        return "starts from the ready model en" in said, morphseg.load("model").to_bytes()

    monkeypatch.chdir(tmp_path)
    assert trained("english", list_path) == (True, trained(list_path, "--pretrained", "en")[1])
    assert "is for en, not de" in refused("train", "en", "--pretrained", "de", "-o", "model")
    alone = trained(list_path)
    (tmp_path / "en").mkdir()
    list_path.rename(tmp_path / "en" / "words.txt")
    assert trained("en") == alone


@pytest.mark.parametrize("thing", [System("stem"), MorphVectorizer()])
def test_a_pickle_from_before_the_option_has_none(thing):
    del vars(thing)["pretrained"]
    assert pickle.loads(pickle.dumps(thing)).pretrained is None
