import itertools
import random

import joblib
import numpy as np
import pytest

import morphseg
from morphseg.counts import WordCounts
from morphseg.engines.tagger.learning import slots, transfer
from morphseg.engines.tagger.learning._slots import Chain
from morphseg.engines.tagger.learning.agreement import with_longer_forms, without_rivals
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import Gaps
from morphseg.engines.tagger.learning.sides import optional_features
from morphseg.evaluation.segmentation import scores
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.fitting import fit, read_data
from support import DATA, all_segmentations, morph_texts, needs_data, toy_counts, toy_gold


def random_words(seed, count=12):
    rng = random.Random(seed)
    return list(dict.fromkeys("".join(rng.choices("ab", k=rng.randint(1, 5))) for _ in range(count)))


@pytest.mark.parametrize("seed", range(3))
def test_the_substrings_are_those_that_repeat(seed):
    words = random_words(seed)
    every = [word[start:end] for word in words for start in range(len(word)) for end in range(start + 1, len(word) + 1)]
    found = slots.Substrings.of(Gaps(Strings.of(words)))
    pairs = set(zip([text for text in every if every.count(text) > 1], found.ids.tolist(), strict=True))
    assert len(pairs) == len(dict(pairs)) == len(set(dict(pairs).values())) == found.distinct


@pytest.mark.parametrize("seed", range(3))
def test_a_pass_of_the_slot_model_equals_brute_force(seed):
    words, rng = random_words(seed), np.random.default_rng(seed)
    packed = Strings.of(words)
    substrings = slots.Substrings.of(Gaps(packed))
    transitions, new, per_use, doubts = rng.random((4, 4)), rng.random((3, 12)), rng.random(3), rng.random(3)
    chain = Chain(packed.offsets, *substrings, 1.5)
    moves = chain.sweep(0, len(words), transitions, new, per_use, doubts)

    uses, starts, expected_moves = {}, np.zeros((3, len(packed.codes))), np.zeros((4, 4))
    for word, first in zip(words, packed.starts):
        paths = []
        for morphs in all_segmentations(word):
            places = list(itertools.accumulate(map(len, morphs), initial=first))
            for kinds in itertools.product(range(3), repeat=len(morphs)):
                steps = list(itertools.pairwise([3, *kinds, 3]))
                chance = 1.5 ** (len(morphs) - 1) * np.prod([transitions[step] for step in steps])
                for morph, kind, at in zip(morphs, kinds, places):
                    used = uses.get((morph, kind), 0)
                    spelled = new[kind, len(morph) - 1] * substrings.letter_chances[at : at + len(morph)].prod()
                    chance *= spelled + per_use[kind] * used**2 / (used + doubts[kind])
                paths.append((chance, steps, list(zip(morphs, kinds, places))))
        total = sum(chance for chance, _, _ in paths)
        for chance, steps, tokens in paths:
            np.add.at(expected_moves, tuple(zip(*steps)), chance / total)
            for morph, kind, at in tokens:
                uses[morph, kind] = uses.get((morph, kind), 0) + chance / total
                starts[kind, at] += chance / total
    assert chain.starts == pytest.approx(starts, abs=1e-3)
    assert moves == pytest.approx(expected_moves, abs=1e-2)


def test_a_morph_is_optional_where_the_word_stands_without_it():
    found = dict(optional_features(Gaps(Strings.of(["kamtu", "kamxytu"]))))
    assert np.flatnonzero(found["optional start"]).tolist() == [5 + 3]
    assert np.flatnonzero(found["optional end"]).tolist() == [5 + 5]


@pytest.mark.parametrize(("head", "expected"), [("kix", (2 - 3 - 3) / 3), ("kis", 2)])
def test_a_word_is_cut_as_it_is_in_its_longer_forms_unless_after_a_common_word(head, expected):
    words = Strings.of(["kissa", "kissan", "kissat", "kissaxy", head])
    given = np.full(len(words.codes), -3, np.float32)
    given[3] = 2  # kis|sa
    given[words.starts[1:4] + 5] = 30, 30, -30  # kissaxy has no morph that ends there
    found = with_longer_forms(Evidence.gather(WordCounts(words, np.ones(5, np.int64)), 0), given)
    assert found[3] == pytest.approx(expected)
    assert found[5:] == pytest.approx(given[5:])


def test_of_doubtful_cuts_side_by_side_the_likeliest_stays():
    scores = np.array([9, -3, -3, -3, 0.4, 0.6, 0.3, 9, -3, 2, 0.5], np.float32)
    found = without_rivals(Strings.of(["studies", "tala"]), scores)
    assert np.flatnonzero(found > 0).tolist() == [0, 5, 7, 9, 10]


def test_fineness_is_learned_from_the_traits():
    traits = np.random.default_rng(0).normal(size=(2000, 3))
    assert transfer.learn_fineness(traits, traits @ [1, 0, -2] + 0.5) == pytest.approx([1, 0, -2, 0.5], abs=0.01)


def test_prefixes_are_found_as_suffixes_are():
    model = morphseg.train({word[::-1]: count for word, count in toy_counts().items()})
    right = [
        model.segment(word[::-1]).probabilities[len(word) - len(morphs[0]) - 1] >= 0.5
        for word, morphs in toy_gold().items()
        if len(morphs) > 1
    ]
    assert np.mean(right) > 0.9


@pytest.mark.parametrize("annotated", [False, True])
def test_the_number_of_cores_does_not_matter(monkeypatch, annotated):
    gold = dict(list(toy_gold().items())[:30]) if annotated else None
    files = set()
    for cores in (1, 8):
        monkeypatch.setattr(joblib, "cpu_count", lambda cores=cores: cores)
        files.add(morphseg.train(toy_counts(), annotations=gold).to_bytes())
    assert len(files) == 1


@needs_data
def test_everyday_words_are_cut_where_a_boundary_is_likelier_than_not():
    model = fit(read_data(Reader(Spelling.of("fi")), "wordfreq:fi:100000", None, 0), "tagger", {})
    for expected in ["kissa", "kissa n", "koira", "talo ssa", "auto lla", "tieto kone"]:
        assert morph_texts(model.segment(expected.replace(" ", ""))) == expected.split()
    for analysis in model.segment_many(word for word in annotations.read(DATA / "segmentation/fi/dev.txt")):
        cuts = list(itertools.accumulate(map(len, morph_texts(analysis))))[:-1]
        assert cuts == [at for at, chance in enumerate(analysis.probabilities, 1) if chance >= 0.5]


@needs_data
def test_a_short_list_of_a_language_that_taught_nothing_beats_baseline():
    folder = DATA / "segmentation-more" / "ntu"
    gold = annotations.read(folder / "dev.txt")
    ours, baseline = (scores(morphseg.train(folder / "words.txt.gz", engine=e), gold) for e in ("tagger", "baseline"))
    assert ours["bpr"].f > baseline["bpr"].f + 0.1 and ours["pooled"].f > 0.8
