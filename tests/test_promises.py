"""The two promises of docs/compatibility.md. Add to the files that these tests read; never change a line of them."""

import dataclasses
import importlib
import inspect
import json
import pickle
import re
import shutil
import typing

import apsw
import pytest
import sklearn
import spacy
import typer

import morphseg
import morphseg_sqlite
from morphseg.cli import make_app
from morphseg.engines import ENGINES, engine_class
from morphseg.files import archive
from pinned_answers import analyses_of, answer_of, details_of, search_answers_of
from support import FIXTURES

MODULES = [
    "morphseg",
    "ir_eval",
    "ir_eval.pyterrier",
    *(f"morphseg_{name}" for name in ["spacy", "sklearn", "pyterrier", "lucene", "spark", "sqlite", "postgres"]),
]
MADE_BY_US = {"Model", "Analysis", "Results", "InputError", "Role"}  # so their constructors are not public


def released(pattern):
    """The fixtures of every format that match, as test cases."""
    paths = sorted(FIXTURES.parent.glob(f"format-*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=[str(path.relative_to(FIXTURES.parent)) for path in paths])


def pinned(path):
    return json.loads(path.read_text("utf-8"))


def test_every_released_format_has_fixtures_and_the_newest_has_one_of_every_engine():
    """The current format gets its folder at the release that first writes it."""
    versions = sorted(int(path.name.removeprefix("format-")) for path in FIXTURES.parent.glob("format-*"))
    assert versions in (list(range(1, archive.VERSION)), list(range(1, archive.VERSION + 1)))
    folder = FIXTURES.with_name(f"format-{versions[-1]}")
    assert {morphseg.load(path).engine for path in folder.glob("*.morphseg")} == set(ENGINES)


@released("*.morphseg")
def test_released_models_answer_as_they_did_even_after_saving_again(path):
    expected = pinned(path.with_suffix(".json"))
    model = morphseg.load(path)
    assert analyses_of(model, expected) == expected
    assert analyses_of(morphseg.Model.from_bytes(model.to_bytes()), expected) == expected


@released("*.search.json")
def test_released_models_keep_their_query_weights_and_fingerprints(path):
    model, expected = morphseg.load(str(path).replace(".search.json", ".morphseg")), pinned(path)
    assert search_answers_of(model, expected["queries"]) == expected


@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
@released("pickles/*.pickle")
def test_released_pickles_answer_as_they_did_even_after_pickling_again(path):
    answers = pinned(path.with_name("answers.json"))
    thing = pickle.loads(path.read_bytes())
    assert answer_of(thing, answers["text"]) == answers[path.stem]
    assert answer_of(pickle.loads(pickle.dumps(thing)), answers["text"]) == answers[path.stem]


@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
def test_a_released_vectorizer_can_be_cloned_and_fitted_again():
    vectorizer = sklearn.clone(pickle.loads((FIXTURES / "pickles" / "vectorizer.pickle").read_bytes()))
    assert list(vectorizer.fit(["столы и столами"]).get_feature_names_out()) == ["стол"]


@released("analyses.pickle")
def test_released_analyses_unpickle(path):
    analyses = pickle.loads(path.read_bytes())
    for each in (analyses, pickle.loads(pickle.dumps(analyses))):
        assert details_of(each) == pinned(path.with_name("analyses-answers.json"))


@released("tokenizer.pickle")
def test_a_released_tokenizer_unpickles(path):
    tokenizer = pickle.loads(path.read_bytes())
    for each in (tokenizer, pickle.loads(pickle.dumps(tokenizer))):
        assert [(token.text, token._.morph_role) for token in each("книгами")] == [("книг", "stem"), ("ами", "suffix")]


@released("pipeline")
def test_a_released_pipeline_loads(path):
    tokens = [(token.text, token._.stem, token._.word.text) for token in spacy.load(path)("Talossa")]
    assert tokens == [("Talo", "talo", "Talossa"), ("ssa", "talo", "Talossa")]


@released("index.sqlite")
def test_a_released_sqlite_index_opens_searches_and_takes_changes(path, tmp_path):
    answers = pinned(path.with_name("index-answers.json"))
    db = apsw.Connection(str(shutil.copy(path, tmp_path)))
    for name, table in answers["tables"].items():
        analyzer = morphseg.Analyzer(FIXTURES.parent / table["model"], **table["options"])
        morphseg_sqlite.register(db, analyzer, name=name)
        for word, rows in table["found"].items():
            assert [row for (row,) in db.execute(f"SELECT rowid FROM {name}(?) ORDER BY rowid", [word])] == rows
        db.execute(f"DELETE FROM {name} WHERE rowid = 1")
        db.execute(f"INSERT INTO {name}({name}, rank) VALUES ('integrity-check', 1)")


def test_an_analysis_that_a_later_release_made_with_a_model_of_format_1_unpickles():
    analysis = pickle.loads((FIXTURES.parent / "format-2" / "format-1-analysis.pickle").read_bytes())
    assert (repr(analysis), analysis.stem) == ("Analysis(Talo/stem + ssa/suffix)", "talo")


def signature(function):
    found = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in found.parameters.values()]
    return str(found.replace(parameters=bare, return_annotation=found.empty))


def describe(name, value):
    yield name + ("" if name.rpartition(".")[2] in MADE_BY_US else signature(value))
    for owner in inspect.getmro(value) if inspect.isclass(value) else ():
        if owner.__module__.startswith(("morphseg", "ir_eval")):
            for key in vars(owner):
                if not key.startswith("_"):
                    member = getattr(value, key)
                    yield f"{name}.{key}{signature(member) if inspect.isroutine(member) else ''}"


def commands(name, command):
    for parameter in command.params:
        yield f"{name} {' '.join(parameter.opts)}"
    for key, below in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {key}", below)


def surface():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    yield f"spacy: initialize{signature(spacy.blank('xx').add_pipe('morphseg').initialize)}"
    yield from commands("$ morphseg", typer.main.get_command(make_app()))
    for engine in ENGINES:
        for field in dataclasses.fields(typing.get_type_hints(engine_class(engine))["settings"]):
            yield f"setting: {engine} {field.name}"


def parameters(line):
    name, _, listed = line.removesuffix(")").partition("(")
    return name, listed.split(", ")


def extends(new, old):
    """Whether the new signature only adds keyword-only parameters with defaults."""
    (name, offered), (old_name, promised) = parameters(new), parameters(old)
    keywords = offered[offered.index("*") :] if "*" in offered else []
    added = [each for each in keywords if each not in promised and re.match(r"\w+=|\*$", each)]
    return name == old_name and [each for each in offered if each not in added] == promised


def test_only_optional_keywords_extend_a_signature():
    assert extends("f(a, *, b=1, c='', **more)", "f(a, *, b=1, **more)") and extends("f(a, *, b=1)", "f(a)")
    assert not any(extends(new, "f(a, *, b=1)") for new in ["f(a, c=0, *, b=1)", "f(a, *, b=2)", "f(a, *, b=1, c)"])


@pytest.mark.slow  # it imports Spark
def test_the_public_surface_is_the_pinned_one():
    """A signature that grows gets a second line, and its old line stays."""
    offered, promised = set(surface()), set((FIXTURES.parent / "public_surface.txt").read_text("utf-8").splitlines())
    assert not offered - promised
    assert not [old for old in promised - offered if not any(extends(new, old) for new in offered)]
