import pickle
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg import Analyzer, InputError
from morphseg.api.analyzer import maker_of
from morphseg.model import core_of
from morphseg.terms.schemes import SCHEMES
from morphseg.text.spelling import Spelling
from support import FIXTURES, WRITING


def test_morphs_are_folded_and_in_order(model):
    assert Analyzer(model).terms("TALOSSAKIN, autolle!") == ["talo", "ssa", "kin", "auto", "lle"]


def test_short_affix_removal_has_an_inclusive_limit(model):
    assert Analyzer(model, drop_affixes=3).terms("talossa") == ["talo"]
    assert Analyzer(model, drop_affixes=2).terms("talossa") == ["talo", "ssa"]


@pytest.mark.parametrize("scheme", SCHEMES)
@given(text=st.text("ssakintlo 1ж", max_size=30))
def test_no_word_vanishes_and_queries_use_the_same_terms(model, scheme, text):
    analyzer = Analyzer(model, scheme, drop_affixes=50)
    assert all(analyzer.terms(word) for word in Spelling.of("fi").split(text))
    assert set(analyzer.query(text)) == set(analyzer.terms(text))


def test_tokens_share_their_words_place_and_a_stopped_word_leaves_a_gap(model):
    tokens = Analyzer(model, stoplist={"ja"}).tokens("😀 Talossa ja auto")
    assert tokens == [("talo", 0, 2, 9), ("ssa", 0, 2, 9), ("auto", 2, 13, 17)]
    assert tokens[2]._asdict() == {"term": "auto", "position": 2, "start": 13, "end": 17}


@pytest.mark.parametrize("scheme", SCHEMES)
@given(text=st.lists(st.sampled_from(WRITING), max_size=30).map("".join))
def test_tokens_are_the_terms_of_the_words_that_they_point_at(model, scheme, text):
    released = [] if scheme == "parts" else [morphseg.load(min(FIXTURES.glob("*.morphseg")))]
    for each in [model, *released]:
        analyzer = Analyzer(each, scheme, stoplist={"talo"})
        spans = enumerate(core_of(each).spelling.spans(text))
        expected = [(term, at, start, end) for at, (start, end) in spans for term in analyzer.terms(text[start:end])]
        assert analyzer.tokens(text) == expected
        assert [token.term for token in analyzer.tokens(text)] == analyzer.terms(text)


@pytest.mark.parametrize("size", [0, 2, 10**30])
def test_the_cache_size_survives_pickling_and_changes_no_term(model, size):
    analyzer = pickle.loads(pickle.dumps(Analyzer(model, cache_size=size)))
    text = "talossa autolle kirjasta talossa"
    assert maker_of(analyzer).cache_size == min(size, sys.maxsize)
    assert (analyzer.terms(text), analyzer.query(text)) == (Analyzer(model).terms(text), Analyzer(model).query(text))


def test_query_weights_add_up(model):
    assert Analyzer(model).query("talossa talosta") == {"talo": 2, "ssa": 1, "sta": 1}


def test_a_stoplist_removes_words_and_terms(model):
    assert Analyzer(model, stoplist={"SSA", "autolle"}).terms("talossa autolle auto") == ["talo", "auto"]


def test_stoplist_from_a_file_or_spacy(model, tmp_path):
    (tmp_path / "stop.txt").write_text("# particles\nja | and\nmutta, tai\n")
    assert Analyzer(model, stoplist=tmp_path / "stop.txt").stoplist == {"ja", "mutta", "tai"}
    assert Analyzer(model, stoplist="spacy").terms("mutta talo") == ["talo"]


def test_frequency_stoplist_as_a_count_and_as_a_share():
    model = morphseg.train({"ja": 90, "on": 6, "kyllä": 4}, engine="baseline", alpha=100)
    assert Analyzer(model, stop_above=6).stoplist == {"ja"}
    assert Analyzer(model, stop_above=0.05).stoplist == {"ja", "on"}


@pytest.mark.parametrize(
    "options",
    [
        {"terms": "stems"},
        {"drop_affixes": -1},
        {"stop_above": -2},
        *({"cache_size": size} for size in (-1, 1.5, True, None)),
    ],
)
def test_bad_options(model, options):
    with pytest.raises(InputError):
        Analyzer(model, **options)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_pickling_and_threads_change_nothing(model, scheme):
    analyzer = Analyzer(model, scheme, drop_affixes=3, stop_above=0.1)
    texts = [f"Talossa autolle{n} kirjasta " * 200 for n in range(300)]
    expected = [analyzer.terms(text) for text in texts]
    assert pickle.loads(pickle.dumps(analyzer)).terms_many(texts, n_jobs=8) == expected


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_huge_word_passes_through_whole(model, scheme):
    blob = "talossa" * 15_000
    assert Analyzer(model, scheme).terms(blob) == [blob]


def test_stem_gives_one_term_a_word_and_conflates_unseen_forms(model):
    assert Analyzer(model, "stem").terms("Talo talossakin talostakin bövöhyssa 123456789012") == ["talo"] * 3 + [
        "bövöhy",
        "123456789012",
    ]


def test_hybrid_weighs_a_word_of_no_known_family_up_and_takes_overrides(model):
    analyzer = Analyzer(model, "hybrid", overrides={"talossa": "koti"})
    assert analyzer.query("bövöhyssa")["s_bövöhy"] > analyzer.query("autossa")["s_auto"]
    assert analyzer.terms("talossa")[-3:] == ["w_talossa", "s_koti", "p_koti"]


def test_hybrid_has_grams_the_word_its_stem_and_its_parts(model):
    weights = Analyzer(model, "hybrid").query("talossa")
    assert list(weights) == ["_tal", "talo", "alos", "loss", "ossa", "ssa_", "w_talossa", "s_talo", "p_talo"]
    assert weights["ssa_"] < weights["_tal"] < 1
    assert Analyzer(model, "hybrid").terms("한국어")[:4] == ["_한", "한국", "국어", "어_"]


def test_a_stopword_takes_no_other_words_stem_or_grams(model):
    assert Analyzer(model, "stem", stoplist=["talo", "don't"]).terms("talo talossa don’t") == ["talo"]
    assert Analyzer(model, "hybrid", stoplist=["talo"]).terms("talossa") == Analyzer(model, "hybrid").terms("talossa")
