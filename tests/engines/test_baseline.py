import math
import random
from collections import Counter

import morfessor
import numpy as np
import pytest

import morphseg
from morphseg import InputError, Role
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.baseline import Lexicon
from morphseg.engines.baseline.training import Settings, Trainer
from morphseg.evaluation.segmentation import scores
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from support import DATA, all_segmentations, morph_texts, needs_data, prior_cost, real_counts, toy_counts


def cost_from_scratch(morphs, words, alpha):
    total = sum(morphs.values()) + words
    return prior_cost(morphs) - alpha * sum(count * math.log(count / total) for count in [*morphs.values(), words])


class BruteForce:
    """The recursive search, with the whole cost recomputed for every candidate."""

    def __init__(self, counts, alpha):
        self.counts, self.alpha, self.splits = counts, alpha, {}

    def nodes(self, text):
        at = self.splits.get(text)
        return [text, *self.nodes(text[:at]), *self.nodes(text[at:])] if at else [text]

    def cost(self):
        morphs = Counter()
        for word, count in self.counts.items():
            for node in self.nodes(word):
                if not self.splits.get(node):
                    morphs[node] += count
        return cost_from_scratch(morphs, sum(self.counts.values()), self.alpha)

    def resplit(self, text):
        self.splits[text] = 0
        alive = {node for word in self.counts for node in self.nodes(word)}
        self.splits = {node: at for node, at in self.splits.items() if node in alive}
        least, best = math.inf, 0
        for at in range(len(text)):
            self.splits[text] = at
            if (cost := self.cost()) <= least + 1e-7:
                least, best = cost, at
        self.splits[text] = best
        if best:
            for part in dict.fromkeys([text[:best], text[best:]]):
                self.resplit(part)


@pytest.mark.parametrize("seed", range(12))
def test_search_equals_brute_force(seed):
    rng = random.Random(seed)
    pieces = ["".join(rng.choices("abcd", k=rng.randint(1, 3))) for _ in range(6)]
    counts = {"".join(rng.choices(pieces, k=rng.randint(1, 3))): rng.randint(1, 4) for _ in range(20)}
    corpus, alpha = WordCounts.of(counts), rng.choice([0.1, 0.5, 1, 2])
    trainer, oracle = Trainer(corpus, TrainingData(corpus), Settings(alpha=alpha)), BruteForce(counts, alpha)
    for part in rng.choices(range(len(counts)), k=40):
        trainer.search.resplit(np.array([part]))
        oracle.resplit(trainer.parts[part])
        assert trainer.cost() == pytest.approx(oracle.cost())


@pytest.mark.parametrize("seed", range(10))
def test_viterbi_equals_brute_force(seed):
    rng = random.Random(seed)
    morphs = list(dict.fromkeys([*"abc", *("".join(rng.choices("abc", k=rng.randint(2, 4))) for _ in range(20))]))
    lexicon = Lexicon(Strings.of(morphs), np.array([rng.randint(1, 99) for _ in morphs]), 50)
    costs = dict(zip(morphs, lexicon.costs))
    word = Strings.of(["".join(rng.choices("abc", k=9))])
    least = min(sum(costs.get(morph, math.inf) for morph in found) for found in all_segmentations(word[0]))
    assert sum(costs[morph] for morph in word.cut(lexicon.cuts(word))) == pytest.approx(least)


def test_cost_is_the_one_that_morfessor_computes(model):
    peer = morfessor.BaselineModel()
    peer.load_segmentations((1, found.word, morph_texts(found)) for found in model.segment_many(toy_counts()))
    assert core_of(model).engine.facts()["cost"] == pytest.approx(peer.get_cost(), rel=1e-5)


def test_roles_follow_use():
    stems = ["walk", "jump", "lock", "fold", "pack", "load", "bind", "wrap", "hook", "mask", "plug", "zip"]
    counts = {start + stem + end: 1 for stem in stems for start in ["", "un"] for end in ["", "ed", "ing"]}
    analysis = morphseg.train(counts, engine="baseline").segment("Unlocking")
    assert [morph.role for morph in analysis.morphs] == [Role.PREFIX, Role.STEM, Role.SUFFIX]
    assert analysis.stem == "lock"


def size(**settings):
    return core_of(morphseg.train(toy_counts(), engine="baseline", **settings)).engine.facts()["morphs"]


def test_weight_and_dampening_set_the_lexicon_size():
    assert size(alpha=0.02) < size() < size(alpha=20)
    assert size() < size(dampening="log") <= size(dampening="tokens")


def test_threshold_and_forced_splits():
    model = morphseg.train({"a_b": 9, "rare": 1}, engine="baseline", min_count=2, force_split="_", alpha=99)
    assert list(core_of(model).engine.lexicon.morphs) == ["a", "_", "b"]
    with pytest.raises(InputError, match="Lower the setting min_count"):
        morphseg.train({"rare": 1}, engine="baseline", min_count=2)


@needs_data
@pytest.mark.parametrize(("target", "annotated"), [(1200, False), (150, False), (250, False), (400, True)])
def test_aims_for_a_lexicon_size(target, annotated, caplog):
    caplog.set_level("INFO", "morphseg")
    gold = {"talossa": ["talo", "ssa"], "kirjat": ["kirja", "t"]} if annotated else None
    model = morphseg.train(real_counts("fi", 5000), engine="baseline", lexicon_size=target, annotations=gold)
    reached = core_of(model).engine.facts()["morphs"]
    assert reached == pytest.approx(target, rel=0.01)
    assert f"reached {reached}" in caplog.text and "WARNING" not in caplog.text


@pytest.mark.parametrize("settings", [{"dampening": "tokens"}, {"alpha": 1e-6}, {"alpha": 1e6}])
def test_a_lexicon_size_is_reached_from_any_weight(settings):
    model = morphseg.train("wordfreq:en:4000", engine="baseline", lexicon_size=500, **settings)
    assert core_of(model).engine.facts()["morphs"] == pytest.approx(500, rel=0.01)


@pytest.mark.parametrize("target", [3, 100_000])
def test_a_lexicon_size_that_cannot_be_had_is_warned_of(target, caplog):
    reached = size(lexicon_size=target)
    (warning,) = (record.getMessage() for record in caplog.records if record.levelname == "WARNING")
    assert f"reached {reached}," in warning


@needs_data
@pytest.mark.parametrize(
    ("language", "cost", "plain", "supervised"),
    [("en", 1_064_643, 0.782, 0.841), ("fi", 1_068_542, 0.643, 0.759), ("tr", 1_037_237, 0.690, 0.851)],
)
def test_as_good_as_morfessor(language, cost, plain, supervised):
    folder = DATA / "segmentation" / language
    dev = annotations.read(folder / "dev.txt", Spelling.of(language))
    model = morphseg.train(folder / "words-50k.txt.gz", engine="baseline", language=language)
    assert core_of(model).engine.facts()["cost"] == pytest.approx(cost, rel=0.01)
    assert scores(model, dev)["bpr"].f >= plain - 0.01
    model = morphseg.train(
        folder / "words-50k.txt.gz", engine="baseline", language=language, annotations=folder / "train.txt"
    )
    assert scores(model, dev)["bpr"].f >= supervised - 0.01
