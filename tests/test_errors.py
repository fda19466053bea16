import shutil

from support import ROOT, python


def test_an_unbuilt_clone_says_what_happened_and_what_to_do(tmp_path):
    shutil.copytree(ROOT / "morphseg", tmp_path / "morphseg", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    # An editable install's import hook would lend the clone its kernels. A plain install has none.
    unhook = "import sys; sys.meta_path = [f for f in sys.meta_path if '__editable__' not in f.__module__]"
    said = python("-c", f"{unhook}; import morphseg", cwd=tmp_path).stderr
    assert f"ImportError: morphseg was imported from the source tree in {tmp_path}" in said
    assert "another folder" in said and "pip install --editable ." in said
    assert "No module named" not in said


def test_a_missing_dependency_is_not_blamed_on_the_build():
    said = python("-c", "import sys; sys.modules['numpy'] = None; import morphseg").stderr
    assert "numpy" in said.splitlines()[-1] and "source tree" not in said
