"""Overrides, stop words and annotations as they reach a lemma's forms and the compounds that hold it."""

import functools
import json
import pickle

import pytest

import morphseg
from ir_eval import Collection, System, compare
from morphseg import Analyzer, InputError
from morphseg.api.analyzer import maker_of
from morphseg.model import core_of
from morphseg_lucene import tables
from support import FIXTURES, cli, toy_counts

FORMAT_2 = FIXTURES.with_name("format-2") / "baseline.morphseg"
DRUCKER = {"Drucker": "drucker"}
# As a stemmer might have learned them: `Drucker` is taken for a form of `Druck`.
LEMMAS = dict.fromkeys(["drucker", "druckern", "drucks"], "druck") | {"treiber": "treiber"}


@functools.cache
def bare():
    return morphseg.train("wordfreq:de:60000", engine="parama", lemmas=LEMMAS)


def terms(model, text, scheme="parts", **options):
    """Return the terms, once documents, queries and the way around the kernel are seen to agree."""
    analyzer = Analyzer(model, scheme, **options)
    found, recipe = analyzer.terms(text), maker_of(analyzer).recipe
    assert found == [term for pairs in recipe.weighted_terms(recipe.spelling.split(text)) for term, _ in pairs]
    assert list(analyzer.query(text)) == list(dict.fromkeys(found))
    return found


def marked(model, text, **options):
    """Return the stems and the parts that `hybrid` has."""
    return [term for term in terms(model, text, "hybrid", **options) if term[:2] in ("s_", "p_")]


def test_a_form_that_leaves_its_family_takes_its_own_forms_and_compounds_along():
    text = "Drucker Druckern Druckers Druck Drucks"
    assert terms(bare(), text, "stem") == ["druck"] * 5
    assert terms(bare(), text, "stem", overrides=DRUCKER) == ["drucker"] * 3 + ["druck"] * 2
    assert terms(bare(), "Druckern", overrides=DRUCKER) == ["drucker"]
    assert terms(bare(), "Druck", overrides=DRUCKER) == terms(bare(), "Druck")
    assert terms(bare(), "Druckertreiber", overrides=DRUCKER)[1:] == ["drucker", "treiber"]
    assert marked(bare(), "Druckertreiber", overrides=DRUCKER)[1:] == ["p_drucker", "p_treiber"]


def test_a_lemma_takes_all_its_forms_and_compounds_along():
    options = {"overrides": {"Haus": "Gebäude"}}
    assert terms("de", "Haus Häusern Gebäuden", "stem", **options) == ["gebäude"] * 3
    assert terms("de", "Haustüren", **options) == ["haustür", "gebäude", "tür"]
    assert marked("de", "Häusern Haustür", **options) == ["s_gebäude", "p_gebäude", "s_haustür", "p_gebäude", "p_tür"]


def test_a_homograph_takes_only_the_forms_of_its_noun():
    assert terms("de", "Sucht Süchte suchte", "stem", overrides={"Sucht": "Sucht"}) == ["sucht", "sucht", "suchen"]


def test_a_renamed_family_has_no_trace_of_its_old_name(model):
    assert terms(model, "talosta", overrides={"koti": "talossa"}) == ["talossa", "talossa_"]


def test_a_target_meets_its_word_though_its_lemma_is_overridden(model):
    assert terms(model, "koti talossa talo", "stem", overrides={"koti": "talossa", "talo": "x"}) == ["talossa"] * 2 + [
        "x"
    ]


def test_an_unknown_word_is_protected_in_its_forms(model):
    assert terms(model, "zumpalle zumpallekin", "stem", overrides={"zumpalle": "zumpalle"}) == ["zumpalle"] * 2


def test_a_word_sent_to_itself_stays_whole_in_its_forms():
    options = {"overrides": {"Haustür": "Haustür"}}
    assert terms("de", "Haustür Haustüren", **options) == ["haustür"] * 2
    assert marked("de", "Haustüren", **options) == ["s_haustür", "p_haustür"]


def test_an_overridden_word_stays_whole_inside_a_longer_compound():
    word = "Haustürkartoffel"
    model = morphseg.train("wordfreq:de:3000", engine="baseline", annotations={word: ["Haus", "tür", "kartoffel"]})
    stem, *members = terms(model, word)
    assert members[:2] == ["haus", "tür"]
    assert terms(model, word, overrides={"Haustür": "Haustür"}) == [stem, "haustür", members[2]]


def test_members_can_be_named(tmp_path):
    options = {"overrides": {"Brombeere": "Dornen  Beeren"}}
    assert terms("de", "Brombeeren", **options) == ["brombeere", "dorn", "beere"]
    assert terms("de", "Brombeeren", "stem", **options) == ["brombeere"]
    assert marked("de", "Brombeeren", **options) == ["s_brombeere", "p_dorn", "p_beere"]
    assert terms("de", "Brombeere", overrides={"Brombeere": "Dorn Beere", "Beere": "Frucht"})[1:] == ["dorn", "frucht"]
    for line in ["Brombeere\tDorn Beere", "Brombeere => Dorn Beere", "Brombeere,Dorn Beere"]:
        (tmp_path / "o").write_text(line)
        done = cli("terms", "de", "--terms", "parts", "--overrides", tmp_path / "o", input="Brombeeren")
        assert done.stdout == "brombeere dorn beere\n"


def test_named_members_are_the_morphs(model):
    assert terms(model, "koti", "morphs", overrides={"koti": "talo auto"}) == ["talo", "auto"]


def test_members_must_be_words(model):
    with pytest.raises(InputError, match="cannot be the members of"):
        Analyzer(model, "parts", overrides={"koti": "talo + auto"})


@pytest.mark.parametrize(
    ("stoplist", "expected"), [(["Haus"], ["haustür", "tür"]), (["haus", "tür"], ["haustür", "haustür_"])]
)
def test_a_stop_word_is_no_member(stoplist, expected):
    assert terms("de", "Haustüren", stoplist=stoplist) == expected
    assert terms("de", "Haustüren", stoplist=stoplist, overrides={"Haustür": "Haus Tür"}) == expected
    assert marked("de", "Haustüren", stoplist=stoplist) == ["s_haustür", f"p_{expected[1].rstrip('_')}"]


def test_a_pickle_keeps_all_of_it():
    overrides = DRUCKER | {"Brombeere": "Dorn Beere"}
    analyzer = Analyzer(bare(), "parts", overrides=overrides, stoplist=["treiber"])
    text = "Druckers Druckertreiber Brombeere"
    assert pickle.loads(pickle.dumps(analyzer)).terms(text) == analyzer.terms(text)
    assert {"drucker", "dorn"} <= set(analyzer.terms(text)) and "treiber" not in analyzer.terms(text)


@pytest.mark.parametrize("scheme", ["stem", "parts"])
def test_an_exports_tables_have_the_same_terms(scheme):
    overrides = DRUCKER | {"Haus": "Gebäude", "Freitag": "Freitag", "Brombeere": "Dorn Beere"}
    analyzer, lexicon = Analyzer(bare(), scheme, overrides=overrides, stoplist=["zeit"]), core_of(bare()).lexicon
    entries = tables.entry_table(maker_of(analyzer).recipe, lexicon)
    table = entries | tables.exception_table(analyzer, lexicon, [], entries)
    assert table["druckers"] == table["druckern"] == ["drucker"]
    assert not [word for word in table if word.isalpha() and word != "zeit" and table[word] != analyzer.terms(word)]


def test_format_2_keeps_to_the_word_itself():
    assert terms(FORMAT_2, "talo talossa", "stem", overrides={"talo": "koti"}) == ["koti", "talo"]
    with pytest.raises(InputError, match="one term without spaces"):
        Analyzer(FORMAT_2, "parts", overrides={"koti": "talo auto"})


def inspected(model, word, tmp_path):
    model.save(tmp_path / "m")
    return json.loads(cli("inspect", tmp_path / "m", "--word", word, "--json").stdout)


def test_an_annotation_teaches_a_split_for_all_forms(tmp_path):
    counts = toy_counts() | {"zumtalo" + ending: 5 for ending in ["", "ssa", "sta", "lle"]}
    assert morphseg.train(counts, engine="baseline").segment("zumtalolle").members == ()
    (tmp_path / "a").write_text("zumtalossa\tzum/STM talo/STM ssa/SUF\n")
    model = morphseg.train(counts, engine="baseline", annotations=tmp_path / "a")
    assert model.segment("zumtalolle").members == ("zum", "talo")
    assert terms(model, "zumtalolle") == ["zumtalo", "zum", "talo"]
    assert inspected(model, "zumtalossa", tmp_path)["from"] == dict.fromkeys(
        ["morphs", "lemma", "members"], "annotation"
    )


def test_annotations_teach_and_forbid_splits_of_a_ready_language(tmp_path):
    assert terms("en", "carpets bookshops") == ["carpet", "carpet_", "bookshop", "book", "shop"]
    annotations = tmp_path / "a"
    annotations.write_text("carpet\tcar/STM pet/STM\nbookshops\tbookshop/STM s/SUF\n")
    model = morphseg.train(["a carpet"], pretrained="en", engine="baseline", annotations=annotations)
    assert terms(model, "carpets bookshop") == ["carpet", "car", "pet", "bookshop", "bookshop_"]
    assert [each.members for each in model.segment_many(["carpets", "bookshop"])] == [("car", "pet"), ()]


def test_an_experiment_obeys_named_members_and_stop_words(model):
    collection = Collection("c", {"d": "koti", "e": "kirja"}, {"q": "talo autossa"}, {"q": {"d": 1}})

    def score(**options):
        system = System("parts", model=model, **options)
        return compare(collection, [system]).to_dict()["systems"]["parts"]["map"]

    overrides = {"koti": "auto koulu"}
    assert [score(), score(overrides=overrides), score(overrides=overrides, stoplist=["auto"])] == [0, 1, 0]
