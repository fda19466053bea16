import shutil

import pytest

from morphseg.languages import table, versions
from ready_processes import SMALL, STEM, finish, obey_permissions, run, start

STEMS = "print(morphseg.Stemmer('ta').stemWord(WORD))\n"
MORPHS = "print(''.join(morph.text for morph in morphseg.load('ta').segment(WORD).morphs) == WORD)\n"
BUILDING = "Building the Tamil lexicon"
# Each stops in the middle of its work, says so, and goes on when a line arrives.
PAUSE = "def pause(*_): print('paused', flush=True); sys.stdin.readline()\n"
PAUSE_IN_BUILD = PAUSE + "make = recipe.make_ready; recipe.make_ready = lambda language: pause() or make(language)\n"
PAUSE_IN_WRITE = PAUSE + "import os; os.fsync = pause\n"


def kinds(cache):
    return sorted(path.suffix for path in cache.iterdir() if path.suffix != ".lock")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    cache = tmp_path_factory.mktemp("built") / "new" / "folder"
    no_network = "sys.addaudithook(lambda event, _: event.startswith('socket.') and sys.exit(event))\n"
    printed, said = run(SMALL + no_network + STEMS, cache)
    assert printed == STEM and BUILDING in said and "engine" not in said and kinds(cache) == [".lexicon"]
    return cache


@pytest.fixture
def cache(built, tmp_path):
    return shutil.copytree(built, tmp_path / "cache")


def test_a_later_use_is_silent_and_imports_neither_sources_nor_training(cache):
    printed, said = run(STEMS + "print(*sys.modules)", cache)
    stem, *modules = printed.split()
    assert (stem, said) == (STEM, "")
    unwanted = ("wordfreq", "simplemma", "filelock", "importlib.metadata", "morphseg.training", "morphseg.readers")
    assert not [name for name in modules if name.startswith(unwanted)]


def test_the_engine_is_built_for_the_first_morphs_and_is_the_one_that_training_gives(cache):
    printed, said = run(MORPHS, cache)
    assert printed == "True" and "Building the Tamil engine" in said and kinds(cache) == [".engine", ".lexicon"]
    compare = """
ready = morphseg.load('ta'); words = ready._core.vocabulary.to_dict()
print(ready.segment_many(words) == morphseg.train(words, language='ta').segment_many(words))"""
    assert run(compare, cache) == ("True", "")


def test_of_two_processes_one_builds_and_the_other_waits(tmp_path):
    first = start(SMALL + PAUSE_IN_BUILD + STEMS, tmp_path)
    assert first.stdout.readline() == "paused\n"
    second = start(SMALL + STEMS, tmp_path)
    assert "Waiting for another process" in second.stderr.readline()
    assert finish(first)[0] == STEM
    assert finish(second) == (STEM, "")


def test_threads_share_one_model(tmp_path):
    program = """from concurrent.futures import ThreadPoolExecutor
print(len(set(ThreadPoolExecutor(4).map(morphseg.load, ['ta', 'tamil', 'ta-IN', 'tam']))))"""
    printed, said = run(SMALL + program, tmp_path)
    assert printed == "1" and said.count(BUILDING) == 1


@pytest.mark.parametrize(("pause", "left"), [(PAUSE_IN_BUILD, []), (PAUSE_IN_WRITE, [".tmp"])], ids=["build", "write"])
def test_a_killed_build_leaves_nothing_in_the_way(pause, left, tmp_path):
    process = start(SMALL + pause + STEMS, tmp_path)
    assert process.stdout.readline() == "paused\n"
    process.kill()
    process.communicate()
    assert kinds(tmp_path) == left
    assert run(SMALL + STEMS, tmp_path)[0] == STEM and kinds(tmp_path) == [".lexicon"]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:5000] + b"altered" + data[5007:]], ids=["empty", "altered"]
)
def test_a_damaged_lexicon_is_built_again(damage, cache):
    (path,) = cache.glob("*.lexicon")
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    printed, said = run(SMALL + STEMS, cache)
    assert printed == STEM and "is damaged" in said and path.read_bytes() == whole


def test_a_damaged_engine_is_built_again(cache):
    run(MORPHS, cache)
    (path,) = cache.glob("*.engine")
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    printed, said = run(MORPHS, cache)
    assert printed == "True" and "is damaged" in said and BUILDING not in said and path.read_bytes() == whole


def test_a_read_only_cache_gives_what_it_has(cache):
    cache.chmod(0o555)
    assert run(STEMS, cache, preexec_fn=obey_permissions) == (STEM, "")


def test_with_a_read_only_home_models_are_built_in_memory_and_that_is_said_once(tmp_path):
    tmp_path.chmod(0o555)
    home = {"HOME": str(tmp_path), "XDG_CACHE_HOME": ""}
    printed, said = run(SMALL + STEMS + MORPHS, "", environment=home, preexec_fn=obey_permissions)
    assert printed.split() == [STEM, "True"] and not list(tmp_path.iterdir())
    assert said.count("cannot be written") == 1 and str(tmp_path) in said and "MORPHSEG_CACHE" in said


def test_building_ahead_fails_where_nothing_can_be_kept(tmp_path):
    (tmp_path / "file").touch()
    process = start(
        SMALL + "sys.argv[1:] = 'languages --build ta'.split(); import morphseg.cli as c; c.main()", tmp_path / "file"
    )
    assert "Error: Tamil could not be kept" in process.communicate()[1] and process.returncode == 2


def test_the_loggers_level_silences_the_progress(tmp_path):
    quiet = "import logging; logging.getLogger('morphseg').setLevel('WARNING')\n"
    assert run(SMALL + quiet + STEMS, tmp_path) == (STEM, "")


def test_the_key_follows_the_recipe_the_sources_the_data_and_the_weights(tmp_path, monkeypatch):
    german, keys = table.find("de"), []

    def is_new():
        keys.append(versions.lexicon_key(german))
        return keys[-1] not in keys[:-1]

    monkeypatch.setattr(versions, "DATA", tmp_path)
    monkeypatch.setattr(versions, "_PACKAGE", tmp_path)
    assert is_new() and not is_new()
    monkeypatch.setattr(versions, "RECIPE", versions.RECIPE + 1)
    assert is_new()
    installed = {"wordfreq": "1", "simplemma": "1"}
    monkeypatch.setattr(versions, "installed_version", installed.get)
    assert is_new()
    for package in installed:
        installed[package] = "2"
        assert is_new()
    for name, matters in [("de/lemmas.tsv", True), ("training/dictionary/weights.zip", True), ("fi/lemmas.tsv", False)]:
        (tmp_path / name).parent.mkdir(parents=True)
        for content in "ab":
            (tmp_path / name).write_text(content)
            assert is_new() == matters


@pytest.mark.parametrize("package", ["wordfreq", "simplemma"])
def test_the_quick_version_is_the_installed_one(package):
    from importlib.metadata import version

    assert versions.installed_version(package) == version(package)
