import json

import numpy as np
import pytest

from morphseg.counts import WordCounts
from morphseg.lexicon.explanation import explain, sizes
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg.training.lexicon import TrainingWords, learn
from support import ENDINGS, FIXTURES, cli


def search(path, word, *options):
    return json.loads(cli("inspect", path, "--word", word, "--json", *options).stdout)["search"]


def test_a_known_word_shows_its_family(model_path):
    (found,) = search(model_path, "Talossa", "--top", 2)
    assert (found["stem"], found["family"][0], len(found["family"])) == ("talo", "talo", 2)
    assert found["family_size"] == len(ENDINGS) and found["why"][0].startswith("talossa followed talo")
    assert f"and {len(ENDINGS) - 2} more" in cli("inspect", model_path, "--word", "talossa", "--top", 2).stdout


def test_an_unseen_word_shows_the_rules(model_path):
    (found,) = search(model_path, "zumpalle")
    assert found["family"] == [] and "strip -lle, which leaves zumpa" in found["why"][0]


@pytest.mark.parametrize(
    ("word", "stems"), [("", []), ("?", []), ("koulu-autossa", ["koulu", "auto"]), ("a" * 999, ["a" * 999])]
)
def test_what_is_not_one_word(model_path, word, stems):
    assert [found["stem"] for found in search(model_path, word)] == stems


def test_what_the_user_gave_is_named():
    counts = WordCounts(Strings.of(["gehen", "ging", "müller", "hauses", "haus"]), np.arange(5, 0, -1))
    stemmer = learn(TrainingWords(counts, Spelling.of("de"), {"hauses": b"\2\0\0\0\3\0"}, {"ging": "gehen"}))
    assert explain(stemmer, "ging") == (["gehen", "ging"], ["ging is listed with the lemma gehen"])
    assert explain(stemmer, "mueller")[1] == ["mueller is another way to write müller"]
    assert explain(stemmer, "hauses")[1][0].startswith("hauses is annotated")
    assert (sizes(stemmer)["families"], sizes(stemmer)["listed lemmas"]) == (3, 1)


def test_format_1_has_no_families():
    path = FIXTURES / "russian.morphseg"
    assert search(path, "книгами")[0]["family"] == []
    assert json.loads(cli("inspect", path, "--json").stdout)["stemmer"] is None
