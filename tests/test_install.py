import os
import shutil
import subprocess
import sysconfig
import tarfile

from support import ROOT, SAMPLE, python

TRANSLATED = "build/cython"
FINDS_US = """
import spacy, morphseg, sys
nlp = spacy.blank("fi")
nlp.add_pipe("morphseg").initialize(model=morphseg.train(sys.argv[1], engine="baseline"))
print(morphseg.__file__, "".join(nlp("kirjastossa")[0]._.morphs))
"""


def test_a_wheel_built_from_the_sdist_runs_outside_the_checkout(tmp_path):
    source = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info")
    )
    # Making the sdist would translate every kernel, only to leave the result out.
    if (ROOT / TRANSLATED).is_dir():
        shutil.copytree(ROOT / TRANSLATED, source / TRANSLATED)
    unoptimized = {**os.environ, "CFLAGS": "-O0", "CXXFLAGS": "-O0"}
    done = python("-m", "build", "--no-isolation", "--outdir", tmp_path, source, env=unoptimized)
    assert done.returncode == 0, done.stdout + done.stderr
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as sdist:
        assert not [name for name in sdist.getnames() if name.endswith((".c", ".cpp"))]
    shutil.rmtree(source)
    python("-m", "venv", "--without-pip", tmp_path / "env", check=True)
    inside = tmp_path / "env" / "bin"
    python(
        "-m",
        "pip",
        "--python",
        inside / "python",
        "install",
        "--no-deps",
        "--no-index",
        *tmp_path.glob("*.whl"),
        check=True,
    )
    # The dependencies are borrowed. A plain path entry does not bring this checkout's editable install along.
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    def run(*arguments):
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        return subprocess.run(
            arguments, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        ).stdout

    assert "morphs" in run(inside / "morphseg", "ir", packages / "ir_eval/sample", "--system", "morphs", "-o", "out")
    assert run(inside / "python", "-c", FINDS_US, SAMPLE).split() == [
        str(packages / "morphseg/__init__.py"),
        "kirjastossa",
    ]
    assert len(list(packages.glob("*/py.typed"))) == 9 and not (packages / "integrations").exists()
