import math
import random
from collections import Counter

import numpy as np
import pytest

import morphseg
from morphseg.counts import WordCounts
from morphseg.engines.catmap.hierarchy import Hierarchy
from morphseg.engines.catmap.training import OPERATORS, Trainer
from morphseg.engines.flatcat.settings import Settings
from morphseg.engines.flatcat.training import init_model
from morphseg.evaluation.segmentation import scores
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from support import DATA, morph_texts, needs_data, real_counts, toy_counts, toy_gold
from tagged_words import FORBIDDEN, NAMES, analyses, chances, steps, tagged, written


def random_trainer(seed):
    rng = random.Random(seed)
    pieces = ["-", *("".join(rng.choices("abcdefgh", k=rng.randint(1, 5))) for _ in range(8))]
    made = [rng.choices(pieces, k=rng.randint(1, 4)) for _ in range(120)]
    corpus = WordCounts.of({"".join(morphs): rng.choice([1, 1, 2, 9]) for morphs in made})
    settings = Settings(perplexity_threshold=3, min_perplexity_length=1).for_size(len(corpus))
    cuts = np.array([rng.random() < 0.15 for _ in corpus.words.codes], np.uint8)
    cuts[corpus.words.cut_around("-").starts] = 1
    return Trainer(corpus, init_model(corpus, cuts, settings), settings)


def lexicon_cost(counts, spelled, alphabet):
    """Baseline's prior, in which only some morphs are spelled out."""
    letters = Counter("".join(morph + "#" for morph in spelled))
    tokens, symbols = counts.total(), letters.total()
    spelling = -sum(count * math.log(count / symbols) for count in letters.values())
    choices = math.comb(tokens - 1, len(counts) - 1) * math.comb(symbols - 1, alphabet)
    return spelling + math.log(choices) - math.log(math.factorial(len(counts)))


def cost_from_scratch(trainer):
    """Equations 3.15 and 4.2, morph by morph and word by word."""
    hierarchy, corpus = trainer.hierarchy, trainer.corpus
    forms = dict(zip(hierarchy.morphs, analyses(hierarchy.morphs, hierarchy.tags)))
    words = list(zip(analyses(corpus.words, trainer.tags), corpus.counts.tolist()))
    counts, transitions, sources = Counter(), Counter(), Counter()
    for (morphs, categories), count, path in [
        *((analysis, count, steps(analysis[1])) for analysis, count in words),
        *((form, 1, [form[1]]) for form in forms.values()),
    ]:
        assert len(morphs) == len(categories)
        for morph in morphs:
            counts[morph] += count
        for step in path:
            transitions[step] += count
            sources[step[0]] += count
    assert set(forms) <= set(counts)

    text = trainer.entries.words.text()
    places = np.array([text.index(morph) for morph in counts])
    usage = dict(zip(counts, zip(*trainer.search.perplexities(places, np.array(list(map(len, counts)))))))
    given = {morph: chances(len(morph), *sides, 3) for morph, sides in usage.items()}
    mass = {name: sum(counts[morph] * given[morph][name] for morph in counts) for name in NAMES}

    def chance(morphs, categories, path):
        emitted = math.prod(counts[morph] * given[morph][name] / mass[name] for morph, name in zip(morphs, categories))
        return emitted * math.prod(transitions[step] / sources[step[0]] for step in path)

    cost = lexicon_cost(counts, counts.keys() - forms.keys(), len(set(text)))
    cost += sum(math.log(2.865**2 * left * right) for left, right in usage.values())
    cost -= sum(count * math.log(chance(*analysis, steps(analysis[1]))) for analysis, count in words)
    structured = len(forms) / len(counts)
    first_categories = Counter(categories[0] for _, categories in forms.values())
    for morph in counts:
        if morph in forms:
            submorphs, categories = forms[morph]
            start = first_categories[categories[0]] / len(forms)
            cost -= math.log(structured * start * chance(submorphs, categories, [categories]))
        else:
            cost -= math.log(1 - structured)
    return cost


@pytest.mark.parametrize("seed", range(12))
def test_operators_keep_the_books_and_the_grammar(seed):
    trainer, most_forms = random_trainer(seed), 0
    for operator in OPERATORS:
        trainer.reestimate()
        before = trainer.search.cost()
        assert before == pytest.approx(cost_from_scratch(trainer), rel=1e-9)
        trainer.apply(operator)
        assert before >= trainer.search.cost() == pytest.approx(cost_from_scratch(trainer), rel=1e-9)
        expanded = trainer.hierarchy.expand(trainer.corpus.words, trainer.tags.copy())
        for morphs, categories in analyses(trainer.corpus.words, expanded):
            assert not FORBIDDEN.intersection(steps(categories))
            assert all(morph == "-" for morph in morphs if "-" in morph)
        most_forms = max(most_forms, len(trainer.hierarchy.morphs))
    assert most_forms


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("straightforwardness/S", "straight/S forward/S ness/X"),  # down two levels, but not to for + ward
        ("opposition/S s/X", "opposition/S s/X"),
        ("clo/S sing/X", "clo/S s/X ing/X"),
        ("sing/S", "sing/S"),  # a word cannot start with a suffix
        ("unre/P do/S", "un/P re/P do/S"),
        ("unre/S", "unre/S"),
    ],
)
def test_expansion_stops_above_non_morphemes(before, after):
    forms = ["straightforward/S ness/X", "straight/S forward/S", "for/Z ward/S", "oppo/Z sition/S", "s/X ing/X"]
    hierarchy, (words, tags) = Hierarchy(*tagged([*forms, "un/P re/P"])), tagged([before])
    assert written(words, hierarchy.expand(words, tags)) == [after]


def test_a_frequent_word_is_one_morph_of_the_lexicon_and_is_still_cut():
    counts = dict.fromkeys(toy_gold(), 1) | {"talossa": 500}
    model = morphseg.train(counts, engine="catmap", dampening="tokens")
    engine = core_of(model).engine
    assert np.count_nonzero(engine.categories(Strings.of(["talossa"]))) == 1
    assert morph_texts(model.segment("talossa")) == ["talo", "ssa"]
    assert engine.explain("talossa")[-1] == "talossa = (talo/STM ssa/SUF)"
    assert morph_texts(morphseg.train(counts, engine="flatcat", dampening="tokens").segment("talossa")) == ["talossa"]


def test_the_threshold_is_filled_in_and_kept():
    assert morphseg.train(toy_counts(), engine="catmap").settings["perplexity_threshold"] == 3.5
    model = morphseg.train(toy_counts(), engine="catmap", perplexity_threshold=75)
    assert morphseg.Model.from_bytes(model.to_bytes()).settings["perplexity_threshold"] == 75


@needs_data
def test_it_finds_more_turkish_boundaries_than_flatcat_as_in_the_thesis():
    gold = annotations.read(DATA / "segmentation" / "tr" / "train.txt", Spelling.of("tr"))
    counts = real_counts("tr", 15_000)
    catmap, flatcat = (
        scores(morphseg.train(counts, engine=engine, language="tr"), gold)["bpr"] for engine in ("catmap", "flatcat")
    )
    assert catmap.recall > flatcat.recall + 0.05 and catmap.f > flatcat.f
