import pytest

import morphseg
from morphseg.model import core_of
from support import cli, refused, toy_gold, write_gold


@pytest.fixture
def tune(list_path, tmp_path):
    write_gold(tmp_path / "gold", dict(list(toy_gold().items())[:60]))
    return ["tune", list_path, "-o", tmp_path / "m", "--engine", "baseline", "--try", "alpha=0.0001,1,99"]


def test_saves_the_best_model_with_a_table_and_a_plot(tune, tmp_path):
    result = cli(*tune, "--gold", tmp_path / "gold", "--jobs", 2)
    assert [row.split()[0] for row in result.stdout.splitlines() if "best" in row] == ["1"]
    assert morphseg.load(tmp_path / "m").settings["alpha"] == 1
    assert (tmp_path / "m.png").read_bytes().startswith(b"\x89PNG")


def test_cross_validation_never_scores_a_word_that_it_learned(tune, tmp_path):
    result = cli(*tune, "--annotations", tmp_path / "gold", "--set", "beta=0", "--jobs", 1)
    assert float(result.stdout.splitlines()[-1].split()[2]) < 0.5  # recall: alpha 99 cuts nothing by itself
    assert len(core_of(morphseg.load(tmp_path / "m")).annotated) == 60


def test_mistakes(tune, tmp_path):
    assert "words to score on" in refused(*tune)
    assert "also annotated" in refused(*tune, "--gold", tmp_path / "gold", "--annotations", tmp_path / "gold")
    assert "takes a number" in refused(*tune, "--gold", tmp_path / "gold", "--try", "beta=1,x")
