import pickle
from pathlib import Path

import pytest
import Stemmer as pystemmer

import morphseg
from morphseg import Analyzer, InputError
from morphseg.languages.table import find, languages
from morphseg.readers.stoplists import read_stoplist
from morphseg.text import aliases
from morphseg.text.spelling import Spelling
from support import refused

CODES = {
    "de": ["de", "DE", "german", "German", "deu", "ger", "de-AT"],
    "nb": ["no", "nor", "norwegian", "Norwegian Bokmål"],
    "sh": ["hr", "sr", "bs", "hbs", "sr-Latn-RS", "Serbo-Croatian"],
    "tl": ["tl", "fil"],
    "pt": ["pt-BR", "pt_br"],
    "en": ["en_US", "porter"],
    "es": ["es-419"],
    "grc": ["ancient greek"],
}


def test_aliases_find_their_language():
    assert {code: {find(name).code for name in names} for code, names in CODES.items()} == {c: {c} for c in CODES}
    assert not any(map(find, ["", "xx", "ja", "de_news", "en_core_web_sm", "de.morphseg", "./de", "de\n"]))
    assert all(find(each.code) == find(each.name) == each for each in languages().values())


def test_no_alias_has_two_meanings():
    names = [name for others in aliases._aliases().values() for name in others] + list(languages())
    assert len(names) == len(set(names))


def test_pystemmers_names_are_taken():
    assert {name for name in pystemmer.algorithms() if not find(name)} <= {"basque", "nepali", "sesotho", "yiddish"}


def test_a_file_wins_over_a_code_but_a_folder_does_not(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.save("ta")
    Path("tamil").mkdir()
    assert morphseg.load("ta").language == "fi"
    assert morphseg.load("tamil").language == "ta"


@pytest.mark.parametrize("path", ["missing.morphseg", "./ta", "models/ta", Path("ta"), Path("missing")])
def test_a_missing_path_raises_what_it_always_did(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileNotFoundError) as raised:
        morphseg.load(path)
    assert type(raised.value) is FileNotFoundError


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("eu", "morphseg train TEXT --language eu"),
        ("germann", "Did you mean 'german'"),
        ("japanese", "without spaces"),
        ("zh-Hant", "without spaces"),
        ("ko", "holds morphs"),
    ],
)
def test_an_unknown_name_says_what_to_do(name, advice):
    with pytest.raises(InputError, match=advice) as raised:
        Analyzer(name)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, FileNotFoundError) and error.filename == name and advice in str(error)
    assert advice in refused("terms", name, input="") and advice in refused("languages", name)


@pytest.mark.parametrize(
    ("name", "own", "language"),
    [("german", "de", "de"), ("no", "nb", "nb"), ("hr", "sh", "sh"), ("tl", "fil", "tl"), ("fil", "fil", "fil")],
)
def test_wordfreq_takes_aliases(name, own, language):
    model = morphseg.train(f"wordfreq:{name}:200", engine="baseline")
    assert model.to_bytes() == morphseg.train(f"wordfreq:{own}:200", engine="baseline", language=language).to_bytes()


def test_spacys_stoplists_take_aliases():
    def stoplist(code):
        return read_stoplist("spacy", Spelling.of(code))

    assert stoplist("no") == stoplist("nb") and stoplist("fil") == stoplist("tl")
    assert {"ali", "али"} <= stoplist("sh") and "али" not in stoplist("hr")
