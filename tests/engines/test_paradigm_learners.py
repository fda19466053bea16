import math
import random

import numpy as np
import pytest
import sentencepiece

import morphseg
from morphseg import Role
from morphseg.counts import WordCounts
from morphseg.engines.linguistica import cleanup
from morphseg.engines.linguistica.morphology import Morphology
from morphseg.engines.parama.candidates import candidate_suffixes
from morphseg.engines.parama.training import reliable_roots
from morphseg.engines.paramor import training as paramor
from morphseg.engines.shared.stems import StemIndex
from morphseg.model import core_of
from morphseg.text.strings import Strings
from support import cli, morph_texts, needs_data, real_counts, toy_counts, toy_gold, toy_model

VERBS = ["walk", "jump", "talk", "lock", "fold", "pack", "load", "hunt", "climb", "print", "appear"]
ENGLISH = [verb + end for verb in VERBS for end in ["", "ed", "ing", "s"]]
ENGLISH += [root + end for root in ["modern", "normal", "legal", "final"] for end in ["", "ize", "ly"]]
ENGLISH += [root + end for root in ["fish", "wish", "push", "wash"] for end in ["", "es", "ed", "ing"]]
ENGLISH += [
    "carry",
    "carries",
    "carried",
    "stop",
    "stopped",
    "stopping",
    "sterile",
    "sterilize",
    "sterilizing",
    "footprint",
    "foot",
]


@pytest.fixture(scope="module")
def parama():
    return morphseg.train(dict.fromkeys(ENGLISH, 1), engine="parama", language="en", pruning=False)


def test_stem_index_lists_every_split():
    index = StemIndex.of(Strings.of(["abc", "ab", "x"]), min_stem=2, null=True)
    splits = [(index.stems[stem], index.suffixes[suffix]) for stem, suffix in zip(index.stem, index.suffix)]
    assert splits == [("ab", "c"), ("abc", ""), ("ab", "")]
    assert index.by_stem[0].tolist() == [0, 2]


def test_suffix_confidence_is_equation_1():
    suffixes, scores = candidate_suffixes(
        Strings.of(["walk", "walks", "climb", "climbs", "appear", "appears", "walker", "cat", "cats"])
    )
    assert (list(suffixes), scores.tolist()) == (["s"], [pytest.approx(math.log(4) * 5)])


@pytest.mark.parametrize(
    ("word", "morphs", "stem", "chain"),
    [
        ("Carries", "Carri es", "carry", "carries carry"),
        ("stopped", "stopp ed", "stop", "stopped stop"),
        ("sterilizing", "steril iz ing", "sterile", "sterilizing sterilize sterile"),
        ("normalizing", "normal iz ing", "normal", "normalizing normalize normal"),  # unseen
        ("footprints", "foot print s", "footprint", "footprints footprint"),
        ("walk-carries'", "walk - carri es '", "walk-carry", "walk-carries' walk-carries walk-carry"),
    ],
)
def test_parama_restores_roots(parama, word, morphs, stem, chain):
    analysis = parama.segment(word)
    assert (morph_texts(analysis), analysis.stem, list(analysis.chain)) == (morphs.split(), stem, chain.split())


def test_a_restored_form_is_apart_from_the_text(parama):
    assert parama.segment("carries").morphs == (("carri", Role.STEM, "carry"), ("es", Role.SUFFIX, None))


def test_each_ablation_step_is_a_setting():
    def morphs(word, **settings):
        return morph_texts(
            morphseg.train(dict.fromkeys([*ENGLISH, "walkly"], 1), engine="parama", **settings).segment(word)
        )

    assert morphs("carries", transformations=False) == ["carries"]
    assert morphs("footprint", compounds=False) == ["footprint"]
    assert (morphs("walkly", pruning=False), morphs("walkly", pruning=True)) == (["walk", "ly"], ["walkly"])


def test_presets_and_paradigms(parama):
    assert [morphseg.train(ENGLISH, engine="parama", language=code).settings["pruning"] for code in ("tr", "sw")] == [
        False,
        True,
    ]
    assert core_of(parama).engine.paradigms()[0][:2] == (("ed", "ing", "s"), len(VERBS))


def test_the_root_filter_needs_counts():
    counts = {"the": 10**8, "abc": 1999, "walk": 200, "walks": 19, "walker": 3}
    corpus = WordCounts.of(counts)
    assert set(corpus.words.take(np.flatnonzero(reliable_roots(corpus)))) == {"the", "walk", "walker"}
    assert reliable_roots(WordCounts.of(dict.fromkeys(counts, 1))).all()


@pytest.mark.parametrize("seed", range(5))
def test_paramor_schemes_are_what_the_search_promises(seed):
    rng = random.Random(seed)
    words = {"".join(rng.choices("abc", k=rng.randint(3, 5))) for _ in range(150)}
    index = StemIndex.of(Strings.of(sorted(words)), null=True)
    schemes = paramor.search(index, 0.25)
    assert schemes
    for splits in schemes:
        stems, suffixes = (set(index.stems.take(index.stem[splits])), set(index.suffixes.take(index.suffix[splits])))
        assert stems == {stem for stem in index.stems if all(stem + suffix in words for suffix in suffixes)}
        assert len(stems) > len(suffixes)
        for other in set(index.suffixes) - suffixes:
            assert sum(stem + other in words for stem in stems) <= max(len(stems) / 4, len(suffixes) + 1)


def test_paramor_drops_misplaced_boundaries_and_needs_a_second_form():
    model = toy_model("paramor")
    assert all({"sa", "ta"} - set(found.suffixes) for found in core_of(model).engine.paradigms())
    assert morph_texts(model.segment("bövöhyssa")) == ["bövöhyssa"]


@needs_data
def test_paramor_finds_the_verb_paradigm_and_lists_one_cut_analyses():
    model = morphseg.train(real_counts("en", 20_000), engine="paramor")
    assert any({"", "ed", "ing", "s"} <= set(found.suffixes) for found in core_of(model).engine.paradigms())
    everything, *single = [morph_texts(analysis) for analysis, _ in model.nbest("meetings", 9)]
    assert len(single) == len(everything) - 1 > 1
    assert ["meeting", "s"] in single and {len(morphs) for morphs in single} == {2}


@pytest.mark.parametrize("seed", range(5))
def test_the_running_description_length_is_right(seed):
    rng = random.Random(seed)
    morphology = Morphology(ENGLISH, {})
    for _ in range(60):
        before = morphology.length
        accepted = morphology.attempt({word: rng.randint(3, len(word)) for word in rng.sample(ENGLISH, 3)})
        assert morphology.length < before if accepted else morphology.length == pytest.approx(before)
        morphology.move({word: rng.randint(3, len(word)) for word in rng.sample(ENGLISH, 2)})
    assert morphology.length == pytest.approx(Morphology(ENGLISH, morphology.cuts).length)


def verbs_cut_right(extra):
    cuts = {verb + end: len(verb) for verb in VERBS for end in ["", "ed", "ing", "s"]} | extra
    return Morphology(list(cuts), cuts)


def test_linguistica_clean_ups():
    shifted = verbs_cut_right({stem + end: 4 for stem in ["star", "poin"] for end in ["t", "ted", "ting", "ts"]})
    cleanup.shift_stem_letters(shifted)
    assert shifted.cuts["started"] == 5
    doubtful = verbs_cut_right({"boot": 3, "boor": 3, "loon": 3})
    cleanup.triage(doubtful)
    assert (doubtful.cuts["loon"], doubtful.cuts["walks"]) == (4, 4)
    compound = verbs_cut_right({"walkings": 4})
    cleanup.split_compound_suffixes(compound)
    assert compound.cuts["walkings"] == 7
    assert cleanup.recursive_stems(compound, 3, 5) == {"walking": 4}


@pytest.mark.parametrize("bootstrap", ["splits", "ngrams"])
def test_each_bootstrap_works_alone(bootstrap):
    model = morphseg.train(toy_counts(), engine="linguistica", bootstrap=bootstrap)
    assert morph_texts(model.segment("koululle")) == ["koulu", "lle"]


@pytest.mark.parametrize("method", ["unigram", "bpe"])
def test_sentencepiece_cuts_as_its_library_does(method):
    from morphseg.engines.sentencepiece import _train

    model = morphseg.train(toy_counts(), engine="sentencepiece", method=method, vocab_size=200)
    words = list(core_of(model).vocabulary.words)
    library = sentencepiece.SentencePieceProcessor(
        model_proto=_train(words, [1] * len(words), core_of(model).engine.settings)
    )
    for found in model.segment_many(words):
        assert morph_texts(found) == " ".join(library.encode(found.word, out_type=str)).replace("▁", "").split()


def test_the_stock_library_loads_an_exported_lexicon(model, model_path, tmp_path):
    cli("export", "sentencepiece", model_path, "-o", tmp_path / "sp.model")
    library = sentencepiece.SentencePieceProcessor(model_file=str(tmp_path / "sp.model"))
    assert library.encode("talossa autolle", out_type=str) == ["▁talo", "ssa", "▁auto", "lle"]
    assert all(
        [piece.lstrip("▁") for piece in library.encode(word, out_type=str)] == morph_texts(model.segment(word))
        for word in toy_gold()
    )
    assert library.decode(library.encode("Talo 語!")) == "Talo 語!"
