"""A word has one analysis: its members, its lemma and its terms under `parts` agree."""

import functools
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from made_up_dictionary import dictionary_model
from morphseg import Analyzer
from morphseg.model import core_of
from support import toy_gold, toy_model

BARE = "wordfreq:de:60000"


@functools.cache
def model_of(name):
    return morphseg.train(name, engine="parama") if name == BARE else morphseg.load(name)


def disagreements(model, words):
    """Return, by the rule that they break, the words with what was found."""
    core, parts = core_of(model), Analyzer(model, "parts")
    spelling, lexicon = core.spelling, core.lexicon
    found = {"members": [], "forms": [], "case": []}
    of_stem, of_lemma = {}, {}
    for word in words:
        if spelling.split(word) != [word]:
            continue
        terms, members = parts.terms(word), spelling.fold_many(list(core.members(word)))
        # A homograph's stem is not its lemma: `Lüge` has that of `lüge`, which is `lügen`.
        if members and terms != list(dict.fromkeys([terms[0], *lexicon.stems(members)])):
            found["members"].append((word, terms, members))
        if not members and len(terms) > 2:
            found["members"].append((word, terms, members))
        # Without a dictionary, what the rules leave of an unknown word is no lemma.
        has_lemma = lexicon.guesser or lexicon.knows(spelling.host(spelling.fold(word)))
        if has_lemma and of_stem.setdefault(terms[0], terms) != terms:
            found["forms"].append((word, terms, of_stem[terms[0]]))
        if has_lemma and of_lemma.setdefault(lemma := core.lemma(word), members) != members:
            found["forms"].append((word, members, of_lemma[lemma]))
        for cased in (word.upper(), word.capitalize()):
            if spelling.fold(cased) == spelling.fold(word) and parts.terms(cased) != terms:
                found["case"].append((cased, terms))
    return {rule: (len(broken), broken[:10]) for rule, broken in found.items() if broken}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["de", "en", "nl", "sv", BARE])
def test_every_word_of_a_vocabulary(name):
    model = model_of(name)
    assert disagreements(model, core_of(model).vocabulary.words) == {}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["de", "en", "nl", "sv", BARE])
def test_compounds_that_no_list_has(name):
    model, rng = model_of(name), random.Random(0)
    common = list(core_of(model).vocabulary.top(5000).words)
    words = [rng.choice(["", "s"]).join(rng.choices(common, k=rng.choice([2, 2, 3]))) for _ in range(5000)]
    assert sum(bool(core_of(model).members(word)) for word in words) > 500
    assert disagreements(model, words) == {}


PIECES = st.sampled_from([*list(toy_gold())[::7], "talo", "auto", "Straße", "ssa", "n", "1", "ä", "ж", "a" * 70])


@pytest.mark.parametrize("make_model", [toy_model, dictionary_model])
@given(words=st.lists(st.lists(PIECES, min_size=1, max_size=5).map("".join), max_size=10))
def test_generated_words(make_model, words):
    assert disagreements(make_model(), words) == {}


def test_members_survive_pickling(tmp_path):
    (tmp_path / "gold.txt").write_text("haustür\thaus/STM tür/STM\n", "utf-8")
    model = morphseg.train("wordfreq:de:3000", engine="baseline", annotations=tmp_path / "gold.txt")
    for analysis in [model.segment("Haustür"), *model.segment_many(["Haustür"])]:
        assert pickle.loads(pickle.dumps(analysis)).members == analysis.members == ("haus", "tür")
    assert pickle.loads(pickle.dumps(model)).segment("Haustür").members == ("haus", "tür")
