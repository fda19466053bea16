import pytest

from morphseg.annotate.sentences import Sentences
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling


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


def conllu(*words):
    return "".join(
        f"{at}\t{word}\t_\t{'X' if word.isalpha() else 'PUNCT'}" + "\t_" * 6 + "\n" for at, word in enumerate(words, 1)
    )


def phrase(*words):
    return (
        "<phrase><words>"
        + "".join(f'<word><item type="txt">{word}</item></word>' for word in words)
        + "</words></phrase>"
    )


@pytest.mark.parametrize(
    "text",
    [
        "\\tx it rained\n\\tx the   cats   ran\n\\mb the cat -s ran\n\\tx then sun\n",
        conllu("it", "rained") + "\n" + conllu("“", "the", "cats", "ran") + "\n" + conllu("then", "sun"),
        f"<interlinear-text>{phrase('it', 'rained')}{phrase('the', 'cats', 'ran')}{phrase('sun')}</interlinear-text>",
        "id,text,translation\n1,it rained,satoi\n2,the cats ran,kissat juoksivat\n",
    ],
)
def test_glossed_texts_and_tables_give_their_sentences(text, tmp_path):
    (tmp_path / "story.txt").write_text(text, "utf-8")
    for source in (tmp_path / "story.txt", tmp_path):
        sentences = Sentences(Spelling.of())
        Reader(on_text=sentences.collect).read(source)
        assert sentences.find("cats") == ("the ", "cats", " ran")
