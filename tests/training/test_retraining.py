import json

import pytest

import morphseg
from morphseg import Analyzer
from morphseg.engines import engine_class
from morphseg.model import core_of
from support import FIXTURES, cli, refused, toy_counts


def test_a_format_1_model_becomes_one_with_the_new_rules(tmp_path):
    old = morphseg.load(FIXTURES / "russian.morphseg")
    assert cli("train", FIXTURES / "russian.morphseg", "-o", tmp_path / "new").exit_code == 0
    new = morphseg.load(tmp_path / "new")
    assert (new.language, new.engine) == (old.language, old.engine)
    assert core_of(new).vocabulary.counts.sum() == core_of(old).vocabulary.counts.sum()
    same = [Analyzer(model).terms("кни\u0301га") == Analyzer(model).terms("книга") for model in (old, new)]
    assert same == [False, True]
    shown = [
        json.loads(cli("inspect", path, "--json").stdout) for path in (FIXTURES / "russian.morphseg", tmp_path / "new")
    ]
    assert [(each["format"], each["spelling"]["keep marks"]) for each in shown] == [(1, True), (3, False)]


@pytest.mark.parametrize("engine", ["baseline", "flatcat", "tagger"])
def test_annotations_and_options_carry_over(engine, tmp_path):
    annotations = {"ta:lossa": "ta: lossa", "talo-autolle": "talo - aut olle"}
    old = morphseg.train(toy_counts(), engine=engine, keep_marks=True, word_characters=":", annotations=annotations)
    old.save(tmp_path / "old")
    new = morphseg.train(tmp_path / "old", engine=engine)
    assert core_of(new).spelling == core_of(old).spelling
    assert new.segment_many(annotations) == old.segment_many(annotations)
    assert (
        "cannot use the model's 2"
        in cli("train", tmp_path / "old", "-o", tmp_path / "new", "--engine", "parama").stderr
    )


def test_a_damaged_model_is_named_as_one(tmp_path):
    (tmp_path / "cut").write_bytes((FIXTURES / "baseline.morphseg").read_bytes()[:500])
    assert "damaged model" in refused("train", tmp_path / "cut", "-o", tmp_path / "new")


def test_a_format_1_tagger_is_retrained_with_todays_defaults(tmp_path):
    cli("train", FIXTURES / "tagger.morphseg", "-o", tmp_path / "new")
    assert morphseg.load(FIXTURES / "tagger.morphseg").settings["max_words"] == 1_000_000
    assert morphseg.load(tmp_path / "new").settings == {"recall_weight": 1.0, "max_words": 200_000}


@pytest.mark.parametrize("engine", ["baseline", "flatcat", "catmap", "catml", "paramor", "paramor-morfessor"])
def test_automatic_settings_follow_the_new_words(engine, tmp_path):
    gold = {"talossa": ["talo", "ssa"]} if engine_class(engine).uses_annotations else None
    old = morphseg.train(toy_counts(), engine=engine, annotations=gold)
    old.save(tmp_path / "old")
    assert cli("train", tmp_path / "old", "wordfreq:fi:10000", "-o", tmp_path / "new").exit_code == 0
    new = morphseg.load(tmp_path / "new")
    fresh = morphseg.train(core_of(new).vocabulary.to_dict(), engine=engine, annotations=gold)
    assert new.settings == fresh.settings != old.settings


def test_a_chosen_setting_is_kept(tmp_path):
    morphseg.train(toy_counts(), engine="catml", perplexity_threshold=20).save(tmp_path / "old")
    cli("train", tmp_path / "old", "wordfreq:fi:2000", "-o", tmp_path / "new")
    assert morphseg.load(tmp_path / "new").settings["perplexity_threshold"] == 20
