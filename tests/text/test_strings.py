import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphseg.text.strings import Spans, Strings
from support import weak_hashes

WORDS = st.lists(st.text("ab\0語😀", max_size=5), max_size=30)
masks = pytest.mark.parametrize("mask", [0, 3, 2**64 - 1])


@masks
@given(words=WORDS, asked=WORDS)
def test_tables_agree_with_a_dict(mask, words, asked):
    numbers = {word: at for at, word in enumerate(dict.fromkeys(words))}
    with weak_hashes(mask):
        distinct, ids = Strings.of(words).distinct()
        assert (list(distinct), ids.tolist()) == (list(numbers), [numbers[word] for word in words])
        assert distinct.find(Strings.of(asked)).tolist() == [numbers.get(word, -1) for word in asked]


@masks
@given(words=WORDS)
def test_overlapping_spans_are_numbered_by_their_letters(mask, words):
    heads = [word[:at] for word in words for at in range(len(word))]
    tails = [word[at:] for word in words for at in range(len(word))]
    for spans, spelled in zip(Strings.of(words).edges(), [heads, tails]):
        with weak_hashes(mask):
            ids, firsts = spans.number()
        assert [spelled[at] for at in firsts] == list(dict.fromkeys(spelled))
        assert [spelled[at] for at in firsts[ids]] == spelled


@pytest.mark.parametrize(("starts", "ends"), [([-1], [1]), ([2], [1]), ([0], [4]), ([0, 1], [1])])
def test_impossible_spans_are_refused(starts, ends):
    words = Strings.of(["abc"])
    with pytest.raises(ValueError, match="span"):
        words.find(Spans(words.codes, np.array(starts, np.int64), np.array(ends, np.int64)))


def test_long_lists_are_packed_and_copied_in_batches(monkeypatch):
    monkeypatch.setattr("morphseg.text.strings._COPIED_AT_ONCE", 2)
    packed = Strings.of_batches([["talo", ""], [], ["ää", "𝐀b", "x"]])
    assert list(packed.take(np.array([4, 3, 1, 0, 2]))) == ["x", "𝐀b", "", "talo", "ää"]
    assert list(Strings.of_batches([])) == []
