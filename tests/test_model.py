import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

import morphseg
from morphseg.analysis import Analysis
from morphseg.annotations import Annotation
from morphseg.engines import ENGINES
from morphseg.engines.baseline import UNKNOWN_LETTER
from morphseg.model import core_of
from morphseg.readers.morfessor import Entry, Saved
from morphseg.roles.tidying import tidy
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.morfessor import from_morfessor
from support import all_segmentations, cli, morph_texts, toy_model


def baseline_of(counts, **settings):
    saved = Saved([Entry(count, Annotation((morph,))) for morph, count in counts.items()])
    return from_morfessor(saved, None, settings, {}, Spelling.of())


@pytest.fixture(scope="module")
def ambiguous():
    return baseline_of({"a": 9, "b": 8, "ab": 7, "ba": 3, "aba": 2})


def tags_for(morphs, categories):
    return np.array(
        [tag for morph, first in zip(morphs, categories) for tag in [first + 1] + [0] * (len(morph) - 1)], np.uint8
    )


def baseline_paths(engine, words, morphs):
    costs = dict.fromkeys(words[0], UNKNOWN_LETTER) | dict(zip(engine.lexicon.morphs, engine.lexicon.costs))
    yield engine.label(words, tags_for(morphs, [0] * len(morphs))), sum(costs.get(morph, math.inf) for morph in morphs)


def tagger_paths(engine, words, morphs):
    cuts = tags_for(morphs, [0] * len(morphs))
    chances = np.clip(engine.percents_of(words) / 100, 0.001, 0.999)
    yield engine.label(words, cuts), -np.log(np.where(cuts, chances, 1 - chances))[1:].sum()


def flatcat_paths(engine, words, morphs):
    hmm, ids = engine.hmm, engine.hmm.morphs.find(Strings.of(morphs))
    for categories in itertools.product(range(4), repeat=len(morphs)) if ids.min() >= 0 else ():
        cost = hmm.emissions[ids, categories].sum() + hmm.transitions[[4, *categories], [*categories, 4]].sum()
        yield engine.roles(words, tags_for(morphs, categories)), cost


def true_costs(model, word):
    """By brute force: for each analysis, the least cost of all the paths that become it."""
    paths = {"baseline": baseline_paths, "tagger": tagger_paths, "flatcat": flatcat_paths}[model.engine]
    folded, least = core_of(model).spelling.fold(word), {}
    words = Strings.of([folded])
    for morphs in all_segmentations(folded):
        for tags, cost in paths(core_of(model).engine, words, morphs):
            key = tuple(morph_texts(model._respell(Analysis(folded, tidy(words, tags).tobytes()), word)))
            least[key] = min(cost, least.get(key, math.inf))
    return least


def check_costs(model, word):
    """Returns whether `segment`'s analysis is dearer than another."""
    expected = true_costs(model, word)
    for n in (1, 2, 32):
        found = model.nbest(word, n)
        assert found[0][0] == model.segment(word)
        assert [cost for _, cost in found] == pytest.approx([expected[tuple(morph_texts(each))] for each, _ in found])
    return found[0][1] > min(expected.values()) + 1e-6


@pytest.fixture(scope="module")
def eager_tagger():
    """It cuts at gaps that are likelier uncut."""
    return morphseg.train("wordfreq:fi:1500", engine="tagger", recall_weight=20)


def test_the_taggers_costs_equal_brute_force(eager_tagger):
    rng = random.Random(0)
    words = ["".join(rng.choices([*"aistnß12-", "ssa", "x\u0301"], k=4)) for _ in range(40)]
    assert sum(check_costs(eager_tagger, word) for word in ["Talossa", "taloßa", "kanßa", *words]) >= 5


@pytest.mark.parametrize("force_split", ["-", "-b"])
def test_baselines_costs_equal_brute_force(force_split):
    counts = {
        "a": 9,
        "s": 4,
        "ab": 70,
        "bs": 3,
        "sa": 30,
        "as": 20,
        "1": 50,
        "11": 1,
        "a1": 40,
        "1a": 9,
        "a-a": 60,
        "-": 1,
    }
    model, rng = baseline_of(counts, force_split=force_split), random.Random(0)
    words = ["".join(rng.choices([*counts, "ß"], k=3)) for _ in range(40)]
    assert sum(check_costs(model, word) for word in words) >= 1


def test_a_cut_that_tidying_removes_keeps_its_paths_cost():
    model = baseline_of({"x": 5, "\u0301": 5, "a1": 5, "2": 5})
    for word in ["x\u0301", "a12"]:
        assert morph_texts(model.segment(word)) == [word]
        assert not check_costs(model, word)


def test_flatcats_costs_equal_brute_force():
    for word in ["Talossakin", "autolle", "taloßa", "kirjasta"]:
        assert not check_costs(toy_model("flatcat"), word)


def test_samples_follow_the_true_costs_when_segment_is_not_the_likeliest(eager_tagger):
    def share_of_first(word):
        chances = {morphs: math.exp(-cost) for morphs, cost in true_costs(eager_tagger, word).items()}
        return chances[tuple(morph_texts(eager_tagger.segment(word)))] / sum(chances.values())

    word, rng = min(["talon", "kalat", "sanoi", "autoa", "pienet"], key=share_of_first), random.Random(0)
    assert check_costs(eager_tagger, word)
    drawn = Counter(eager_tagger.sample(word, seed=rng) for _ in range(400))
    assert drawn[eager_tagger.segment(word)] / 400 == pytest.approx(share_of_first(word), abs=0.06)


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
