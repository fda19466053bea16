"""Runs every example in the README, in docs/ and in the docstrings, and holds the pages to what they show.

Each page runs from top to bottom in an empty folder. docs/development.md lists the kinds of block.
"""

import doctest
import importlib
import inspect
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

import pytest
from filelock import FileLock

from support import ROOT, needs_java
from test_promises import MODULES, describe

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?<!<!-- not run -->\n)^```(sh|console|python|pycon|toml)\n(.*?)^```", re.DOTALL | re.MULTILINE)
ANY_BLOCK = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)
# A command, with the lines that backslashes join to it, and then all up to the next prompt
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PLAIN_TRAINING = re.compile(r"morphseg train (wordfreq:[\w:]+) -o (\S+)")
FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"
USER_ERROR = 2  # the exit status


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


def check_shown(command, shown, printed):
    """`...` stands for anything, as in a doctest. Spaces at the end of a line do not count."""
    printed = "".join(f"{line.rstrip()}\n" for line in printed.splitlines())
    same = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
    assert same, f"$ {command}\nThe page shows:\n{shown}\nIt prints:\n{printed}"


class Reader:
    """Types a page's examples, in the current folder."""

    def __init__(self, models):
        self.models = models
        self.names = {"__name__": __name__}

    def sh(self, code, status=0):
        if training := PLAIN_TRAINING.fullmatch(code.strip()):
            return self._train_once(*training.groups())
        return self._bash(code, status)

    def _bash(self, code, status=0):
        done = subprocess.run(["bash", "-euo", "pipefail", "-c", code], capture_output=True, encoding="utf-8")
        assert done.returncode == status, f"{code}\n{done.stderr}"
        return done.stderr if status else done.stdout

    def _train_once(self, source, output):
        """Many pages start with the same command, which always writes the same bytes."""
        kept = self.models / source.replace(":", "-")
        with FileLock(f"{kept}.lock"):
            if not kept.exists():
                printed = self._bash(f"morphseg train {source} -o {output}")
                shutil.copy(output, kept)
                return printed
        shutil.copy(kept, output)
        return ""

    def console(self, code):
        assert code.startswith("$ ")
        for command, shown in PROMPT.findall(code):
            check_shown(command, shown, self.sh(command, USER_ERROR if shown.startswith("Error: ") else 0))

    def python(self, code):
        exec(compile(code, "example", "exec"), self.names)

    def pycon(self, code):
        test = doctest.DocTestParser().get_doctest(code, {}, "example", None, 0)
        test.globs = self.names
        report = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        result = runner.run(test, out=report.append, clear_globs=False)
        assert result.attempted and not result.failed, "".join(report)

    def toml(self, code):
        Path("experiment.toml").write_text(code, "utf-8")


@pytest.fixture
def reader(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    models = tmp_path_factory.getbasetemp()
    return Reader(models.parent if "PYTEST_XDIST_WORKER" in os.environ else models)  # one folder for all workers


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=name_of(page), marks=[needs_java] * (page.stem == "spark"))
        for page in PAGES
        if BLOCK.search(page.read_text("utf-8"))
    ],
)
def test_examples(page, reader, request):
    # What these three pages ask their reader to have
    if page.stem == "compatibility":
        shutil.copy(FORMAT_1 / "russian.morphseg", "old.morphseg")
        shutil.copytree(FORMAT_1 / "pipeline", "old-pipeline")
    elif page.stem == "spark":
        reader.names["spark"] = request.getfixturevalue("spark")
    elif page.stem == "postgres":
        reader.names["connection"] = request.getfixturevalue("postgres")

    for kind, code in BLOCK.findall(page.read_text("utf-8")):
        if "pyterrier_pisa" in code:
            pytest.importorskip("pyterrier_pisa", reason="needs the pisa extra, on Linux x86-64")
        getattr(reader, kind)(code)


@pytest.mark.parametrize(
    ("kind", "true", "false"),
    [
        ("console", "$ echo a \\\n b\na b\n$ echo c\nc\n", "$ echo a \\\n b\na b\n$ echo c\nd\n"),
        ("console", "$ seq 9\n1\n...\n9\n", "$ seq 9\n1\n...\n8\n"),
        ("console", "$ true\n", "$ echo unshown\n"),
        ("console", "$ echo 'Error: a' >&2; exit 2\nError: a\n", "$ echo 'Error: a'\nError: a\n"),
        ("pycon", ">>> 1 + 1\n2\n", ">>> 1 + 1\n3\n"),
        ("sh", "true\n", "false\ntrue\n"),
    ],
)
def test_a_false_example_fails(kind, true, false, reader):
    getattr(reader, kind)(true)
    with pytest.raises(AssertionError):
        getattr(reader, kind)(false)


@pytest.mark.parametrize(
    "module", ["morphseg.text.spelling", "morphseg.text.addresses", "morphseg.model", "morphseg.api.analyzer"]
)
def test_docstrings(module):
    result = doctest.testmod(importlib.import_module(module))
    assert result.attempted and not result.failed


def anchors(text):
    """As GitHub makes them: punctuation is dropped, and a repeated heading gets a number."""
    seen = Counter()
    for heading in re.findall(r"^#+ (.*)", ANY_BLOCK.sub("", text), re.MULTILINE):
        shown = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", heading)
        anchor = re.sub(r"[^\w -]", "", shown.strip().lower()).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def test_anchors_are_githubs():
    text = "# The thesis's `stop_above`, 1.0?\n```sh\n# a comment\n```\n## [CoNLL-U](a.md)\n## CoNLL-U\n"
    assert list(anchors(text)) == ["the-thesiss-stop_above-10", "conll-u", "conll-u-1"]


def links(page):
    """The file and the anchor of each link within the project."""
    for link in re.findall(r"\]\(([^)\s:]+)\)", ANY_BLOCK.sub("", page.read_text("utf-8"))):
        target, _, anchor = unquote(link).partition("#")
        yield (page.parent / target).resolve() if target else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    broken = [
        f"{target}#{anchor}"
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target.read_text("utf-8")))
    ]
    assert not broken


def test_every_page_is_linked_from_another():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert not {page.resolve() for page in PAGES[1:]} - linked


def public_names():
    modules = map(importlib.import_module, MODULES)
    return {f"{module.__name__}.{name}": getattr(module, name) for module in modules for name in module.__all__}


def api_entries():
    """The text under each third-level heading of the reference, on one line and with Python's own quotes."""
    text = (ROOT / "docs" / "api.md").read_text("utf-8").replace('"', "'")
    entries = re.findall(r"^### (\S+)\n(.*?)(?=^##|\Z)", text, re.DOTALL | re.MULTILINE)
    return {name: " ".join(entry.split()) for name, entry in entries}


@pytest.mark.slow  # it imports Spark
def test_the_reference_has_the_public_names_and_no_other():
    assert set(api_entries()) == set(public_names())


@pytest.mark.slow  # it imports Spark
def test_the_reference_has_each_signature_argument_and_member():
    entries, public = api_entries(), public_names()
    for name, value in public.items():
        entry = entries[name]
        own, *members = describe(name, value)
        if "(" in own:
            signature = own.removeprefix(name.rpartition(".")[0] + ".").replace("<factory>", "{}")
            assert f"```text {signature} ```" in entry
        # A subclass's entry need not repeat what its parent's has.
        parents = [each for each in public.values() if each in getattr(value, "__mro__", ())[1:]]
        if "(" in own and not parents:
            assert not [each for each in inspect.signature(value).parameters if f"`{each}`" not in entry], name
        members = {re.sub(r"\(self(, )?", "(", member.removeprefix(f"{name}.")) for member in members}
        new = [each for each in members if not any(hasattr(parent, each.partition("(")[0]) for parent in parents)]
        assert not [each for each in new if f"`{each}`" not in entry], name
        assert set(re.findall(r"\| `(\w+\([^`]*\))` \|", entry)) <= members, name
