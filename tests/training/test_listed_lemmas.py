import pytest

import morphseg
from morphseg.model import core_of
from support import cli, refused, toy_counts, toy_gold, write_gold


def terms(model, text):
    return morphseg.Analyzer(model, "stem").terms(text)


def test_listed_forms_get_their_lemma_in_running_text():
    lemmas = {"Kaupungin": "kaupunki", "talossa": "koti", "EU:n": "EU", "2000": "vuosi", "on": "olla"}
    model = morphseg.train(
        toy_counts(), engine="baseline", language="fi", lemmas=lemmas, annotations={"talossa": ["talo", "ssa"]}
    )
    for each in (model, morphseg.Model.from_bytes(model.to_bytes())):
        assert terms(each, "KAUPUNGIN talossa on EU:n 2000.") == ["kaupunki", "koti", "olla", "eu", "vuosi"]


@pytest.mark.parametrize(
    ("options", "learned"),
    [({}, True), ({"engine": "baseline"}, False), ({"engine": "baseline", "lemmas": {"on": "olla"}}, True)],
)
def test_when_the_stemmer_is_learned(options, learned):
    assert ("lexicon" in vars(core_of(morphseg.train(toy_counts(), **options)))) == learned


def test_commands_merge_keep_and_protect_lemmas(list_path, tmp_path):
    first, second, saved, model, again = (tmp_path / name for name in ["1", "2", "saved", "model", "again"])
    first.write_text("form\tlemma\non\tolla\n")
    second.write_text("lemma\tform\nhyvä\tparas\n", "utf-8")
    saved.write_text("3 talo + ssa\n2 talo\n")
    gold = write_gold(tmp_path / "gold", dict(list(toy_gold().items())[:9]))
    lemmas = ["--lemmas", first, "--lemmas", second]
    for command in (
        ["train", list_path, "--engine", "baseline"],
        ["train", "--from", saved],
        ["tune", list_path, "--engine", "baseline", "--gold", gold, "--try", "alpha=1", "--jobs", 1],
    ):
        assert cli(*command, *lemmas, "-o", model).exit_code == 0
        assert terms(morphseg.load(model), "on paras") == ["olla", "hyvä"]
        assert "also an input" in refused(*command, *lemmas, "-o", second)
    first.write_text("form\tlemma\non\tole\n")
    assert "replace the model's for 1" in cli("train", model, "--lemmas", first, "-o", again).stderr
    assert terms(morphseg.load(again), "on paras") == ["ole", "hyvä"]
