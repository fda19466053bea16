import functools

import pytest

import morphseg
from ir_eval import Collection, System, compare
from morphseg import Analyzer, InputError
from morphseg.training.compounds.bases import _spells_its_base
from support import FIXTURES, SAMPLE, cli


@functools.cache
def real(language):
    model = morphseg.train(f"wordfreq:{language}:60000", engine="parama")
    return Analyzer(morphseg.Model.from_bytes(model.to_bytes()), "parts")


def test_a_compound_has_its_stem_and_then_its_members():
    assert real("de").terms("Krankenhäuser") == ["krankenhaus", "krank", "haus"]


def test_an_unseen_compound_is_split_too():
    assert {"kartoffel", "maschine"} <= set(real("de").terms("Kartoffelmaschinen"))


def test_a_derived_word_has_its_base_and_a_plain_word_its_stem_twice():
    assert real("en").terms("happiness cars 1984") == ["happiness", "happy", "car", "car_", "1984", "1984_"]


@pytest.mark.parametrize("word", ["carpet", "season", "mother", "corner", "legend", "mandate", "target"])
def test_a_word_that_happens_to_hold_others_stays_whole(word):
    assert real("en").terms(word) == [word, f"{word}_"]


def test_a_member_finds_its_compound_and_the_compound_ranks_higher_for_itself():
    documents = {"compound": "Krankenhäuser", "member": "Häuser", "other": "Autos"}
    queries = {"member": "Haus", "compound": "Krankenhaus"}
    qrels = {"member": {"compound": 1}, "compound": {"compound": 1}}
    system = System("parts", model=real("de").model)
    found = compare(Collection("houses", documents, queries, qrels), [system], language="de").to_dict()
    assert found["systems"]["parts"]["per_query"]["map"] == {"member": 0.5, "compound": 1.0}


def test_an_overridden_word_is_not_split():
    assert Analyzer(real("de").model, "parts", overrides={"Freitag": "Freitag"}).terms("Freitag") == ["freitag"]


@pytest.mark.parametrize("scheme", ["parts", "hybrid"])
def test_the_target_of_an_override_keeps_its_parts(scheme):
    plain, redirecting = (Analyzer(real("de").model, scheme, overrides=each) for each in (None, {"KH": "Krankenhaus"}))
    assert {"haus", "p_haus"} & set(redirecting.terms("Krankenhaus"))
    assert redirecting.query("Krankenhaus") == plain.query("Krankenhaus")


def test_format_1_is_told_how_to_get_parts_and_keeps_its_default_experiment():
    with pytest.raises(InputError, match=r"format 2.*morphseg train"):
        Analyzer(FIXTURES / "tagger.morphseg", "parts")
    result = cli("ir", SAMPLE, "--model", FIXTURES / "tagger.morphseg")
    assert result.exit_code == 0 and "hybrid" in result.stdout and "parts" not in result.stdout


@pytest.mark.parametrize(("word", "stranger"), [("gelen", "eden"), ("bulunan", "olan"), ("deniz", "dedi")])
def test_words_that_share_only_their_endings_are_not_each_others_bases(word, stranger):
    assert stranger not in real("tr").terms(word)


def test_a_base_may_differ_in_its_accents_or_by_an_infix():
    assert _spells_its_base("دفاع", "دفع") and not _spells_its_base("دفاع", "عفد")
    assert real("de").terms("gefährlich") == ["gefährlich", "gefahr"]
