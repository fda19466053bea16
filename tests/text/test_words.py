import unicodedata

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from morphseg import InputError
from morphseg.compat.format1.spelling import spelling_of
from morphseg.text.spelling import Spelling
from morphseg.text.words import INVISIBLE, Kind, language_code, unicode_classes
from support import weak_hashes

split, word_cache = Spelling.of().split, Spelling.of().word_cache

TEXT = st.text(st.one_of(st.characters(), st.sampled_from("aäİIß 1-'\u0301\u00ad\u200d\n")), max_size=40)
WORD = regex.compile(rf"[\p{{L}}\p{{N}}](?:[{INVISIBLE}]*[\p{{L}}\p{{N}}\p{{M}}])*")


@given(TEXT)
def test_format_1s_scanner_agrees_with_a_regular_expression(text):
    assert spelling_of(None).spans(text) == [
        match.span() for match in WORD.finditer(text.replace("ʼ", "'").replace("\u0640", "\xad"))
    ]


@pytest.mark.parametrize("word", ["తెలుగు", "हिन्दी", "বাংলা", "ka\u0308si", "lasi\u00adlaatu", "می\u200cروم"])
def test_marks_and_joiners_stay_inside_a_word(word):
    assert split(f"({word}) x") == [word, "x"]


@pytest.mark.parametrize(
    ("word", "language", "folded"),
    [
        ("IŞIK", "tr", "ışık"),
        ("İSTANBUL", "az", "istanbul"),
        ("I\u0307stanbul", "tr", "istanbul"),
        ("İstanbul", "en", "istanbul"),
        ("ISO", "fi", "iso"),
        ("Straße", "de", "strasse"),
        ("ΟΔΟΣ", None, "οδοσ"),
        ("don’t", None, "don't"),
        ("lasi\u00adlaatu", None, "lasilaatu"),
    ],
)
def test_fold(word, language, folded):
    assert Spelling.of(language).fold(word) == spelling_of(language).fold(word) == folded


@given(st.lists(TEXT, max_size=5), st.sampled_from([None, "tr"]))
def test_folding_many_at_once_changes_nothing(words, language):
    spelling = Spelling.of(language)
    assert spelling.fold_many(words) == list(map(spelling.fold, words))


@given(TEXT)
def test_decomposed_text_folds_alike(word):
    fold = Spelling.of().fold
    assert fold(unicodedata.normalize("NFD", word)) == fold(word)


def test_language_codes():
    assert [language_code(tag) for tag in ["TR", "tr-TR", "tur", "pt_BR"]] == ["tr", "tr", "tr", "pt"]
    with pytest.raises(InputError, match="such as fi"):
        language_code("Finnish")


@given(st.lists(st.lists(TEXT, max_size=3), max_size=4))
def test_a_tiny_cache_stays_bounded_and_right(batches):
    cache = word_cache(lambda words: [word.upper() for word in words], capacity=3)
    for texts in batches:
        assert cache.expand(texts) == [[word.upper() for word in split(text)] for text in texts]
        assert len(cache) <= 3


@given(st.lists(st.lists(TEXT, max_size=3), max_size=4))
def test_the_cache_tells_colliding_words_apart(batches):
    with weak_hashes(0):
        cache = word_cache(lambda words: [f"<{word}>" for word in words])
        for texts in batches * 2:
            assert cache.expand(texts) == [[f"<{word}>" for word in split(text)] for text in texts]


def test_the_cache_knows_a_word_in_texts_of_any_width():
    cache = word_cache(list)
    assert [cache.expand([f"käsi {sign}"]) for sign in "!€😀"] == [[["käsi"]]] * 3
    assert len(cache) == 1


def test_the_cache_tells_apart_words_with_the_same_bytes_or_beginning():
    words = ["aa", "\u6161", "aaa", *("b" * size for size in range(5, 27))]
    texts = [word + sign * 30 for word in words for sign in "!€😀"]  # one, two and four bytes a letter
    for first in texts:
        with weak_hashes(0):
            cache = word_cache(list)
        for text in texts:
            assert [cache.expand([each]) for each in (first, first, text)] == [[split(first)]] * 2 + [[split(text)]]


def test_the_classes_leave_out_no_plane_that_has_letters():
    everything = "".join(map(chr, range(0x110000)))
    count = sum(map(len, regex.findall(r"[\p{L}\p{N}\p{M}]+", everything)))
    assert (unicode_classes() & (Kind.LETTER | Kind.DIGIT | Kind.MARK) > 0).sum() == count
