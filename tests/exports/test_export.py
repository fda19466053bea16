"""`export sentencepiece`, as the stock library sees it."""

import functools
import random

import pytest
from sentencepiece import SentencePieceProcessor

import morphseg
from morphseg.exports.pieces.vocabulary import sentencepiece_model
from support import ROOT, cli, morph_texts, refused, toy_counts, toy_gold, toy_model, write_gold

FORMAT_1 = sorted((ROOT / "tests" / "fixtures" / "format-1").glob("*.morphseg"))
FRAGMENTS = [
    *[
        "talossa",
        "Talossa",
        "TALOSSA",
        "metsä",
        "metsa\u0308",
        "İı",
        "ß",
        "ﬁ",
        "語",
        "Привет",
        "हिंदी",
        "👩‍👩‍👧",
        "3.14",
    ],
    *[" ", " ", "  ", "\t", "\n", "\r\n", "\0", "\xa0", "\u200b", "\ufeff", "\ufffd", "\u0301", "(", ",", "’"],
    *["▁", "\ufdd0", "\ufdd1", "<s>", "</s>", "<unk>", "<0x41>", "<unused0>", "⁇"],
]


def library_of(model, size):
    return SentencePieceProcessor(model_proto=sentencepiece_model(model, size))


@functools.cache
def toy_library(size):
    return library_of(toy_model(), size)


def cut(library, text):
    return " ".join(library.encode(text, out_type=str)).replace("▁", "").split()


def assert_restores_any_text(library, cases):
    rng = random.Random(0)

    def fragment():
        code = rng.choice([rng.randrange(0x250), rng.randrange(0xD800), rng.randrange(0xE000, 0x110000)])
        return rng.choice(FRAGMENTS) if rng.random() < 0.8 else chr(code)

    for text in [*FRAGMENTS, *("".join(fragment() for _ in range(rng.randrange(9))) for _ in range(cases))]:
        ids = library.encode(text)
        assert library.decode(ids) == text
        assert library.unk_id() not in ids


@pytest.mark.parametrize("size", [300, 600, 20_000])
def test_the_size_is_exact_and_any_text_comes_back(size):
    assert len(toy_library(size)) == size
    assert_restores_any_text(toy_library(size), 3000)


@pytest.mark.parametrize("path", FORMAT_1, ids=lambda path: path.stem)
def test_every_engine_of_format_1_exports(path, tmp_path):
    assert cli("export", "sentencepiece", path, "-o", tmp_path / "sp.model", "--size", 500).exit_code == 0
    library = SentencePieceProcessor(model_file=str(tmp_path / "sp.model"))
    assert len(library) == 500
    assert_restores_any_text(library, 50)


def test_without_a_size_another_engine_gets_the_default(tmp_path):
    toy_model("parama").save(tmp_path / "model")
    cli("export", "sentencepiece", tmp_path / "model", "-o", tmp_path / "sp.model")
    assert len(SentencePieceProcessor(model_file=str(tmp_path / "sp.model"))) == 8000


def test_ids_that_the_words_cannot_fill_are_unused_and_reported(caplog):
    library = library_of(morphseg.train({"talo": 1}, engine="baseline"), 1000)
    filled = sum(not library.is_unused(id) for id in range(1000))
    assert f"fill only {filled} of the 1000 ids" in caplog.text


@pytest.mark.parametrize("write", [str.lower, str.capitalize, str.upper])
def test_with_room_enough_the_library_cuts_as_the_model_does(model, write):
    words = list(map(write, toy_gold()))
    assert [cut(toy_library(1200), word) for word in words] == list(map(morph_texts, model.segment_many(words)))


def test_a_small_vocabulary_keeps_the_boundaries_and_serves_the_frequent_words(tmp_path):
    gold = toy_gold()
    favourite = list(gold.values())[-1][0]
    counts = toy_counts() | {favourite: 100_000}
    model = morphseg.train(counts, engine="baseline", annotations=write_gold(tmp_path / "gold.txt", gold))
    library = library_of(model, 420)
    assert not any(map(library.is_unused, range(420)))
    assert cut(library, favourite + "ssa") == [favourite, "ssa"]
    assert sum(len(cut(library, morphs[0])) > 1 for morphs in gold.values()) > len(gold) / 3
    kept = [cut(library, word)[-1] == morphs[-1] for word, morphs in gold.items() if len(morphs) > 1]
    assert sum(kept) > 0.95 * len(kept)


def test_a_morph_of_one_word_does_not_swallow_the_boundary_of_others(tmp_path):
    gold = {stem + "issa": (stem, "i", "ssa") for stem in ["talo", "auto", "koulu"]} | {"melissa": ("mel", "issa")}
    model = morphseg.train(dict.fromkeys(gold, 5), engine="baseline", annotations=write_gold(tmp_path / "gold", gold))
    assert cut(library_of(model, 500), "taloissa autoissa") == ["talo", "i", "ssa", "auto", "i", "ssa"]


@pytest.mark.parametrize(
    ("language", "listed", "written"),
    [("tr", "izmir", "İzmir"), ("tr", "ılık", "ILIK"), ("en", "iris", "IRIS"), ("el", "λογος", "λογος")],
)
def test_words_are_written_as_their_language_does(language, listed, written):
    model = morphseg.train({listed: 9}, engine="baseline", language=language, alpha=100)
    assert cut(library_of(model, 500), written) == [written]


def test_a_letter_that_folding_removes_is_no_bytes():
    model = morphseg.train({"Straße": 9}, engine="baseline", language="de")
    assert "".join(cut(library_of(model, 600), "Straße")) == "Straße"


def test_a_text_shows_how_words_are_written(model_path, tmp_path):
    (tmp_path / "text.txt").write_text("TaLossa ¿autolle? <s> ▁\n" * 3, "utf-8")
    options = ["--size", 420, "--text", tmp_path / "text.txt"]
    cli("export", "sentencepiece", model_path, "-o", tmp_path / "sp.model", *options)
    library = SentencePieceProcessor(model_file=str(tmp_path / "sp.model"))
    assert library.encode("TaLossa ¿autolle?", out_type=str) == ["▁TaLo", "ssa", "▁¿", "auto", "lle", "?"]
    assert len(library) == 420
    assert_restores_any_text(library, 50)


def test_an_alphabet_larger_than_the_vocabulary_falls_back_to_bytes():
    words = {chr(0xAC00 + at) + chr(0xAC00 + at % 7): 1000 - at for at in range(500)}
    library = library_of(morphseg.train(words, engine="baseline"), 400)
    assert len(library) == 400
    assert library.decode(library.encode(" ".join(words))) == " ".join(words)


def test_the_same_model_gives_the_same_file(model):
    assert sentencepiece_model(model, 600) == toy_library(600).serialized_model_proto()


def test_mistakes_are_refused(model_path, tmp_path):
    command = ["export", "sentencepiece", model_path, "-o", tmp_path / "sp.model"]
    assert "from 300 to" in refused(*command, "--size", 0)
    assert "missing.txt" in refused(*command, "--text", tmp_path / "missing.txt")
    (tmp_path / "empty.txt").write_text("\n")
    assert "has no words" in refused(*command, "--text", tmp_path / "empty.txt")
    morphseg.train({"ab" * 30: 1}, engine="baseline").save(tmp_path / "long")
    assert "--text" in refused("export", "sentencepiece", tmp_path / "long", "-o", tmp_path / "sp.model", "--size", 500)
    assert not (tmp_path / "sp.model").exists()
