"""Whatever the bytes, a reader gives a result or an InputError. HYPOTHESIS_PROFILE=long searches harder."""

import contextlib
import functools
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ir_eval import load_collection
from ir_eval.experiment import runs
from ir_eval.experiment.config import read_experiment
from made_up_dictionary import UNSEEN, dictionary_model
from morphseg import Analyzer, InputError, Model
from morphseg.engines import ENGINES
from morphseg.evaluation.inspection import summary
from morphseg.model import core_of
from morphseg.readers import morfessor
from morphseg.readers.annotations import labels
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.lemmas import reading as lemmas
from morphseg.readers.stoplists import read_stoplist
from morphseg.terms.schemes import schemes_of
from morphseg.text.spelling import Spelling
from morphseg.training.morfessor import from_morfessor
from support import FIXTURES, toy_model

FRAGMENTS = (
    'talo|ssa|talossa|ä|12|1,000|-1|1e9|²| |\t|\n|\n|\r|,|;|"|#| + |/STM|@@|:|~| [a]|\ufeff|'
    "form\tlemma\n|\tNOUN\t|\tN;PL|1-2|\ttalot\ttalo\tNOUN\t_\t_\t0\troot\t_\t_\n|"
    "<DOC>|</DOC>|<DOCNO>|<top>|</top>|<num>|<parameters>|<query>|</query>|&#x|.I 1\n|.W\n|"
    '{"_id": |"text": |"paragraphs": |{"data": |[|]|{|}|null|[[system]]\n|name = |stoplist = '
)
CONTENT = st.lists(
    st.one_of(*[st.sampled_from(FRAGMENTS.encode().split(b"|"))] * 9, st.binary(max_size=3)), max_size=25
).map(b"".join)
READERS = [
    Reader().read,
    annotations.read,
    lambda path: lemmas.read(path, Spelling.of()),
    lambda path: lemmas.holds_lemmas(path, Spelling.of()),
    lambda path: read_stoplist(path, Spelling.of()),
    lambda path: labels.read_pairs(path, None, Spelling.of()),
    lambda path: from_morfessor(morfessor.read(path), None, {}, {}, Spelling.of()),
    lambda path: load_collection(path, topics=path, qrels=path),
    lambda path: load_collection(path.with_name("docs.tsv"), topics=path, qrels=path),
    lambda path: load_collection(path.with_name("docs.tsv"), topics=path.with_name("docs.tsv"), qrels=path),
    lambda path: runs.read(path, ["talo"], ["12"], 9, None),
    lambda path: read_experiment(path, None),
]


@given(content=CONTENT)
def test_parsers(content, tmp_path):
    (tmp_path / "docs.tsv").write_text("1\ttalo\n")
    (tmp_path / "file.csv").write_bytes(content)
    for read in READERS:
        with contextlib.suppress(InputError):
            read(tmp_path / "file.csv")


RICHER = ["german", "nested", "transformed"]  # they have parts that the engines' own fixtures leave empty
TAMPERED = [path for name in [*ENGINES, *RICHER] for path in sorted(FIXTURES.parent.glob(f"format-*/{name}.morphseg"))]


@functools.cache
def members_of(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def damage_json(node, draw):
    key = draw(st.sampled_from(sorted(node)))
    if isinstance(node[key], dict) and node[key] and draw(st.integers(0, 5)):
        return damage_json(node[key], draw)
    node[key] = draw(st.sampled_from([None, 0, -1, 1, 199, 2**70, 1e-300, 1e300, float("nan"), "", "x", True, [], {}]))


def damage_array(data, draw):
    array = np.load(io.BytesIO(data))
    kind = draw(st.sampled_from(["value"] * 6 + ["fill", "reverse", "shorter", "empty", "type", "header"]))
    if kind == "header":
        at = draw(st.integers(0, 100))
        return data[:at] + draw(st.binary(min_size=1, max_size=1)) + data[at + 1 :]
    if kind in ("value", "fill") and array.size:
        odd = [0, 1, 2, -1, 4, 5, 100, 200, len(array) - 1, len(array), 2**31 - 1, 2**62] + [np.nan, np.inf, 1e-300] * (
            array.dtype.kind == "f"
        )
        place = slice(None) if kind == "fill" else draw(st.integers(0, array.size - 1))
        array.reshape(-1)[place] = np.array(draw(st.sampled_from(odd))).astype(array.dtype)
    changed = {
        "reverse": array[::-1],
        "shorter": array[..., :-1],
        "empty": array[:0],
        "type": array.astype(np.complex64),
    }
    return saved(changed.get(kind, array).copy())


def saved(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("path", TAMPERED, ids=lambda path: f"{path.parent.name}/{path.stem}")
@given(data=st.data())
def test_a_tampered_model_is_refused_or_safe_to_use(path, data):
    assert_refused_or_safe(members_of(path), "", data)


@functools.cache
def current_members(make_model):
    return members_of(io.BytesIO(make_model().to_bytes()))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("make_model", "part"),
    [
        (toy_model, "lexicon/"),
        *((dictionary_model, f"lexicon/{part}") for part in ["", "guesser/", "spellings/", "compounds/"]),
    ],
)
@given(data=st.data())
def test_a_tampered_lexicon_is_refused_or_safe_to_use(make_model, part, data):
    assert_refused_or_safe(current_members(make_model), part, data)


@pytest.mark.parametrize("part", ["guesser", "spellings"])
def test_each_array_that_a_dictionary_taught_is_checked(part):
    """The random damage above reaches only some of the arrays in a run."""
    whole = current_members(dictionary_model)
    arrays = {name: np.load(io.BytesIO(data)) for name, data in whole.items() if name.startswith(f"lexicon/{part}/")}
    assert arrays
    for name, array in arrays.items():
        with pytest.raises(InputError):
            model_of(whole | {name: saved(np.append(array, array.dtype.type(1)))})
        limits = np.finfo(array.dtype) if array.dtype.kind == "f" else np.iinfo(array.dtype)
        for value in {limits.min, limits.max, 0, array.max(initial=0) + 1.0}:
            assert_safe_if_it_loads(whole | {name: saved(np.full_like(array, min(value, limits.max)))})


def model_of(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for entry in members.items():
            archive.writestr(*entry)
    return Model.from_bytes(file.getvalue())


def assert_refused_or_safe(whole, part, data):
    """Damage the JSON, or an array whose name starts with `part`."""
    members = dict(whole)
    name = data.draw(st.sampled_from([*(name for name in members if name.startswith(part)), *["model.json"] * 4]))
    if name == "model.json":
        damage_json(document := json.loads(members[name]), data.draw)
        members[name] = json.dumps(document)
    else:
        members[name] = damage_array(members[name], data.draw)
    assert_safe_if_it_loads(members)


def assert_safe_if_it_loads(members):
    try:
        model = model_of(members)
    except InputError:
        return
    words = [*core_of(model).vocabulary.words, "talo-autossa", "Uusissa", "ж", *UNSEEN]
    for word, analysis in zip(words, model.segment_many(words)):
        assert "".join(morph.text for morph in analysis.morphs) == word
    assert all(isinstance(analysis.lemma, str) for analysis in model.segment_many(words[-200:]))
    (
        model.nbest("talossa"),
        Analyzer(model, "hybrid").terms(" ".join(["talossa uusissa taloautossa", *words[:200]])),
        [Analyzer(model, scheme).terms(" ".join(UNSEEN)) for scheme in schemes_of(core_of(model))],
        [core_of(model).lexicon.explain(word) for word in words[-10:]],
        summary(core_of(model), 3),
        core_of(model).engine.explain("talossa"),
    )


@given(st.data())
def test_damaged_bytes_are_refused_or_harmless(data):
    whole = (FIXTURES / "baseline.morphseg").read_bytes()
    at = data.draw(st.integers(0, len(whole) - 1))
    with pytest.raises(InputError):
        Model.from_bytes(whole[:at])
    with contextlib.suppress(InputError):
        changed = Model.from_bytes(whole[:at] + data.draw(st.binary(min_size=1, max_size=1)) + whole[at + 1 :])
        assert changed.to_bytes() == Model.from_bytes(whole).to_bytes()
