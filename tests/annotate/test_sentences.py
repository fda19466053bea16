import pytest

from morphseg.annotate.sentences import Sentences
from morphseg.text.spelling import Spelling
from morphseg.training.reading import Reader


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["It rained. The Cats ran off! Then sun.", "more cats here"], ("The ", "Cats", " ran off!")),
        (["cats", "Dr. No feeds cats. He waits."], ("Dr. No feeds ", "cats", ".")),
        (["एक। दो cats तीन। चार"], ("दो ", "cats", " तीन।")),
        (["catsup only"], None),
        ({"cats": 3, "dogs": 1}, None),
    ],
)
def test_the_first_sentence_with_the_word(texts, expected):
    sentences = Sentences(Spelling.of())
    Reader(on_text=sentences.collect).read(texts)
    assert sentences.find("cats") == expected


def test_a_long_sentence_is_cut_between_words():
    sentences = Sentences(Spelling.of())
    Reader(on_text=sentences.collect).read(["before " * 100 + "cats" + " afterwards" * 100])
    before, _, after = sentences.find("cats")
    assert before.startswith("…before ") and after.endswith(" afterwards…") and len(before + after) < 250
