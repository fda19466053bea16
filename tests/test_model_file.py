import functools
import io
import json
import pickle
import random
import signal
import subprocess
import sys
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import morphseg
from made_up_dictionary import UNSEEN, dictionary_model
from morphseg import InputError, model_file
from morphseg.core import Source
from morphseg.engines import ENGINES
from morphseg.files import archive
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.compounds import Given, Links, Member
from morphseg.model import core_of
from morphseg.text.strings import Strings
from support import FIXTURES, python, toy_model


def rewritten(model, name, change):
    source, file = zipfile.ZipFile(io.BytesIO(model.to_bytes())), io.BytesIO()
    with zipfile.ZipFile(file, "w") as target:
        for member in source.namelist():
            target.writestr(member, change(source.read(member)) if member == name else source.read(member))
    return file.getvalue()


@pytest.mark.parametrize("engine", ENGINES)
def test_it_holds_only_json_and_plain_arrays(engine):
    found = zipfile.ZipFile(io.BytesIO(toy_model(engine).to_bytes()))
    first, *arrays = found.namelist()
    assert json.loads(found.read(first))["version"] == 3
    assert all(np.load(found.open(name), allow_pickle=False).dtype.kind in "iuf" for name in arrays)


def test_a_newer_version_says_to_upgrade(model):
    with pytest.raises(InputError, match=r"version 4, newer.*Upgrade"):
        morphseg.Model.from_bytes(
            rewritten(model, "model.json", lambda data: data.replace(b'"version": 3', b'"version": 4'))
        )


def written(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return io.BytesIO(file.getvalue())


def test_it_keeps_the_guesser_the_spellings_and_the_credits():
    core = replace(core_of(dictionary_model()), sources=(Source("A dictionary", "1.2", "CC0"),), ready="fi")
    data = morphseg.Model(core).to_bytes()
    loaded = morphseg.Model.from_bytes(data)
    words = [*UNSEEN, "STRASSESSA", "tampereella", *core.lexicon.entries]
    assert [each.lemma for each in loaded.segment_many(words)] == list(map(core.lemma, words))
    assert (core_of(loaded).sources, core_of(loaded).ready) == (core.sources, "fi")
    assert loaded.to_bytes() == data


def test_a_guesser_beside_affix_rules_is_refused():
    core = core_of(dictionary_model())
    lexicon = replace(core.lexicon, prefixes=Rules(Strings.of(["kesä"]), np.array([4], np.uint8)))
    with pytest.raises(InputError, match="both affix rules and a guesser"):
        morphseg.Model.from_bytes(morphseg.Model(replace(core, make_lexicon=lambda: lexicon)).to_bytes())


def test_a_file_without_the_engine_gets_one_when_it_is_needed_and_is_saved_whole():
    whole, asked = dictionary_model(), []
    engine = written(model_file.write_engine, core_of(whole))
    rest = written(model_file.write, replace(core_of(whole), make_engine=pytest.fail), with_engine=False)
    core = model_file.read(rest, "rest", lambda core: asked.append(core) or model_file.read_engine(engine, "engine"))
    model = morphseg.Model(core)
    assert (model.engine, model.language, repr(model), asked) == ("baseline", "fi", repr(whole), [])
    assert model.to_bytes() == model.to_bytes() == whole.to_bytes()
    assert asked == [core]


def test_a_part_of_the_cache_is_no_model(model):
    rest = written(model_file.write, core_of(model), with_engine=False)
    with pytest.raises(InputError, match="lacks its engine"):
        morphseg.Model.from_bytes(rest.getvalue())
    with pytest.raises(InputError, match="holds only an engine"):
        morphseg.Model.from_bytes(written(model_file.write_engine, core_of(model)).getvalue())
    with pytest.raises(InputError, match="damaged"):
        model_file.read_engine(rest, "rest")


FORMAT_2 = FIXTURES.with_name("format-2")


@pytest.mark.parametrize("path", sorted(FORMAT_2.glob("*.morphseg")), ids=lambda path: path.stem)
def test_format_2_is_saved_with_the_content_that_it_had(path):
    old, new = zipfile.ZipFile(path), zipfile.ZipFile(io.BytesIO(morphseg.load(path).to_bytes()))
    assert [(name, new.read(name)) for name in new.namelist()] == [(name, old.read(name)) for name in old.namelist()]


def test_format_2_has_none_of_the_later_reasons():
    def last_is_corrected(data):
        return data[:-1] + bytes([5])

    data = rewritten(morphseg.load(FORMAT_2 / "baseline.morphseg"), "stemmer/reasons.npy", last_is_corrected)
    with pytest.raises(InputError, match=r"reasons\.npy is out of range"):
        morphseg.Model.from_bytes(data)


@pytest.mark.parametrize("size", [1, 2, 3, 5, 1000])
def test_text_is_decoded_across_its_pieces(size, monkeypatch):
    monkeypatch.setattr(archive, "_PIECE_SIZE", size)
    words = ["aä", "한𝐀\ud800", "\udc00b", "ß"]
    state = archive.read(written(archive.write, {"plain": Strings.of(words), "compact": Strings.of(words)}), "file")
    for found in (state.strings("plain"), state.compact_strings("compact")):
        assert list(found) == [found[at] for at in range(len(found))] == words
        assert list(pickle.loads(pickle.dumps(found))) == words
        assert found.find(Strings.of(words)).tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("lengths", [[1], [3], [200]])
def test_text_must_have_its_lengths(lengths):
    words = {"text": np.frombuffer("ää".encode(), np.uint8), "lengths": np.array(lengths, np.uint8)}
    with pytest.raises(archive.DamagedError, match="wrong lengths"):
        archive.read(written(archive.write, {"words": words}), "file").strings("words")


def test_a_pickled_array_is_refused(model):
    np.save(file := io.BytesIO(), np.array([print], object))
    with pytest.raises(InputError, match="wrong type"):
        morphseg.Model.from_bytes(rewritten(model, "learned/cuts.npy", lambda _: file.getvalue()))


def test_the_size_limit(model, monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_SIZE", 10_000)
    with pytest.raises(InputError, match="the limit for a model"):
        morphseg.Model.from_bytes(model.to_bytes())


def test_a_model_cannot_be_changed(model):
    with pytest.raises(AttributeError):
        model.language = "tr"
    with pytest.raises(TypeError):
        model.settings["alpha"] = 2


def test_a_full_disk_leaves_the_old_file_whole(list_path, tmp_path):
    import resource

    (tmp_path / "m").write_bytes(b"old")
    arguments = ["-B", "-m", "morphseg", "train", list_path, "-o", tmp_path / "m", "--engine", "baseline"]
    done = python(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 2 and f"{tmp_path / 'm'}: File too large" in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*m*")} == {"m": b"old"}


def test_ctrl_c_ends_training_quietly_and_spares_the_old_file(tmp_path):
    rng = random.Random(0)
    (tmp_path / "words").write_text("\n".join("".join(rng.choices("abcdefgh", k=30)) for _ in range(100_000)))
    (tmp_path / "m").write_bytes(b"old")
    arguments = [
        sys.executable,
        "-m",
        "morphseg",
        "train",
        tmp_path / "words",
        "-o",
        tmp_path / "m",
        "--engine",
        "flatcat",
    ]
    # A shell's background jobs ignore the signal, and their children would inherit that.
    options = {
        "stderr": subprocess.PIPE,
        "text": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with subprocess.Popen(arguments, **options) as process:
        next(line for line in process.stderr if "epoch" in line)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read() and process.wait() == 130
    assert (tmp_path / "m").read_bytes() == b"old"


COMPOUNDS = ["taloauto", "taloautossa", "koulutaloautolle", "kirjatalo", "autontalo", "talo" * 15, *UNSEEN]


@functools.cache
def with_every_array_filled(make_model):
    """A model whose compounds have links, annotated members and bases, which the toy language alone does not teach."""
    core = core_of(make_model())
    links = Links(Strings.of(["n", ""]), Strings.of(["", "a"]), np.array([3, 5], np.uint8))
    given = Given.of({"taloauto": [Member(0, "talo", "talo"), Member(4, "auto", "auto")], "kirjatalo": []})
    derived, bases = (core.lexicon.entries.find(Strings.of([word])).astype(np.int32) for word in ["koulu", "talo"])
    compounds = core.lexicon.compounds._replace(links=links, given=given, derived=derived, bases=bases)
    lexicon = replace(core.lexicon, compounds=compounds)
    return morphseg.Model(replace(core, make_lexicon=lambda: lexicon))


def arrays_of_compounds(model):
    found = zipfile.ZipFile(io.BytesIO(model.to_bytes()))
    return {name: np.load(found.open(name)) for name in found.namelist() if name.startswith("lexicon/compounds/")}


def with_array(model, name, array):
    return morphseg.Model.from_bytes(rewritten(model, name, lambda _: written(np.save, array).getvalue()))


@pytest.mark.parametrize("make_model", [toy_model, dictionary_model])
def test_each_array_of_the_compounds_must_have_its_size_and_type(make_model):
    model = with_every_array_filled(make_model)
    arrays = arrays_of_compounds(model)
    assert {"lexicon/compounds/bases.npy", "lexicon/compounds/given/starts.npy"} <= arrays.keys()
    for name, array in arrays.items():
        longer = np.concatenate([array, np.ones((1, *array.shape[1:]), array.dtype)])
        for damaged in [longer, array.astype(np.int16), *[array[:-1]] * bool(array.size)]:
            with pytest.raises(InputError, match="damaged"):
                with_array(model, name, damaged)


@pytest.mark.parametrize("make_model", [toy_model, dictionary_model])
def test_any_values_in_the_compounds_are_refused_or_safe(make_model):
    model, refusals = with_every_array_filled(make_model), set()
    for name, array in arrays_of_compounds(model).items():
        limits = np.finfo(array.dtype) if array.dtype.kind == "f" else np.iinfo(array.dtype)
        for value in {limits.min, limits.max, 0, 1, min(100, limits.max)}:
            try:
                loaded = with_array(model, name, np.full_like(array, value))
            except InputError:
                refusals.add(name.removeprefix("lexicon/compounds/"))
                continue
            lexicon, parts = core_of(loaded).lexicon, morphseg.Analyzer(loaded, "parts")
            assert [parts.terms(word)[0] for word in COMPOUNDS[:6]] == lexicon.stems(COMPOUNDS[:6])
            assert all(all(analysis.members) for analysis in loaded.segment_many(COMPOUNDS))
            assert len(lexicon.seams(Strings.of(COMPOUNDS))) == len("".join(COMPOUNDS))
    assert {"bases.npy", "derived.npy", "seams.npy", "layer0.npy", "given/sizes.npy", "given/starts.npy"} <= refusals
