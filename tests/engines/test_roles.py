import itertools
import random

import numpy as np
import pytest

import morphseg
from morphseg.analysis import PREFIX, STEM, SUFFIX, role_names
from morphseg.model import core_of
from morphseg.roles.affixes import Affixes
from morphseg.roles.chain import ALLOWED, EDGE, LONG, STATES
from morphseg.roles.learning import crf
from morphseg.roles.learning.crf import Examples, states_of
from morphseg.roles.learning.evidence import rows_of
from morphseg.roles.scores import RoleScores
from morphseg.text.strings import Strings
from support import needs_data, real_counts, toy_counts, toy_gold

STEMS = list(dict.fromkeys(morphs[0] for morphs in toy_gold().values()))


def segmented(analyses):
    cuts = np.array([at == 0 for morphs in analyses for morph in morphs for at in range(len(morph))])
    return Strings.of(["".join(morphs) for morphs in analyses]), cuts


def roles(affixes, text):
    return [tag for tag in affixes.label(*segmented([text.split()])).tolist() if tag]


def path_scores(scores, steps):
    """By brute force, for every sequence of roles that a word can have."""
    found = {}
    for each in itertools.product([PREFIX, STEM, SUFFIX], repeat=len(scores)):
        if states := states_of(each):
            along = sum(steps[step].item() for step in itertools.pairwise([EDGE, *states, EDGE]))
            found[each] = along + scores[range(len(scores)), states].sum()
    return found


def test_the_kernel_finds_the_best_roles():
    rng, morphs = np.random.default_rng(0), Strings.of(["a", "b", "cd"])
    for _ in range(200):
        scores = rng.integers(-1000, 1000, (len(morphs) + LONG, STATES), np.int16)
        table = RoleScores(morphs, scores, rng.integers(-1000, 1000, ALLOWED.shape, np.int16))
        word = rng.choice(["a", "b", "cd", "x", "xyz", "x" * 9], rng.integers(1, 5)).tolist()
        paths = path_scores(scores[rows_of(morphs, Strings.of(word))], table.steps)
        assert paths[tuple(roles(Affixes(table), " ".join(word)))] == max(paths.values())


def test_fitting_gives_each_analysis_its_share():
    analyses = [(PREFIX, STEM, SUFFIX)] * 6 + [(STEM, SUFFIX, SUFFIX)] * 3 + [(STEM, STEM, SUFFIX)]
    states = np.concatenate([states_of(each) for each in analyses])
    examples = Examples(np.tile(np.eye(3), (10, 1)), np.zeros((30, STATES)), states, np.full(10, 3), np.ones(10))
    odds = {each: np.exp(score) for each, score in path_scores(*crf.fit(examples, 0.0 * ALLOWED, 1e-4)).items()}
    assert [odds[each] / sum(odds.values()) for each in analyses[5::2]] == pytest.approx([0.6, 0.3, 0.1], abs=0.01)


def test_prefixes_stack_and_stems_compound():
    rng = random.Random(0)
    verbs = [(a, b, stem) for stem in STEMS for a in ("ni", "wa", "tu") for b in ("li", "na") if rng.random() < 0.5]
    assert roles(Affixes.learn(*segmented(verbs)), "wa li talo") == [PREFIX, PREFIX, STEM]
    compounds = [(rng.choice(STEMS), *morphs) for morphs in toy_gold().values()]
    affixes = Affixes.learn(*segmented([*toy_gold().values(), *compounds[::5]]))
    assert roles(affixes, "auto koulu ssa kin") == [STEM, STEM, SUFFIX, SUFFIX]
    assert roles(affixes, "auto tuntematon ssa") == [STEM, STEM, SUFFIX]


@pytest.mark.parametrize("word", ["a", "-", "aaaa", "漢字"])
def test_one_word_is_vocabulary_enough(word):
    assert roles(Affixes.learn(*segmented([[word]])), word) == [STEM]


@pytest.mark.parametrize("engine", ["baseline", "tagger"])
@pytest.mark.parametrize(("category", "role"), [("PRE", "prefix"), ("STM", "stem")])
def test_categories_teach_the_roles_of_other_words(engine, category, role, tmp_path):
    counts = toy_counts() | {f"vasta{stem}": 5 for stem in STEMS}
    rows = [f"vasta{stem}\tvasta/{category} {stem}/STM\n{stem}ssa\t{stem}/STM ssa/SUF\n" for stem in STEMS[-12:]]
    (tmp_path / "gold").write_text("".join(rows), "utf-8")
    morphseg.train(counts, engine=engine, annotations=tmp_path / "gold").save(tmp_path / "model")
    assert role_names(morphseg.load(tmp_path / "model").segment("vastakoulu")) == (role, "stem")


@needs_data
def test_a_piece_of_a_name_is_no_prefix_in_a_language_without_them():
    affixes = core_of(morphseg.train(real_counts("tr", 20_000), engine="baseline", language="tr")).engine.affixes
    assert roles(affixes, "an kar a")[:2] == [STEM, STEM]
    assert roles(affixes, "ev ler de") == [STEM, SUFFIX, SUFFIX]
