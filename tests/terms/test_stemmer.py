import pickle
from concurrent.futures import ThreadPoolExecutor

import bm25s
import pytest
from bm25s.tokenization import Tokenizer

from morphseg import Analyzer, InputError, Stemmer
from ready_processes import STEM, WORD
from support import toy_gold


def test_each_word_gets_its_stem_term(model, model_path):
    words = [*toy_gold(), "TALOSSA", "uusi", "x" * 500]
    expected = Analyzer(model, "stem").terms(" ".join(words))
    for stemmer in (Stemmer(model), Stemmer(model_path, 0), Stemmer(str(model_path), maxCacheSize=7)):
        assert stemmer.stemWords(iter(words)) == list(map(stemmer.stemWord, words)) == expected
    assert Stemmer("tamil").stemWord(WORD) == STEM


def test_bytes_give_bytes_and_what_is_no_word_stays(model):
    stemmer = Stemmer(model)
    assert stemmer.stemWord("Metsälle".encode()) == "metsä".encode()
    given = ["talossa", b"talossa", b"talossa\xff", "", "?", "talossa_autolle"]
    assert stemmer.stemWords(given) == ["talo", b"talo", b"talo\xff", "", "?", "talo_auto"]
    assert stemmer.stemWords([]) == []


def test_bad_arguments_are_refused(model):
    stemmer = Stemmer(model)
    for call, argument in [(stemmer.stemWord, None), (stemmer.stemWords, [1]), (stemmer.stemWords, "talossa")]:
        with pytest.raises(TypeError, match="word"):
            call(argument)
    with pytest.raises(InputError, match="number of words"):
        Stemmer(model, -1)


def test_it_pickles_with_its_cache_size(model):
    stemmer = Stemmer(model)
    stemmer.maxCacheSize = 3
    copy = pickle.loads(pickle.dumps(stemmer))
    assert (copy.maxCacheSize, copy.stemWord("talossa")) == (3, "talo")


def test_threads_share_one(model):
    words, stemmer = list(toy_gold()), Stemmer(model, 50)
    batches = [words[start::7] for start in range(7)] * 20
    assert list(ThreadPoolExecutor(4).map(stemmer.stemWords, batches)) == list(map(Stemmer(model).stemWords, batches))


@pytest.mark.parametrize("by_class", [False, True])
def test_bm25s_finds_inflected_words(by_class, model):
    def best(stemmer):
        tokenizer = Tokenizer(stemmer=stemmer, stopwords=None)

        def tokens(texts):
            if by_class:
                return tokenizer.tokenize(texts, show_progress=False, return_as="tuple")
            return bm25s.tokenize(texts, stemmer=stemmer, stopwords=None, show_progress=False)

        retriever = bm25s.BM25()
        retriever.index(tokens(["Autossa koulusta", "Talossa kirjaksi", "Järvelle"]), show_progress=False)
        found, scores = retriever.retrieve(tokens(["talolle", "koulussa"]), k=1, show_progress=False)
        return [int(row) if score else None for (row,), (score,) in zip(found, scores)]

    assert best(Stemmer(model)) == [1, 0] and best(None) == [None, None]
