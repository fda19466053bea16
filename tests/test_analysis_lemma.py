"""`Analysis.lemma`, and the analyses that wait for their engine."""

import copy
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import morphseg
from made_up_dictionary import UNSEEN, dictionary_model
from morphseg import Analysis, Model
from morphseg.model import core_of
from support import FIXTURES, cli, toy_model

LEMMAS = {"talossa": "talo", "TALOSSA": "talo", "strassessa": "Straße", "meni": "mennä", "": "", "x" * 900: "x" * 900}
WORDS = [*LEMMAS, *UNSEEN, "Talo'ssa", "Straßessa"]


def waiting(model, made):
    """Return the model without its engine. `made` gets an item when that is made."""
    core = core_of(model)
    return Model(replace(core, make_engine=lambda: made.append(True) or core.engine))


def test_every_way_to_analyse_a_word_gives_its_lemma():
    model = dictionary_model()
    assert [each.lemma for each in model.segment_many(LEMMAS)] == list(LEMMAS.values())
    for word, lemma in LEMMAS.items():
        analyses = [model.segment(word), model.sample(word, seed=0), *(each for each, _ in model.nbest(word))]
        assert {each.lemma for each in analyses} == {lemma}


def test_segmenting_does_not_ask_the_lexicon():
    model = Model(replace(core_of(toy_model()), make_lexicon=pytest.fail))
    assert [each.stem for each in [model.segment("talossa"), *model.segment_many(["Talossa"])]] == ["talo", "talo"]


def test_a_pickle_has_the_lemma_and_not_the_model():
    data = pickle.dumps(dictionary_model().segment("strassessa"))
    assert pickle.loads(data).lemma == pickle.loads(pickle.dumps(pickle.loads(data))).lemma == "Straße"
    assert len(data) < 500


def test_older_models_and_pickles_give_their_stems():
    first, second = (morphseg.load(FIXTURES.with_name(f"format-{n}") / "russian.morphseg") for n in (1, 2))
    words = ["Книгами", "книгами", "Ёлки"]
    assert [each.lemma for each in second.segment_many(words)] == ["книга", "книга", "елка"]
    assert morphseg.Analyzer(second, "stem").terms(" ".join(words)) == ["книга", "книга", "елка"]
    old = [each for path in FIXTURES.parent.glob("*/analyses.pickle") for each in pickle.loads(path.read_bytes())]
    assert old
    assert all(each.lemma == each.stem for each in [*first.segment_many(words), first.segment("Ёлки"), *old])


def test_lemmas_do_not_wait_for_the_engine():
    model = waiting(dictionary_model(), made := [])
    analyses = [*map(model.segment, LEMMAS), *model.segment_many(LEMMAS)]
    assert [(each.word, each.lemma) for each in analyses] == list(LEMMAS.items()) * 2
    with pytest.raises(TypeError):
        model.segment_many(["talo", 1])
    assert not made
    assert analyses[0].stem == "talo" and made == [True]


@pytest.mark.parametrize("engine", ["baseline", "tagger", "parama"])
@pytest.mark.parametrize("analyze", [Model.segment_many, lambda model, words: list(map(model.segment, words))])
def test_a_deferred_analysis_is_like_any_other(engine, analyze):
    def views(each):
        shown = repr(each), each.morphs, each.stem, each.lemma, each.chain, each.probabilities
        return isinstance(each, Analysis), each, hash(each), pickle.dumps(each), copy.copy(each), shown

    analyses = analyze(waiting(toy_model(engine), []), WORDS)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(views, analyses)) == list(map(views, analyze(toy_model(engine), WORDS)))


def test_a_deferred_analysis_tries_again_after_the_engine_failed():
    engines = [core_of(toy_model()).engine, None]

    def make_engine():
        if engine := engines.pop():
            return engine
        raise OSError("no room")

    (analysis,) = Model(replace(core_of(toy_model()), make_engine=make_engine)).segment_many(["talossa"])
    with pytest.raises(OSError, match="no room"):
        repr(analysis)
    assert analysis == toy_model().segment("talossa")


def test_the_commands_show_the_lemma_from_format_3_on(tmp_path):
    dictionary_model().save(path := tmp_path / "m")
    text = "strassessa http://example.org/talossa\n"
    found = json.loads(cli("segment", path, "--format", "jsonl", input=text).stdout)["words"]
    assert [each["lemma"] for each in found] == ["Straße", "http://example.org/talossa"]
    assert "lemma: Straße\n" in cli("inspect", path, "--word", "strassessa").stdout
    for old in FIXTURES.parent.glob("format-[12]/baseline.morphseg"):
        assert "lemma" not in cli("segment", old, "--format", "jsonl", input=text).stdout
        assert "lemma:" not in cli("inspect", old, "--word", "talossa").stdout
