import pickle

import pytest
import spacy

import morphseg
from support import FIXTURES


def pipeline(model, language="fi", **config):
    nlp = spacy.blank(language)
    nlp.add_pipe("morphseg", config={"set_lemma": True, **config}).initialize(model=model)
    return nlp


def lemmas(doc):
    return [token.lemma_ for token in doc]


def test_what_is_no_word_keeps_its_text(model):
    kept = ["…", " ", "3,5", "https://example.com/Talossa", "Talossa@example.com"]
    doc = spacy.tokens.Doc((nlp := pipeline(model)).vocab, [*kept, "Koulu-autossa", "EU"])
    assert lemmas(nlp(doc)) == [*kept, "koulu-auto", "eu"]


def test_a_greek_lemma_has_its_final_sigma():
    model = morphseg.train({"κόσμος": 3}, engine="baseline", language="el", keep_marks=True)
    assert lemmas(pipeline(model, "el")("Κόσμος")) == ["κόσμος"]


def test_morph_tokens_get_the_lemma_of_their_word(model):
    nlp = spacy.blank("fi", config={"nlp": {"tokenizer": {"@tokenizers": "morphseg.Tokenizer.v1"}}})
    nlp.tokenizer.initialize(model=model)
    nlp.add_pipe("morphseg", config={"set_lemma": True, "overrides": {"talossa": "x"}}).initialize(model=model)
    assert [(token.lemma_, token._.stem) for token in nlp("Talossa")] == [("x", "talo")] * 2


def test_overrides_are_saved_with_the_pipeline(model, tmp_path):
    overrides = {"Koti": "talossa", "yksi": "1", "tosi": "true", "ei": "null", "3.14": "pii"}
    nlp = pipeline(model, overrides=overrides)
    nlp.to_disk(tmp_path)
    for each in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert lemmas(each(" ".join(["talosta", *overrides]))) == ["talossa", *overrides.values()]
    for unstorable in [{"usd": "$"}, {"eu:ssa": "eu"}]:
        with pytest.raises(morphseg.InputError, match="cannot hold"):
            pipeline(model, overrides=unstorable)
    with pytest.raises(morphseg.InputError, match="set_lemma"):
        pipeline(model, set_lemma=False, overrides=overrides)


def test_a_format_1_model_writes_the_written_stem():
    path = FIXTURES / "russian.morphseg"
    doc = pipeline(path, "xx")("Книгами, https://example.com/A")
    assert lemmas(doc) == [token._.stem for token in doc] == ["книг", ",", "https://example.com/a"]
    assert lemmas(pipeline(path, "xx", overrides={"том": "книги"})("том книгами")) == ["книги"] * 2
