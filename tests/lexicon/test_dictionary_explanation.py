import pytest

from made_up_dictionary import dictionary_model
from morphseg.model import core_of


@pytest.mark.parametrize(
    ("word", "why"),
    [
        ("talo", ["the dictionary has talo as a lemma"]),
        ("talossa", ["the dictionary has talossa as a form of talo"]),
        ("meni", ["the language's corrections have meni as a form of mennä"]),
        ("xyz", ["xyz is no known word; the rules learned from the dictionary leave it as it is"]),
        (
            "mennälle",
            [
                "mennälle is no known word; the rules learned from the dictionary lead to mennä",
                "the language's corrections have mennä as a lemma",
            ],
        ),
    ],
)
def test_it_says_where_a_lemma_comes_from(word, why):
    assert core_of(dictionary_model()).lexicon.explain(word)[1] == why


def test_every_entry_is_explained_and_counted():
    lexicon = core_of(dictionary_model()).lexicon
    reasons = [lexicon.explain(word)[1][-1] for word in lexicon.entries]
    sizes = lexicon.sizes()
    assert sum("the dictionary has" in each for each in reasons) == sizes["words from the dictionary"] > 0
    assert sum("in the word list" in each for each in reasons) == sizes["words with a guessed lemma"] > 0
    assert sizes["clitics"] == 2 and sizes["rules for endings"] > 0
