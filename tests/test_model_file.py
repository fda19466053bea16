import io
import json
import random
import signal
import subprocess
import sys
import zipfile

import numpy as np
import pytest

import morphseg
from morphseg import InputError
from morphseg.engines import ENGINES
from morphseg.files import archive
from support import python, toy_model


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
    with pytest.raises(InputError, match=r"version 3, newer.*Upgrade"):
        morphseg.Model.from_bytes(
            rewritten(model, "model.json", lambda data: data.replace(b'"version": 2', b'"version": 3'))
        )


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
