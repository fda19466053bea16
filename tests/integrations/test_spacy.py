import pickle
import shutil

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training import Example

import morphseg
from morphseg import InputError
from support import python, toy_counts, toy_gold

TEXT = " Talossakin  on autolle-kirja.\n\nMetsa\u0308ssa "
MORPH_TOKENIZER = {"nlp": {"tokenizer": {"@tokenizers": "morphseg.Tokenizer.v1"}}}


def with_component(path, **config):
    nlp = spacy.blank("fi")
    nlp.add_pipe("morphseg", config=config).initialize(list, nlp=nlp, model=path)
    return nlp


def with_tokenizer(path):
    nlp = spacy.blank("fi", config=MORPH_TOKENIZER)
    nlp.tokenizer.initialize(list, nlp=nlp, model=path)
    return nlp


def view(doc):
    return [(t.text, t._.morphs, t._.morph_roles, t._.stem, t._.morph_role, t._.word.text) for t in doc]


both = pytest.mark.parametrize("make", [with_component, with_tokenizer])


def test_component(model_path):
    token = with_component(model_path, set_lemma=True)(TEXT)[1]
    assert token._.morphs == ("Talo", "ssa", "kin")
    assert token._.morph_roles == ("stem", "suffix", "suffix")
    assert (token._.stem, token.lemma_) == ("talo", "talo")
    assert with_component(model_path)(TEXT)[1].lemma_ == ""


def test_tokenizer_keeps_the_text_and_the_way_back(model_path):
    doc = with_tokenizer(model_path)(TEXT)
    assert doc.text == TEXT
    assert [(t.text, t._.morph_role) for t in doc[1:4]] == [("Talo", "stem"), ("ssa", "suffix"), ("kin", "suffix")]
    words = dict.fromkeys((t._.word.start, t._.word.text) for t in doc)
    assert [text for _, text in words] == [token.text for token in spacy.blank("fi")(TEXT)]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    assert doc[2]._.word.text == "Talossakin"


def test_component_after_the_tokenizer(model_path):
    nlp = with_tokenizer(model_path)
    nlp.add_pipe("morphseg").initialize(model=model_path)
    assert view(nlp("Talossa"))[1] == ("ssa", ("ssa",), ("suffix",), "talo", "suffix", "Talossa")


@both
def test_pipe_and_long_documents_give_the_same(make, model_path):
    nlp = make(model_path)
    short, empty, long = nlp.pipe([TEXT, "", "talo " * 8000 + "talossa"])
    assert (view(short), len(empty), view(long[8000:])) == (view(nlp(TEXT)), 0, view(nlp("talossa")))


@both
def test_empty_text(make, model_path):
    assert len(make(model_path)("")) == 0


def test_initialize_block(model_path):
    initialize = {"tokenizer": {"model": str(model_path)}, "components": {"morphseg": {"model": str(model_path)}}}
    nlp = spacy.blank("fi", config={**MORPH_TOKENIZER, "initialize": initialize})
    nlp.add_pipe("morphseg")
    nlp.initialize()
    assert [(token.text, token._.stem) for token in nlp("talossa")] == [("talo", "talo"), ("ssa", "talo")]


def test_trains_on_examples_but_not_on_the_dummy():
    nlp = spacy.blank("fi")
    nlp.add_pipe("morphseg")
    for attempt in [nlp.initialize, lambda: nlp("talossa")]:
        with pytest.raises(InputError, match="no model yet"):
            attempt()
    with pytest.warns(UserWarning, match="only 1 of"):
        nlp.initialize(lambda: [Example.from_dict(nlp.make_doc(" ".join(toy_gold())), {})])
    assert nlp("talossa")[0]._.morphs == ("talo", "ssa")


@both
def test_bytes_pickle_and_docbin(make, model_path):
    nlp = make(model_path)
    expected = view(nlp(TEXT))
    assert view(spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())(TEXT)) == expected
    assert view(pickle.loads(pickle.dumps(nlp))(TEXT)) == expected
    stored = DocBin(docs=[nlp(TEXT)], store_user_data=True).to_bytes()
    assert view(next(DocBin().from_bytes(stored).get_docs(nlp.vocab))) == expected


FRESH = """
import multiprocessing, sys
import spacy

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    sys.path.insert(0, sys.argv[1])
    import fi_toy

    for doc in fi_toy.load().pipe(["Talossa"] * 2, n_process=2, batch_size=1):
        print([(token.text, token._.stem, token._.word.text) for token in doc])
"""


def test_a_package_runs_in_fresh_spawned_processes(model_path, tmp_path):
    from spacy.cli.package import package

    copy = shutil.copy(model_path, tmp_path / "copy")
    nlp = with_tokenizer(copy)
    nlp.add_pipe("morphseg").initialize(model=copy)
    nlp.to_disk(tmp_path / "pipeline")
    copy.unlink()
    package(tmp_path / "pipeline", tmp_path, name="toy", version="1.0.0", create_sdist=False)
    assert "morphseg-toolkit" in (tmp_path / "fi_toy-1.0.0" / "meta.json").read_text().replace("_", "-")
    shutil.copy(tmp_path / "fi_toy-1.0.0" / "meta.json", tmp_path / "fi_toy-1.0.0" / "fi_toy")  # as its setup.py does
    (tmp_path / "fresh.py").write_text(FRESH)
    done = python(tmp_path / "fresh.py", tmp_path / "fi_toy-1.0.0", timeout=120)
    assert done.stdout.splitlines() == ["[('Talo', 'talo', 'Talossa'), ('ssa', 'talo', 'Talossa')]"] * 2, done.stderr


def test_other_pipelines_are_left_alone():
    code = "import spacy, sys; spacy.blank('fi')\n"
    code += "print('morphseg' in sys.modules, spacy.tokens.Token.has_extension('stem'))"
    assert python("-c", code).stdout == "False False\n"


def test_addresses_stay_whole_and_norms_are_kept(model_path):
    nlp = with_tokenizer(model_path)
    nlp.tokenizer.base.add_special_case("talo", [{"ORTH": "talo", "NORM": "house"}])
    tokens = [(token.text, token.norm_) for token in nlp("talo Autossa https://talossa.example/autolle")]
    assert tokens == [("talo", "house"), ("Auto", "auto"), ("ssa", "ssa"), ("https://talossa.example/autolle",) * 2]


def test_initializing_the_pipeline_keeps_a_loaded_model(model_path):
    nlp = with_component(model_path)
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc("aivan muuta"), {})])
    assert nlp("talossa")[0]._.morphs == ("talo", "ssa")


@pytest.mark.parametrize("engine", ["tagger", "baseline", "flatcat", "parama"])
def test_tokens_have_the_models_own_analyses(engine):
    model = morphseg.train(toy_counts(), engine=engine, language="tr")
    odd = ["IŞIKssa", "İssa", "Straßessa", "ΚΌΣΜΟΣ", "Metsa\u0308ssa", "EU'ssa", "3,5", "-", "ǅssa", "Ta" * 200]
    words = [change(word) for word in [*list(toy_gold())[::7], *odd] for change in (str, str.title, str.upper)]
    nlp = with_component(model)
    for token, found in zip(nlp(spacy.tokens.Doc(nlp.vocab, words)), model.segment_many(words)):
        morphs, roles, _ = zip(*found.morphs)
        assert (token._.morphs, token._.morph_roles, token._.stem) == (morphs, roles, found.stem)
