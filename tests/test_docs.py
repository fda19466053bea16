"""Runs every example in the README, in docs/ and in the docstrings."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, SAMPLE, needs_java, toy_counts, toy_gold, write_gold

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?<!<!-- not run -->\n)^```(sh|python|toml)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[needs_java] * (page.stem == "spark"))
        for page in PAGES
        if BLOCK.search(page.read_text("utf-8"))
    ],
)
def test_examples(page, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    words = [word for word, count in toy_counts().items() for _ in range(count // 1000 + 1)]
    Path("corpus.txt").write_text(
        "".join(" ".join(words[at : at + 10]) + "\n" for at in range(0, len(words), 10)), "utf-8"
    )
    write_gold(Path("gold.txt"), dict(list(toy_gold().items())[:40]))
    shutil.copytree(SAMPLE, "collection")
    shutil.copy(SAMPLE / "corpus.jsonl", "documents.jsonl")
    names = {"__name__": __name__}
    for kind, code in BLOCK.findall(page.read_text("utf-8")):
        if kind == "toml":
            Path("experiment.toml").write_text(code, "utf-8")
        elif kind == "sh":
            done = subprocess.run(["bash", "-euo", "pipefail", "-c", code], capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
        else:
            if "pyterrier_pisa" in code:
                pytest.importorskip("pyterrier_pisa", reason="needs the pisa extra, on Linux x86-64")
            if "spark.read" in code:  # the JVM has a working directory of its own
                names["spark"] = request.getfixturevalue("spark")
                code = code.replace('"corpus.txt"', repr(str(tmp_path / "corpus.txt")))
            if "::tsvector" in code:
                names["connection"] = request.getfixturevalue("postgres")
            exec(compile(code, page.name, "exec"), names)


@pytest.mark.parametrize(
    "module", ["morphseg.text.spelling", "morphseg.text.addresses", "morphseg.model", "morphseg.terms.analyzer"]
)
def test_docstrings(module):
    result = doctest.testmod(importlib.import_module(module))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        text = (page.parent / target if target else page).read_text("utf-8", "replace")  # it may be a picture
        assert not anchor or anchor in [
            title.lower().replace(" ", "-") for title in re.findall(r"^#+ (.*)", text, re.MULTILINE)
        ]
