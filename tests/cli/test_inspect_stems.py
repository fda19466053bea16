import json

import numpy as np
import pytest

import morphseg
from morphseg.counts import WordCounts
from morphseg.languages.knowledge import labelled_tags
from morphseg.lexicon.explanation import base_of, explain, sizes, source_of_members
from morphseg.model import core_of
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


def test_it_says_where_each_part_of_an_analysis_came_from(model_path):
    def sources(word):
        return json.loads(cli("inspect", model_path, "--word", word, "--json").stdout)["from"]

    assert sources("talossa") == {"morphs": "engine", "lemma": "word list", "members": "splitter"}
    assert sources("zumpalle")["lemma"] == "rules"
    shown = cli("inspect", model_path, "--word", "talossa").stdout
    assert "\nfrom: engine (morphs), word list (lemma), splitter (members)\n" in shown


def test_a_ready_languages_members_and_bases_name_their_sources():
    core = core_of(morphseg.load("en"))
    labelled = next(word for word, tags in labelled_tags("en").items() if not any(tags[1:]))
    assert source_of_members(core.lexicon, labelled, []) == "labelled word"
    assert source_of_members(core.lexicon, labelled, [labelled]) == "annotation"
    assert (base_of(core.lexicon, "happiness"), base_of(core.lexicon, "bookshop")) == ("happy", None)


def test_an_older_format_names_no_sources():
    path = FIXTURES.with_name("format-2") / "baseline.morphseg"
    assert "from" not in json.loads(cli("inspect", path, "--word", "talossa", "--json").stdout)
