"""A program pays only for the modules that it uses."""

import pytest

import morphseg
from support import FIXTURES, python, toy_counts

STEMS = "import morphseg, sys; assert morphseg.Analyzer(morphseg.load(sys.argv[1]), 'stem').terms('talossa')"
COMMAND = "from morphseg.cli import main; main()"


def run(program, *arguments):
    """Return what the program prints, and the names of the modules that it imports."""
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = python("-c", f"{report}; {program}", *arguments, input="talossa\n")
    assert done.returncode == 0, done.stderr
    return done.stdout, set(done.stderr.split())


def within(package, modules):
    return {name for name in modules if name == package or name.startswith(f"{package}.")}


@pytest.mark.parametrize("engine", ["tagger", "baseline"])
def test_stems_need_few_modules_and_no_training(engine):
    _, modules = run(STEMS, FIXTURES.with_name("format-2") / f"{engine}.morphseg")
    assert f"morphseg.engines.{engine}" in modules and len(within("morphseg", modules)) <= 90
    for package in ["training", "readers", "engines.tagger.learning", "engines.parama"]:
        assert not within(f"morphseg.{package}", modules)


def test_stems_of_todays_format_need_few_modules(tmp_path):
    morphseg.train(toy_counts()).save(tmp_path / "model")
    morphseg.load("ta")  # so that the cache has it
    for name in (tmp_path / "model", "ta"):
        assert len(within("morphseg", run(STEMS, name)[1])) <= 90


def test_the_version_needs_no_command():
    printed, modules = run(COMMAND, "--version")
    assert printed == f"morphseg {morphseg.__version__}\n"
    assert within("morphseg.cli", modules) == {"morphseg.cli"} and "typer" not in modules


def test_a_command_imports_no_other(model_path):
    printed, modules = run(COMMAND, "terms", model_path)
    assert printed == "talo ssa\n"
    assert not modules & {"morphseg.cli.train", "morphseg.cli.export", "ir_eval", "morphseg_lucene"}


def test_the_help_lists_every_command():
    listed = run(COMMAND, "--help")[0].partition("Commands:")[2]
    assert {"train", "annotate", "export", "ir", "demo"} <= {line.split()[0] for line in listed.strip().splitlines()}
