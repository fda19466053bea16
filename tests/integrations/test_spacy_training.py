"""Initializing, scoring and saving, as `spacy train` and its users do them."""

import re

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.training.initialize import init_nlp

from morphseg import InputError
from morphseg.model import core_of
from morphseg_spacy.tokenizer import MorphTokenizer
from support import toy_gold

TOKENIZER = {"nlp": {"tokenizer": {"@tokenizers": "morphseg.Tokenizer.v1"}}}
WORDS = list(toy_gold())[:150]

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def with_tokenizer(model, language="fi"):
    nlp = spacy.blank(language, config=TOKENIZER)
    nlp.tokenizer.initialize(model=model)
    return nlp


def tokens(nlp, text="Talossa, autolle"):
    return [token.text for token in nlp(text)]


@pytest.mark.parametrize("borrowed", [False, True])
def test_an_assigned_tokenizer_saves_and_loads_as_itself(borrowed, model, tmp_path):
    def assigned():
        nlp = spacy.blank("fi")
        nlp.tokenizer = with_tokenizer(model).tokenizer if borrowed else MorphTokenizer(nlp)
        nlp.tokenizer.initialize(model=model)
        return nlp

    assigned().to_disk(tmp_path)
    nlp = assigned()
    data = nlp.to_bytes()
    for loaded in (spacy.load(tmp_path), spacy.util.load_model_from_config(nlp.config).from_bytes(data)):
        assert tokens(loaded) == ["Talo", "ssa", ",", "auto", "lle"]
    with pytest.raises(re.error, match="from the saved one's config"):
        spacy.blank("fi").from_bytes(data)


def test_a_tokenizer_that_could_not_be_loaded_is_not_saved(model):
    nlp = spacy.blank("zh")
    nlp.tokenizer = with_tokenizer(model).tokenizer
    with pytest.raises(InputError, match="could not be loaded"):
        nlp.to_bytes()


def test_chinese(model_path, tmp_path):
    nlp = spacy.blank("zh", config={**TOKENIZER, "initialize": {"tokenizer": {"model": str(model_path)}}})
    nlp.initialize()
    nlp.to_disk(tmp_path)
    assert tokens(nlp, "我们好") == tokens(spacy.load(tmp_path), "我们好") == ["我", "们", "好"]


def test_score(model):
    nlp = with_tokenizer(model)
    gold = Doc(nlp.vocab, ["talo", "ssa", "autolle"], [False, True, False])
    scores = nlp.evaluate([Example(nlp.make_doc(gold.text), gold)])
    assert (scores["token_p"], scores["token_r"]) == (2 / 4, 2 / 3)


def test_gold_heads_of_words_are_warned_of_and_those_of_morphs_are_not(model):
    def initialize(words, spaces):
        gold = Doc(nlp.vocab, words, spaces, heads=[0] * len(words), deps=["ROOT"] + ["dep"] * (len(words) - 1))
        nlp.initialize(lambda: [Example(nlp.make_doc(gold.text), gold)])

    nlp = with_tokenizer(model)
    initialize(["talo", "ssa", "auto"], [False, True, False])
    with pytest.warns(UserWarning, match="3 of 3 tokens .* without a head"):
        initialize(["talossa", "auto"], [True, False])


def words_learned_from_a_stream(folder, **settings):
    nlp = spacy.blank("fi")
    nlp.add_pipe("morphseg")
    DocBin(docs=map(nlp.make_doc, WORDS)).to_disk(folder / "train.spacy")
    config = nlp.config
    config["paths"].update(train=str(folder / "train.spacy"), dev=str(folder / "train.spacy"))
    config["training"]["max_epochs"] = -1
    config["initialize"]["components"] = {"morphseg": {"engine": "baseline", **settings}}
    return set(core_of(init_nlp(config).get_pipe("morphseg")._model).vocabulary.to_dict())


def test_a_model_from_the_start_of_a_stream_is_warned_of(tmp_path):
    with pytest.warns(UserWarning, match="only 100 .*`corpus`"):
        assert words_learned_from_a_stream(tmp_path) == set(WORDS[:100])


@pytest.mark.parametrize("kind", ["text", "file", "folder", "reader"])
def test_a_corpus_is_read_whole(kind, tmp_path):
    (tmp_path / "corpus.txt").write_text(" ".join(WORDS), "utf-8")
    corpus = {
        "text": str(tmp_path / "corpus.txt"),
        "file": "${paths.train}",
        "folder": str(tmp_path),
        "reader": {"@readers": "spacy.Corpus.v1", "path": str(tmp_path / "train.spacy"), "gold_preproc": False},
    }
    assert words_learned_from_a_stream(tmp_path, corpus=corpus[kind]) == set(WORDS)


def test_a_model_and_a_corpus_exclude_each_other(model):
    with pytest.raises(InputError, match="either a model"):
        with_tokenizer(model).tokenizer.initialize(model=model, corpus=WORDS)
