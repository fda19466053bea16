"""`segment` takes a shorter route than `segment_many`, to the same answer."""

import functools
import gc
import pickle
import weakref

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import morphseg
from morphseg.engines import ENGINES
from support import FIXTURES, WRITING, toy_counts, toy_model

ANNOTATIONS = {"talossa": ["ta", "lossa"], "auto-tie": ["au", "to", "-", "tie"], "o'hara": ["o'", "hara"]}
PIECES = [*WRITING, *ANNOTATIONS, "Talo", "auto", "tie", "kin", ":ssa", "'ssa", "3.5", "\n", "\0", "\ud800", "ta" * 50]
WORDS = st.lists(st.one_of(st.sampled_from(PIECES), st.characters()), max_size=5).map("".join)
ODD = ["", "\u00ad", "TALOSSA", "talossa:kin", "tie", "O’Hara", "1,5:n", "ß" * 101, "a" * 200 + ":ssa", "A" * 801]


@functools.cache
def model_named(name):
    if name == "annotated":
        return morphseg.train(toy_counts(), language="fi", annotations=ANNOTATIONS)
    if name == "own letters":
        return morphseg.train(toy_counts(), word_characters="':")
    return morphseg.load(FIXTURES / "tagger.morphseg") if name == "format 1" else toy_model(name)


def all_of(analysis):
    return analysis.word, analysis.morphs, analysis.stem, analysis.chain, analysis.probabilities


@pytest.mark.parametrize("name", [*ENGINES, "annotated", "own letters", "format 1"])
@given(words=st.lists(WORDS, max_size=4))
@example(words=ODD)
def test_one_word_is_analysed_as_it_is_among_many(name, words):
    model = model_named(name)
    assert [all_of(model.segment(word)) for word in words] == list(map(all_of, model.segment_many(words)))


@pytest.mark.parametrize("word", [None, 5, b"talo", ["talo"]])
def test_a_word_is_a_str(word):
    with pytest.raises(TypeError, match="one word as a str"):
        toy_model("tagger").segment(word)


def test_a_subclass_of_str_is_a_word():
    model, word = toy_model("tagger"), np.str_("bövöhyssä")
    assert model.segment(word) == model.segment_many([word])[0] == model.segment(str(word))


def test_a_word_that_holds_its_own_analysis_is_freed():
    class Word(str):
        pass

    word = Word("talossa")
    (word.analysis,) = toy_model("tagger").segment_many([word])
    alive = weakref.ref(word)
    del word
    gc.collect()
    assert alive() is None


def test_the_analyses_of_a_batch_survive_a_pickle():
    found = toy_model("tagger").segment_many(["talossa", "Bövöhyssä"])
    assert list(map(all_of, pickle.loads(pickle.dumps(found)))) == list(map(all_of, found))
