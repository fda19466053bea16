import itertools
import random

import morphoeval
import pytest

from morphseg.evaluation.boundaries import bpr, bpr_strict, pooled


def random_analyses(rng, words):
    def one(word):
        edges = [0, *(at for at in range(1, len(word)) if rng.random() < 0.3), len(word)]
        return tuple(word[start:end] for start, end in itertools.pairwise(edges))

    return {word: list(dict.fromkeys(one(word) for _ in range(rng.randint(1, 3)))) for word in words}


def as_set(segmentations):
    found = morphoeval.AnalysisSet()
    for word, analyses in segmentations.items():
        for morphs in analyses:
            found.add(word, list(morphs))
    return found


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize(("ours", "theirs"), [(bpr, morphoeval.bpr), (bpr_strict, morphoeval.bpr_strict)])
def test_agrees_with_morphoeval(seed, ours, theirs):
    rng = random.Random(seed)
    words = sorted({"".join(rng.choices("abcdef", k=rng.randint(1, 9))) for _ in range(50)})
    gold, predicted = random_analyses(rng, words), random_analyses(rng, words)
    assert ours(gold, predicted)[:2] == pytest.approx(theirs(as_set(gold), as_set(predicted)))


def test_pooled_counts_boundaries_over_all_words():
    gold = {"walkers": [["walk", "er", "s"]], "ajoilta": [["ajo", "i", "lta"], ["ajo", "ilta"]], "cat": [["cat"]]}
    predicted = {"walkers": [["walker", "s"]], "ajoilta": [["ajo", "ilta"]], "cat": [["c", "a", "t"]]}
    assert pooled(gold, predicted) == pytest.approx((2 / 4, 2 / 3, 4 / 7))
