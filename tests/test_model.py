import math
import random
from collections import Counter

import pytest

from morphseg.annotations import Annotation
from morphseg.engines import ENGINES
from morphseg.formats.morfessor import Entry, Saved
from morphseg.model import core_of
from morphseg.training.morfessor import from_morfessor
from support import all_segmentations, cli, morph_texts, toy_model


@pytest.fixture(scope="module")
def ambiguous():
    counts = {"a": 9, "b": 8, "ab": 7, "ba": 3, "aba": 2}
    saved = Saved([Entry(count, Annotation((morph,))) for morph, count in counts.items()])
    return from_morfessor(saved, None, {}, {}, None)


def test_nbest_equals_brute_force(ambiguous):
    lexicon = core_of(ambiguous).engine.lexicon
    costs = dict(zip(lexicon.morphs, lexicon.costs))
    expected = sorted(sum(costs.get(morph, math.inf) for morph in found) for found in all_segmentations("ababa"))
    assert [cost for _, cost in ambiguous.nbest("ABABA", 6)] == pytest.approx(expected[:6])


def test_samples_follow_the_probabilities(ambiguous):
    rng = random.Random(0)
    drawn = Counter(ambiguous.sample("ab", seed=rng) for _ in range(1500))
    (best, low), (_, high) = ambiguous.nbest("ab")
    assert drawn[best] / 1500 == pytest.approx(1 / (1 + math.exp(low - high)), abs=0.04)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("word", ["Talossakin", "talo-autolle", "Привет", ""])
def test_every_engine_lists_distinct_analyses_after_its_best(engine, word):
    found = [analysis for analysis, _ in toy_model(engine).nbest(word, 4)]
    assert found[0] == toy_model(engine).segment(word)
    assert len({tuple(morph_texts(analysis)) for analysis in found}) == len(found) <= 4
    assert {"".join(morph_texts(analysis)) for analysis in found} == {word}


def test_command_line(ambiguous, tmp_path):
    ambiguous.save(tmp_path / "m")
    assert cli("segment", tmp_path / "m", "--words", "--nbest", 2, input="ab").stdout == "ab\tab, a b\n"
    runs = [
        cli("segment", tmp_path / "m", "--sample", "--joiner", "@@ ", "--seed", seed, input="ab, " * 50).stdout
        for seed in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]
    assert "a@@ b" in runs[0] and runs[0].replace("@@ ", "") == "ab, " * 50 + "\n"
