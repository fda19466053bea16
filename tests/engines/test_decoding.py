"""The tagger's compiled decoder, against its steps taken one by one in NumPy."""

import random

import numpy as np
import pytest

import morphseg
from morphseg.analysis import tags_of
from morphseg.engines.baseline import Lexicon
from morphseg.engines.tagger._margins import margins
from morphseg.engines.tagger.learning import distilling
from morphseg.engines.tagger.percents import floors, rounded
from morphseg.logistic import sigmoid
from morphseg.model import core_of
from morphseg.text.strings import Strings
from support import all_segmentations, morph_texts, toy_counts, toy_model


def unseen_words():
    """Of every length around the 16 gaps that the trees judge at once, and the longest that an engine sees."""
    rng, known = random.Random(0), list(toy_counts())
    sizes = [*range(1, 40), 199, 200] * 3
    words = ["".join(rng.choices(known, k=50))[-size:] for size in sizes]
    return [word for word in words if word not in toy_counts()]


def student_scores(engine, words):
    student = engine.student
    grams = student.grams.scores(words)
    margin, left, right = margins(words.codes, words.offsets, student.lexicon.prefixes, student.lexicon.costs, True)
    sides = [engine.vocabulary.find(side) >= 0 for side in words.edges()]
    columns = np.clip(np.rint(16 * np.array([grams / 2, margin / 6, left / 3 - 3, right / 3 - 3, *sides])), -127, 127)
    columns[:, words.starts] = 0
    rows = np.array([np.roll(column, shift) for column in columns for shift in (1, 0, -1)])
    scores = np.zeros(len(words.codes), np.float32)
    for asked, thresholds, leaves in zip(student.trees.features, student.trees.thresholds, student.trees.leaves):
        answers = rows[asked] > thresholds[:, None]
        scores += leaves[2 ** np.arange(len(asked))[::-1] @ answers]
    return scores + grams


@pytest.fixture(scope="module")
def treeless():
    """The model of a list that counts as long, as it comes from its file."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(distilling, "_LONG_LIST", len(toy_counts()))
        return morphseg.Model.from_bytes(morphseg.train(toy_counts(), language="fi").to_bytes())


def test_a_long_list_needs_no_trees_for_unseen_words(treeless):
    found = treeless.segment_many(["bövöhyssa", "bövöhylle", "Привет"])
    assert [morph_texts(each)[-1] for each in found] == ["ssa", "lle", "Привет"]


@pytest.mark.parametrize("has_trees", [True, False])
def test_unseen_words_get_the_students_chances(has_trees, treeless):
    engine, words = core_of(toy_model("tagger") if has_trees else treeless).engine, Strings.of(unseen_words())
    engine = engine.cutting_at(None)
    assert bool(len(engine.student.trees.leaves)) == has_trees
    expected = rounded(sigmoid(student_scores(engine, words)))
    expected[words.starts] = 0
    assert engine.percents_of(words).tolist() == expected.tolist()
    assert rounded(engine.student.chances(engine.vocabulary, words)).tolist() == expected.tolist()


def test_known_words_get_their_stored_percents():
    engine = core_of(toy_model("tagger")).engine
    order = np.random.default_rng(0).permutation(len(engine.vocabulary))
    found = engine.percents_of(engine.vocabulary.take(order))
    assert found.tolist() == engine.percents[engine.vocabulary.letters_of(order)].tolist()


def test_tags_follow_from_the_percents():
    engine = core_of(toy_model("tagger")).engine
    words = Strings.of([*unseen_words(), *toy_counts(), "talo-autossa", "-", "a--", "12-34"])
    cuts = engine.rule(engine.settings).cuts(words.offsets, engine.percents_of(words))
    assert engine.tag(words).tolist() == engine.label(words, cuts).tolist()
    assert b"".join(tags_of(engine.analyze_one(word)) for word in words) == engine.tagging(words).tags.tobytes()


@pytest.mark.parametrize(
    ("word", "expected"),
    [("жжж", (0, 0)), ("a-b", (1, 1)), ("1990", (0, 0, 0)), ("x\u0301", (0,)), ("12-34", (0, 0, 0, 0))],
)
def test_some_gaps_are_certain_whatever_the_student_says(word, expected):
    assert toy_model("tagger").segment(word).probabilities == expected


@pytest.mark.parametrize("word", ["", "a" * 201])
def test_the_kernel_refuses_a_word_that_does_not_fit(word):
    with pytest.raises(ValueError, match="too long"):
        core_of(toy_model("tagger")).engine.analyze_one(word)


def test_each_floor_is_the_least_score_of_its_percent():
    assert rounded(sigmoid(floors())).tolist() == list(range(1, 101))
    assert rounded(sigmoid(np.nextafter(floors(), np.float32(-np.inf)))).tolist() == list(range(100))


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_margins_and_neighbours_equal_brute_force(seed, whole):
    rng = random.Random(seed)
    word = "".join(rng.choices("aab語", k=7))
    morphs = sorted({word, *("".join(rng.choices("ab語", k=rng.randint(1, 4))) for _ in range(30))})
    lexicon = Lexicon(Strings.of(morphs), np.array(rng.sample(range(1, 9999), len(morphs))), 50)
    costs = dict.fromkeys(word, 20) | dict(zip(morphs, lexicon.costs))
    paths = [path for path in all_segmentations(word) if set(path) <= set(costs) and (whole or len(path) > 1)]
    paths.sort(key=lambda path: sum(map(costs.get, path)))
    words = Strings.of([word])
    found = margins(words.codes, words.offsets, lexicon.prefixes, lexicon.costs, whole)
    for gap in range(1, len(word)):
        ends = [np.cumsum([*map(len, path)]).tolist() for path in paths]
        totals = [sum(map(costs.get, path)) for path in paths]
        best = next(at for at, each in enumerate(ends) if gap in each)
        without = min((total for total, each in zip(totals, ends) if gap not in each), default=np.inf)
        assert found[0, gap] == pytest.approx(np.clip(without - totals[best], -16, 16), abs=1e-3)
        # The same morphs in another order cost the same, so any of the best paths will do.
        neighbours = [
            [costs[morph] for morph in path[each.index(gap) :][:2]]
            for path, each, total in zip(paths, ends, totals)
            if gap in each and total < totals[best] + 1e-4
        ]
        assert any(found[1:, gap] == pytest.approx(pair) for pair in neighbours)
