import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

import morphseg
from morphseg import Role
from morphseg.counts import WordCounts
from morphseg.engines.flatcat import FlatCat, _hmm
from morphseg.engines.flatcat.hmm import Hmm, Tokens
from morphseg.engines.flatcat.settings import OPERATORS, Settings
from morphseg.engines.flatcat.training import Trainer, init_model
from morphseg.evaluation.segmentation import scores
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from support import DATA, all_segmentations, morph_texts, needs_data, prior_cost, toy_counts, toy_gold, toy_model
from tagged_words import FORBIDDEN, NAMES, analyses, chances, steps


def cost_from_scratch(trainer):
    """Equation 4.1, word by word."""
    corpus, settings = trainer.corpus, trainer.settings
    tokens = corpus.words.cut(trainer.tags)
    usage = dict(zip(tokens, zip(*trainer.search.perplexities(tokens.starts, tokens.lengths))))
    given = {morph: chances(len(morph), *sides, settings.perplexity_threshold) for morph, sides in usage.items()}
    found = analyses(corpus.words, trainer.tags)
    counts, transitions, sources = Counter(), Counter(), Counter()
    for (morphs, categories), count in zip(found, corpus.counts.tolist()):
        for morph in morphs:
            counts[morph] += count
        for step in steps(categories):
            transitions[step] += count
            sources[step[0]] += count
    mass = {name: sum(counts[morph] * given[morph][name] for morph in counts) for name in NAMES}
    cost = prior_cost(counts) + sum(math.log(2.865**2 * left * right) for left, right in usage.values())
    for (morphs, categories), count, free in zip(found, corpus.counts, trainer.free):
        chance = math.prod(transitions[step] / sources[step[0]] for step in steps(categories))
        chance *= math.prod(counts[morph] * given[morph][name] / mass[name] for morph, name in zip(morphs, categories))
        cost -= (settings.alpha * count + (0 if free else settings.beta)) * math.log(chance)
    return cost


def random_trainer(seed):
    rng = random.Random(seed)
    pieces = ["-", *("".join(rng.choices("abcd", k=rng.randint(1, 4))) for _ in range(8))]
    made = [rng.choices(pieces, k=rng.randint(1, 4)) for _ in range(80)]
    corpus = WordCounts.of({"".join(morphs): rng.randint(1, 3) for morphs in made})
    gold = annotations.read({"".join(morphs): morphs for morphs in made[:5]}) if seed % 2 else {}
    settings = Settings(alpha=rng.choice([0.3, 1, 3]), beta=5, perplexity_threshold=3, min_perplexity_length=1)
    settings = settings.for_size(len(corpus))
    cuts = np.array([rng.random() < 0.3 for _ in corpus.words.codes], np.uint8)
    cuts[corpus.words.cut_around("-").starts] = 1
    return Trainer(corpus, init_model(corpus, cuts, settings), gold, settings)


@pytest.mark.parametrize("seed", range(20))
def test_operators_keep_the_books_and_the_grammar(seed):
    trainer = random_trainer(seed)
    trainer.start_epoch()
    costs = [trainer.search.cost()]
    for operator in random.Random(seed).choices(OPERATORS, k=8):
        getattr(trainer, operator)()
        costs.append(trainer.search.cost())
        assert costs[-1] == pytest.approx(cost_from_scratch(trainer), rel=1e-9)
        for morphs, categories in analyses(trainer.corpus.words, trainer.tags):
            assert not FORBIDDEN.intersection(steps(categories))
            assert all(morph == "-" for morph in morphs if "-" in morph)
    assert costs == sorted(costs, reverse=True)


@pytest.mark.parametrize("operator", OPERATORS)
def test_each_operator_finds_gains_of_its_own_kind(operator):
    trainer = random_trainer(0)
    trainer.start_epoch()
    cost, cuts = trainer.search.cost(), np.count_nonzero(trainer.tags)
    getattr(trainer, operator)()
    assert trainer.search.cost() < cost
    change = np.sign(np.count_nonzero(trainer.tags) - cuts)
    assert change == {"split": 1, "join": -1, "shift": 0}.get(operator, change)


@pytest.mark.parametrize("seed", range(8))
def test_viterbi_equals_brute_force(seed):
    trainer = random_trainer(seed)
    hmm = Hmm.estimate(Tokens(trainer.corpus, trainer.tags), trainer.tags, trainer.settings)
    emissions = dict(zip(hmm.morphs, hmm.emissions))

    def cost(morphs, categories):
        emitted = sum(emissions[morph][NAMES.index(name)] for morph, name in zip(morphs, categories))
        return emitted + sum(hmm.transitions[*map(f"{NAMES}#".index, step)] for step in steps(categories))

    words = Strings.of([word for word in trainer.corpus.words if len(word) <= 5][:8])
    for word, found in zip(words, analyses(words, hmm.viterbi(words))):
        spellable = [morphs for morphs in all_segmentations(word) if set(morphs) <= set(emissions)]
        least = min(
            cost(morphs, "".join(tags)) for morphs in spellable for tags in itertools.product(NAMES, repeat=len(morphs))
        )
        assert cost(*found) == pytest.approx(least)
        assert FlatCat.from_tags(trainer.corpus, trainer.tags, trainer.settings).paths(word, 2)[1][0] == pytest.approx(
            least
        )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S...X.Z.Z", "S...X.X.X"),  # after a suffix they are suffixes
        ("S...Z..Z..X", "S...S.....X"),  # a long run is a stem
        ("S...Z.X", "S.....X"),  # a short one joins the morph before it
        ("Z.S...X", "S.....X"),  # or, at the start, the one after
        ("S..XZ.S..", "S..X..S.."),
        ("P.Z.X", "S...X"),
        ("ZZ", "S."),
    ],
)
def test_nonmorpheme_heuristic(before, after):
    tags = np.array([f".{NAMES}".index(name) for name in before], np.uint8)
    _hmm.remove_nonmorphemes(np.array([0, len(tags)]), tags, 5)
    assert "".join(f".{NAMES}"[tag] for tag in tags) == after


def test_categories_become_roles():
    assert [morph.role for morph in toy_model("flatcat").segment("talossa").morphs] == [Role.STEM, Role.SUFFIX]


def test_defaults_follow_the_data_and_counts_are_dampened_once():
    assert Settings().for_size(10**6).perplexity_threshold > Settings().for_size(10**4).perplexity_threshold
    model = morphseg.train({"talo": 255, "auto": 3}, engine="flatcat", dampening="log", annotations={"talo": ["talo"]})
    assert core_of(model).engine.corpus.to_dict() == {"talo": 8, "auto": 2}
    assert model.settings["beta"] == 10


@pytest.mark.parametrize("engine", ["baseline", "flatcat"])
def test_annotations_spread_to_other_words(engine):
    words = [word for word in toy_gold() if word.endswith("mme")]
    gold = {word: [word[:-3], "m", "me"] for word in words[:40]}
    model = morphseg.train(toy_counts(), engine=engine, annotations=gold, beta=200)
    assert morph_texts(model.segment(words[-1]))[1:] == ["m", "me"]


@pytest.mark.parametrize("engine", ["baseline", "flatcat"])
def test_the_likelier_alternative_is_chosen(engine):
    model = morphseg.train(toy_counts(), engine=engine, annotations={"talossa": [["tal", "os", "sa"], ["talo", "ssa"]]})
    assert morph_texts(model.segment("talossa")) == ["talo", "ssa"]


@needs_data
@pytest.mark.parametrize(
    ("language", "threshold", "plain", "supervised"), [("en", 10, 0.784, 0.836), ("tr", 75, 0.614, 0.701)]
)
def test_as_good_as_the_flatcat_package(language, threshold, plain, supervised):
    folder = DATA / "segmentation" / language
    options = {"engine": "flatcat", "language": language, "perplexity_threshold": threshold}
    for gold, reference in [(None, plain), (folder / "train.txt", supervised)]:
        model = morphseg.train(folder / "words-50k.txt.gz", annotations=gold, **options)
        assert scores(model, annotations.read(folder / "dev.txt", Spelling.of(language)))["bpr"].f >= reference - 0.01
