import random
from unicodedata import category, normalize

import numpy as np
import pytest
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.metrics import log_loss
from threadpoolctl import threadpool_limits

import morphseg
from morphseg.engines.baseline import Lexicon
from morphseg.engines.tagger.learning.boosting import fit_trees, rows_of, tree_scores
from morphseg.engines.tagger.learning.gaps import Gaps
from morphseg.engines.tagger.learning.opinions import lexicon_features
from morphseg.engines.tagger.learning.sides import branching
from morphseg.evaluation.segmentation import scores
from morphseg.logistic import sigmoid
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.text.hangul import spell_out
from morphseg.text.strings import Strings
from support import DATA, all_segmentations, cli, morph_texts, needs_data, real_counts, refused, toy_counts, toy_model


def test_it_is_the_default():
    assert morphseg.train(["talo talossa"]).engine == "tagger"


def test_trees_predict_as_their_nodes_say_and_fit_as_well_as_scikit_learn():
    rng = np.random.default_rng(0)
    columns = rng.integers(-100, 100, (4, 6001), np.int8)
    gaps = np.arange(1, 6000)
    rows = rows_of(columns, gaps)
    targets = ((columns[0, gaps - 1] > 20) ^ (columns[2, gaps] > -30)) & (rng.random(len(gaps)) < 0.9)
    trees = fit_trees(rows[:, :4000], targets[:4000], size=60, seed=0, depth=3, rate=0.3)
    leaves = ((rows[trees.features] > trees.thresholds[:, :, None]) * np.array([[4], [2], [1]])).sum(axis=1)
    found = tree_scores(trees, columns)[gaps]
    assert found == pytest.approx(np.take_along_axis(trees.leaves, leaves, 1).sum(axis=0), abs=1e-4)
    with threadpool_limits(1):  # OpenMP's threads spin while another test has their core
        classifier = HistGradientBoostingClassifier(max_iter=60).fit(rows.T[:4000], targets[:4000])
        peer = classifier.predict_proba(rows.T[4000:])
    assert log_loss(targets[4000:], sigmoid(found[4000:])) < log_loss(targets[4000:], peer) + 0.05


@pytest.mark.parametrize("seed", range(5))
def test_margins_equal_brute_force(seed):
    rng = random.Random(seed)
    morphs = list(dict.fromkeys([*"ab", *("".join(rng.choices("ab", k=rng.randint(2, 4))) for _ in range(15))]))
    lexicon = Lexicon(Strings.of(morphs), np.array([rng.randint(1, 99) for _ in morphs]), 50)
    costs, word = dict(zip(morphs, lexicon.costs)), "".join(rng.choices("ab", k=8))
    paths = [
        (sum(costs.get(morph, 1e4) for morph in found), set(np.cumsum([*map(len, found)])))
        for found in all_segmentations(word)
    ]
    expected = [
        min(cost for cost, cuts in paths if at not in cuts) - min(cost for cost, cuts in paths if at in cuts)
        for at in range(1, 8)
    ]
    assert 6 * next(lexicon_features("", lexicon, Strings.of([word])))[1][1:] == pytest.approx(
        np.clip(expected, -16, 16), abs=1e-3
    )


def test_gap_statistics_by_hand():
    gaps = Gaps(Strings.of(["abc", "abd", "abcd"]))
    variety, entropy, _ = branching(gaps.groups["head"], gaps.words.codes, np.zeros(10))
    assert (np.exp(variety[2]), entropy[2]) == pytest.approx((2, np.log(3) - 2 / 3 * np.log(2)))
    values = np.array([0, 5, 1, 0, 2, 9, 0, 3, 0, 1])
    assert gaps.highest(values, 1).tolist() == [5, 1, 0, 9, 9, 0, 3, 1, 1, 0]
    assert gaps.highest(values, -1).tolist() == [0, 0, 5, 0, 0, 2, 0, 0, 3, 3]
    assert gaps.others("head", values, prior=0.5)[2] == pytest.approx(9 / 2.5)


def test_probabilities_follow_the_surface_form():
    model = toy_model("tagger")
    for word in ["talossa", "Metsa\u0308ssa", "bövöhyssa"]:
        chances = model.segment(word).probabilities
        assert len(chances) == len(word) - 1 and all(0 <= chance <= 1 for chance in chances)
        assert np.argmax(chances) == len(word) - 4
    assert toy_model("baseline").segment("talossa").probabilities is None


def test_a_few_annotations_change_the_convention_for_known_and_unseen_words():
    words = [word for word in toy_counts() if word.endswith("mme")]
    model = morphseg.train(toy_counts(), annotations={word: [word[:-3], "m", "me"] for word in words[:20]})
    assert [morph_texts(model.segment(word))[-2:] for word in (words[-1], "bövöhymme")] == [["m", "me"]] * 2


@needs_data
def test_one_setting_trades_precision_for_recall():
    dev = annotations.read(DATA / "segmentation/fi/dev.txt")
    low, high = (
        scores(morphseg.train(real_counts("fi", 4000), recall_weight=weight), dev)["bpr"] for weight in (0.5, 2)
    )
    assert low.precision > high.precision and low.recall < high.recall


@needs_data
def test_the_script_does_not_matter():
    shift = {code: code + 0x4E00 for code in range(0x61, 0x180)}
    counts = {word: count for word, count in real_counts("tr", 4000).items() if word.isalpha()}
    latin, other = (
        morphseg.train(counts),
        morphseg.train({word.translate(shift): count for word, count in counts.items()}),
    )
    same = [
        morph_texts(other.segment(word.translate(shift)))
        == [text.translate(shift) for text in morph_texts(latin.segment(word))]
        for word in list(counts)[::5]
    ]
    assert np.mean(same) > 0.85  # not all: the substrings hash differently


@needs_data
def test_annotations_lift_it_above_a_crf():
    folder = DATA / "segmentation" / "ka"
    model = morphseg.train(folder / "words.txt.gz", annotations=folder / "train.txt")
    assert scores(model, annotations.read(folder / "dev.txt"))["bpr"].f > 0.88


def test_suggestions_are_an_annotation_file_of_new_words(tmp_path, model_path):
    toy_model("tagger").save(tmp_path / "m")
    cli("suggest", tmp_path / "m", "-n", 20, "-o", tmp_path / "first")
    first = annotations.read(tmp_path / "first")
    assert len(first) == 20 and len({word[-3:] for word in first}) > 3
    assert "corrections" in refused("suggest", tmp_path / "m", "-o", tmp_path / "first")
    morphseg.train(toy_counts(), annotations=tmp_path / "first").save(tmp_path / "m")
    cli("suggest", tmp_path / "m", "-n", 20, "-o", tmp_path / "second")
    assert not set(first) & set(annotations.read(tmp_path / "second"))
    assert "need a tagger model" in refused("suggest", model_path)


def test_scripts_whose_characters_are_not_letters():
    korean = morphseg.train("wordfreq:ko:3000")
    assert list(spell_out(core_of(korean).vocabulary.words)[0]) == [
        normalize("NFD", word) for word in core_of(korean).vocabulary.words
    ]
    hindi = morphseg.train("wordfreq:hi:3000")
    assert not any(
        category(found.stem[0])[0] == "M"
        for found in hindi.segment_many(core_of(hindi).vocabulary.words)
        if found.word[0].isalpha()
    )
