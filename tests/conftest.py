import hashlib
import os
import shutil
import sys

import pytest
from hypothesis import HealthCheck, settings

from postgres_server import private_postgres
from spark_cluster import spark_cluster
from support import DATA, ROOT, toy_counts, toy_model

os.environ |= {"PT_TEST_TRANSFORMER_REPORTS": "0", "SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}


def _cache_of_this_code():
    """Return a folder for ready models that lasts until the code that builds them changes, and remove older ones."""
    digest = hashlib.sha256()
    for part in ["engines", "languages", "lexicon", "roles", "text", "training"]:
        for source in sorted((ROOT / "morphseg" / part).rglob("*.py*")):
            digest.update(source.read_bytes() if source.suffix in (".py", ".pyx") else b"")
    folder = ROOT / "build" / "ready-models" / digest.hexdigest()[:12]
    for older in set(folder.parent.glob("*")) - {folder}:
        shutil.rmtree(older, ignore_errors=True)
    return folder


if not os.environ.get("MORPHSEG_CACHE"):
    os.environ["MORPHSEG_CACHE"] = str(_cache_of_this_code())

settings.register_profile(
    "quick", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), derandomize=False, max_examples=3000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

# These need a server, a browser, a JVM or a compiler, or libraries that only the `dev` extra has.
SLOW_FILES = {
    ROOT / "tests" / name
    for name in [
        "annotate/test_page.py",
        "integrations/test_lucene.py",
        "integrations/test_postgres.py",
        "integrations/test_spark.py",
        "test_install.py",
    ]
}


def pytest_ignore_collect(collection_path, config):
    """`make test` does not even import the slow files, since it does not install their libraries."""
    return (collection_path in SLOW_FILES and config.option.markexpr == "not slow") or None


def pytest_itemcollected(item):
    """A test is slow if it is marked so, is in a slow file, or reads the public data sets."""
    needs_data = item.get_closest_marker("needs_data")
    if needs_data or item.path in SLOW_FILES:
        item.add_marker("slow")
    if needs_data and not DATA.is_dir():
        item.add_marker(pytest.mark.skip(reason="needs the public data sets (docs/benchmarks/data.md)"))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Workers take tests from the end of each other's queues, so what stands first stays with one worker.

    Spark then starts once, and the long build of the wheel is not left to run alone at the end.
    """
    items.sort(key=lambda item: ("spark" not in item.nodeid, item.path.name != "test_install.py"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI nothing may skip."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def model():
    return toy_model()


@pytest.fixture(scope="session")
def model_path(model, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "toy.morphseg"
    model.save(path)
    return path


@pytest.fixture
def list_path(tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("".join(f"{count} {word}\n" for word, count in toy_counts().items()), "utf-8")
    return path


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    with spark_cluster(tmp_path_factory.mktemp("spark")) as session:
        yield session


@pytest.fixture(scope="session")
def postgres():
    with private_postgres() as connection:
        yield connection
