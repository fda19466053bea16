"""Strings with equal hashes stay different strings, in every engine."""

import pytest

import morphseg
from morphseg.engines import ENGINES
from morphseg.model import core_of
from morphseg.text.strings import Strings
from support import morph_texts, toy_counts, toy_gold, weak_hashes, write_gold

# When the letters a to z are numbered from 0, as in the Morfessor searches, this hashes as the empty string does.
LOOP = "ltkfltmglijohfpk"
TWINS = ["aaaamaaircrh", "uoecamfaaaaa"]
UNSEEN = ["bövöhyssa", "taloautossakin", "kirjjassa", "koulsta", "talo-autossa", "kinkin", "Привет", "x"]
COUNTS = dict(list(toy_counts().items())[:400]) | {"taloauto": 9, "talotalo": 9, "koulu-kirja": 9}
WEAK = 0x3F  # 64 hashes for thousands of strings

every_engine = pytest.mark.parametrize("engine", ENGINES)


def saved_bytes_and_answers(path, **options):
    morphseg.train(COUNTS, **options).save(path)
    model, words = morphseg.load(path), [*COUNTS, *UNSEEN]
    analyses = [(analysis.morphs, analysis.stem) for analysis in model.segment_many(words)]
    terms = [morphseg.Analyzer(model, terms=scheme).terms(" ".join(words)) for scheme in ("morphs", "stem")]
    return path.read_bytes(), analyses, terms


def assert_a_weak_hash_changes_nothing(folder, **options):
    expected = saved_bytes_and_answers(folder / "strong.morphseg", **options)
    with weak_hashes(WEAK):
        assert saved_bytes_and_answers(folder / "weak.morphseg", **options) == expected


@every_engine
def test_a_weak_hash_changes_nothing(engine, tmp_path):
    assert_a_weak_hash_changes_nothing(tmp_path, engine=engine)


@pytest.mark.parametrize("engine", ["baseline", "flatcat"])
def test_a_weak_hash_changes_nothing_with_annotations(engine, tmp_path):
    gold = dict(list(toy_gold().items())[:40])
    assert_a_weak_hash_changes_nothing(tmp_path, engine=engine, annotations=write_gold(tmp_path / "gold.txt", gold))


@pytest.mark.parametrize(("pair", "first_letter"), [(TWINS, 0), (["a", LOOP + "a"], ord("a"))])
def test_real_collisions_are_told_apart(pair, first_letter):
    strings = Strings.of(["".join(chr(ord(letter) - first_letter) for letter in word) for word in pair])
    assert len(set(strings.hashes())) == 1
    assert strings.distinct()[1].tolist() == [0, 1]
    assert next(strings.batches(1)).find(strings).tolist() == [0, -1]


@every_engine
def test_a_word_may_collide_with_its_own_ending(engine):
    text = f"the quick brown fox jumps over the lazy dog {LOOP}a {LOOP}a {LOOP}a {LOOP} {LOOP} {LOOP} {LOOP}"
    model = morphseg.train([text], engine=engine)
    assert ["".join(morph_texts(found)) for found in model.segment_many(text.split())] == text.split()


@every_engine
def test_colliding_words_keep_their_own_counts(engine):
    twins = dict(zip(TWINS, [5, 3]))
    counts = core_of(morphseg.train(COUNTS | twins, engine=engine)).vocabulary.to_dict()
    assert {word: counts.get(word) for word in twins} == twins


def test_colliding_morphs_keep_their_own_counts():
    twins = dict(zip(TWINS, [5000, 3000]))
    lexicon = core_of(morphseg.train(COUNTS | twins, engine="baseline", dampening="tokens")).engine.lexicon
    assert dict(zip(lexicon.morphs, lexicon.counts.tolist())).items() >= twins.items()
