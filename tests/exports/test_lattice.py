"""The lattice's passes, against a list of every path."""

import math
import random

import numpy as np
import pytest

from morphseg.exports.pieces.lattice import Lattice
from morphseg.exports.pieces.selection import choose
from morphseg.text.strings import Strings


def paths(word, pieces):
    if not word:
        return [[]]
    firsts = [(id, piece) for id, piece in enumerate(pieces) if word.startswith(piece)]
    return [[id, *rest] for id, piece in firsts for rest in paths(word[len(piece) :], pieces)]


@pytest.mark.parametrize("seed", range(10))
def test_uses_are_those_of_all_paths(seed):
    rng = random.Random(seed)
    pieces = sorted({"a", "b", *("".join(rng.choices("ab", k=rng.randint(2, 4))) for _ in range(8))})
    words = ["".join(rng.choices("ab", k=rng.randint(1, 8))) for _ in range(6)]
    scores, weights = np.array([-rng.random() for _ in pieces]), np.array([rng.random() for _ in words])
    expected, least = np.zeros(len(pieces)), []
    for word, weight in zip(words, weights):
        found = paths(word, pieces)
        odds = [math.exp(scores[path].sum()) for path in found]
        least.append(-math.log(max(odds)))
        for path, each in zip(found, odds):
            np.add.at(expected, path, weight * each / sum(odds))
    lattice = Lattice.of(Strings.of(words), Strings.of(pieces))
    assert lattice.expected_uses(scores, weights) == pytest.approx(expected)
    before, after = lattice.cheapest(-scores)
    assert before[lattice.lasts] == pytest.approx(least) and after[lattice.firsts] == pytest.approx(least)


def test_a_shared_part_beats_a_whole_morph_unless_that_is_frequent():
    morphs = Strings.of(["xtalo", "ytalo", "ztalo"])
    assert choose(morphs, np.array([1.0, 1, 1]), [], 1) == ["talo"]
    assert choose(morphs, np.array([1.0, 100, 1]), [], 1) == ["ytalo"]
