"""The steps from a dictionary to a lexicon, on words that no installed dictionary decides."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphseg.counts import WordCounts
from morphseg.lexicon.table import Reason
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.dictionary.alignment import Alignment
from morphseg.training.dictionary.entries import Dictionary, with_derived_lemmas
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.learning import learn_with_dictionary
from morphseg.training.trust import Claims, settle

SPELLING = Spelling.of(None)
ENDINGS = ["", "ssa", "lla", "sta", "lle", "ksi"]
SYLLABLES = ["ka", "lo", "mi", "tu", "re", "vo", "pa", "ne", "hu", "ri"]
ROOTS = sorted({"".join(random.Random(seed).choices(SYLLABLES, k=3)) for seed in range(500)})


def lexicon_of(entries=(), knowledge=Knowledge(), listed=ROOTS[:250]):  # noqa: B008
    regular = [(root + ending, root) for root in ROOTS for ending in ENDINGS]
    counts = {
        root + ending: 50_000 // rank // place
        for rank, root in enumerate(listed, 1)
        for place, ending in enumerate(ENDINGS, 1)
    }
    dictionary = Dictionary.of((dict(regular) | dict(entries)).items(), SPELLING, knowledge.corrections.values())
    return learn_with_dictionary(dictionary, WordCounts.of(counts), knowledge, SPELLING)


def test_forms_outside_the_list_keep_their_lemma():
    rare = ROOTS[-1]
    lexicon = lexicon_of({"zyxxel": rare})
    assert lexicon.stems([rare + ending for ending in ENDINGS] + ["zyxxel"]) == [rare] * (len(ENDINGS) + 1)


def test_a_word_outside_the_dictionary_follows_its_rules_and_its_head():
    assert lexicon_of().stems(["suur" + ROOTS[0] + "ssa", "bemi" + ROOTS[1] + "lle"]) == [
        "suur" + ROOTS[0],
        "bemi" + ROOTS[1],
    ]


def test_a_cycle_leaves_one_lemma():
    root = ROOTS[0]
    assert set(lexicon_of({root: root + "ssa"}).stems([root + ending for ending in ENDINGS])) == {root}


def test_a_correction_outranks_the_dictionary_and_spells_its_lemma():
    form, other = ROOTS[0] + "ssa", ROOTS[1]
    entries = {"flusz" + ending: "Fluß" for ending in ENDINGS[1:]}
    lexicon = lexicon_of(entries, Knowledge({form: other, "fluss": "Fluss"}))
    assert [lexicon.lemma(word, SPELLING) for word in (form, "fluszlla")] == [other, "Fluss"]


def test_marks_and_unusable_lemmas_are_left_out():
    dictionary = Dictionary.of([("opgenomen", "op_nemen"), ("sich", "er|es|sie"), ("mp3s", "mp3")], SPELLING)
    assert list(zip(dictionary.words.take(dictionary.forms), dictionary.words.take(dictionary.lemmas))) == [
        ("opgenomen", "opnemen")
    ]


@pytest.mark.parametrize(
    ("form", "listed", "lemma"),
    [
        ("uygarlığın", "uygar", "uygarlık"),
        ("gazetecilikte", "gazete", "gazetecilik"),
        ("evler", "ev", "ev"),
        ("kitabı", "kitap", "kitap"),
    ],
)
def test_a_derivation_stays_in_the_lemma(form, listed, lemma):
    suffixes = {"lığ": "lık", "lik": "lik", "ci": "ci"}
    assert list(with_derived_lemmas([(form, listed)], suffixes)) == [(form, lemma)]


def test_an_alignment_has_both_ends():
    alignment = Alignment.of(Strings.of(["gekauft", "kaufen"]), np.array([0]), np.array([1]))
    parts = [*alignment.front, *alignment.back]
    assert [next(iter(part.copied())) for part in parts] == ["ge", "", "t", "en"] and alignment.kept[0] == 4


@given(st.lists(st.tuples(st.sampled_from("abcdef"), st.sampled_from("abcdef")), min_size=1, max_size=8), st.data())
def test_the_most_trusted_claim_stands(pairs, data):
    corrected = data.draw(st.sampled_from(pairs))
    sources = [(pairs, Reason.GUESSED), ([corrected], Reason.CORRECTED)]
    table = settle(Claims(*(Strings.of(side) for side in zip(*each)), reason) for each, reason in sources)
    lemma_of = dict(zip(table.entries, table.entries.take(table.stem_of)))
    assert lemma_of[corrected[0]] == corrected[1]
    assert all(lemma_of[lemma] == lemma for lemma in lemma_of.values())
