"""The default engine's morphs agree with the lexicon's members, and with a ready language's labelled words."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg.analysis import STEM, tags_of, texts
from morphseg.languages.knowledge import labelled_words
from morphseg.languages.versions import engine_key
from morphseg.model import Model, core_of, draft
from morphseg.text.strings import Strings
from support import cli

SLOW = pytest.mark.slow
CODES = ["en", *(pytest.param(code, marks=SLOW) for code in ["de", "fi", "tr", "cs"])]


@cache
def from_a_list(engine="tagger"):
    return morphseg.train("wordfreq:de:10000", engine=engine)


def disagreements(model, words):
    """Return the words that lack a cut at a seam, or a stem in a member."""
    core, packed = core_of(model), Strings.of(words)
    members, tags = packed.cut(core.lexicon.seams(packed)), core.tags(packed)
    agrees = (tags[members.starts] > 0) & np.logical_or.reduceat(tags == STEM, members.starts)
    return list(packed.take(packed.spread(np.arange(len(packed)), members)[~agrees]))


def plain_words(model):
    return [word for word in core_of(model).vocabulary.words if word.isalpha()]


def compounds(model):
    return [word for word in plain_words(model) if core_of(model).lexicon.members(word)]


@pytest.mark.parametrize("code", CODES)
def test_a_ready_vocabulary_is_cut_at_its_seams(code):
    model = morphseg.load(code)
    assert not disagreements(model, plain_words(model))


def test_so_is_a_bare_list_but_not_by_the_engine_alone():
    model = from_a_list()
    assert not disagreements(model, plain_words(model))
    assert disagreements(draft(model), plain_words(model))
    assert draft(model).to_bytes() == model.to_bytes()


@given(
    st.lists(
        st.sampled_from(["house", "work", "ship", "man", "book", "s", "ing", "re", "qx", "é"]), min_size=1, max_size=6
    )
)
def test_so_is_a_made_up_word(pieces):
    assert not disagreements(morphseg.load("en"), ["".join(pieces)])


def test_a_published_engine_keeps_its_cuts():
    model = from_a_list("baseline")
    assert disagreements(model, compounds(model))


def test_every_path_gives_the_one_analysis():
    model = Model.from_bytes(from_a_list().to_bytes())
    core, words = core_of(model), disagreements(draft(model), compounds(model))[:40]
    assert len(words) == 40
    for word, analysis in zip(words, model.segment_many(words)):
        packed = Strings.of([word])
        seams = np.flatnonzero(core.lexicon.seams(packed))
        best = [each for each, _ in model.nbest(word, 4)]
        assert analysis == model.segment(word) == best[0] and tags_of(analysis) == core.tags(packed).tobytes()
        assert len(best) == 4 and all(tags_of(each)[seam] for each in best for seam in seams)
        assert [chance >= 0.5 for chance in analysis.probabilities] == [tag > 0 for tag in tags_of(analysis)[1:]]
        assert all(analysis.probabilities[seam - 1] == 1 for seam in seams)


def test_an_annotated_compound_stays_as_annotated():
    word = compounds(from_a_list())[0]
    model = morphseg.train("wordfreq:de:10000", annotations={word: [[word[:1], word[1:]]]})
    assert texts(model.segment(word)) == texts(model.segment_many([word])[0]) == [word[:1], word[1:]]


@SLOW
def test_a_member_is_no_affix():
    morphs = morphseg.load("de").segment("Krankenhaus").morphs
    assert [morph.text for morph in morphs if morph.role == "stem"] == ["Krank", "haus"]


def miscut(model, labelled):
    return [each for each in model.segment_many(labelled) if tuple(texts(each)) != labelled[each.word][0].morphs]


@pytest.mark.parametrize("code", CODES)
def test_a_labelled_word_is_cut_as_labelled(code):
    assert not miscut(morphseg.load(code), labelled_words(code))


def test_other_labels_need_another_engine():
    core = core_of(morphseg.load("en"))
    assert engine_key(replace(core, labelled=dict(list(core.labelled.items())[1:]))) != engine_key(core)


@SLOW
def test_a_pretrained_model_keeps_the_labels_and_annotations_outrank_them(tmp_path):
    assert texts(morphseg.load("en").segment("quickly")) == ["quick", "ly"]
    morphseg.train(["zorbing"], pretrained="en", max_words=3000).save(tmp_path / "model")
    again = morphseg.train(tmp_path / "model", max_words=3000)
    assert not miscut(again, labelled_words("en")) and not core_of(again).annotated
    model = morphseg.train([], pretrained="en", annotations={"quickly": [["quickly"]]}, max_words=3000)
    assert texts(model.segment("quickly")) == ["quickly"]


@SLOW
def test_tuning_sends_a_ready_lexicon_to_its_jobs(tmp_path):
    (tmp_path / "gold.txt").write_text("walked\twalk ed\nkindness\tkind ness\n", "utf-8")
    options = ["--set", "max_words=2000", "--try", "recall_weight=1,2", "--jobs", 2, "-o", tmp_path / "model"]
    result = cli("tune", "--pretrained", "en", "--gold", tmp_path / "gold.txt", *options)
    assert result.exit_code == 0, result.output
