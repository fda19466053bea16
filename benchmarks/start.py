"""What it costs to build, start and use this checkout, beside an earlier release in the same run.

    python -m benchmarks.start RELEASE [--quick]

RELEASE is a checkout whose kernels are built in place: `python setup.py build_ext --inplace`.
"""

import argparse
import json
import math
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common import DATA, table, word_list
from ir_eval.collections import document_texts

ROOT = Path(__file__).resolve().parents[1]
COLLECTION = DATA / "retrieval" / "squad2fi-fi"
COMPILER_SETTINGS = {"CC", "CXX", "CFLAGS", "CXXFLAGS"}

# These run in both checkouts, so they use only public names.
TRAIN = """
import sys, time, morphseg
start = time.process_time()
model = morphseg.train(sys.argv[1], language="fi")
print(time.process_time() - start)
model.save(sys.argv[2])
"""
MODULES = """
import sys, morphseg
morphseg.Analyzer(morphseg.load(sys.argv[1]), terms="stem").terms("kirjastossa")
print(len({module.__name__ for name, module in sys.modules.items() if name.split(".")[0] == "morphseg"}))
"""
TERMS = """
import json, pathlib, sys, time, morphseg
texts = json.loads(pathlib.Path(sys.argv[2]).read_text("utf-8"))
analyzer = morphseg.Analyzer(morphseg.load(sys.argv[1]), terms="stem", stoplist=sys.argv[3:] or None)
for _ in range(2):
    start = time.process_time()
    for text in texts:
        analyzer.terms(text)
    print(time.process_time() - start)
"""
STOPLIST = ["ja", "on", "ei", "se", "että", "oli", "hän", "joka", "myös", "mutta"]

Figures = Iterator[tuple[str, float]]


@dataclass
class Checkout:
    source: Path
    scratch: Path

    def python(self, *arguments: object) -> tuple[list[str], float]:
        """Return the words that Python prints when run on this checkout, and the CPU seconds of all its processes."""
        environment = {name: value for name, value in os.environ.items() if name not in COMPILER_SETTINGS}
        environment |= {"PYTHONPATH": f"{self.source}{os.pathsep}{self.source / 'integrations'}", "CCACHE_DISABLE": "1"}
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.scratch, env=environment, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise RuntimeError(f"In {self.source}:\n{done.stdout}{done.stderr}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return done.stdout.split(), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def build(self) -> Figures:
        built = shutil.ignore_patterns(".*", "build", "dist", "*.so", "*.egg-info", "__pycache__")
        copy = shutil.copytree(self.source, self.scratch / "source", ignore=built)
        yield "Build the wheel", self.python("-m", "build", "--wheel", "--no-isolation", copy)[1]

    def start(self) -> Figures:
        yield "`import numpy`", self.python("-c", "import numpy")[1]
        yield "`morphseg --version`", self.python("-m", "morphseg", "--version")[1]

    def train(self, words: object) -> Figures:
        yield "Train", float(self.python("-c", TRAIN, words, "fi.morphseg")[0][0])
        yield "Our modules imported to make a stem", int(self.python("-c", MODULES, "fi.morphseg")[0][0])

    def terms(self, texts: Path) -> Figures:
        for name, stoplist in [("`terms`", []), ("`terms` with a stoplist", STOPLIST)]:
            first, again = self.python("-c", TERMS, "fi.morphseg", texts, *stoplist)[0]
            yield f"{name}, first pass", float(first)
            yield f"{name}, again", float(again)


def measure(release: Path, scratch: Path, quick: bool) -> dict[str, list[float]]:
    """Return the lowest value of each figure, in the release and here. The two take turns, to share any noise."""
    checkouts = [Checkout(source, Path(tempfile.mkdtemp(dir=scratch))) for source in (release, ROOT)]
    texts = scratch / "texts.json"
    documents = list(document_texts(str(COLLECTION), None, "fi") or ())
    texts.write_text(json.dumps(documents[:500] if quick else documents), "utf-8")
    words = "wordfreq:fi:2000" if quick else word_list("fi").resolve()
    steps: list[tuple[int, Callable[[Checkout], Figures]]] = [
        (0 if quick else 1, Checkout.build),
        (2 if quick else 15, Checkout.start),
        (1 if quick else 3, lambda checkout: checkout.train(words)),
        (1 if quick else 7, lambda checkout: checkout.terms(texts)),
    ]
    lowest: dict[str, list[float]] = {}
    for repeats, step in steps:
        for side, checkout in list(enumerate(checkouts)) * repeats:
            for name, value in step(checkout):
                pair = lowest.setdefault(name, [math.inf, math.inf])
                pair[side] = min(pair[side], value)
    return lowest


def built_checkout(argument: str) -> Path:
    if not any(Path(argument).glob("morphseg/**/*.so")):
        raise argparse.ArgumentTypeError(f"{argument} is not a checkout of morphseg with its kernels built in place")
    return Path(argument).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", type=built_checkout, help="a built checkout of an earlier release")
    parser.add_argument("--quick", action="store_true", help="only try the steps: no wheels, and little data")
    arguments = parser.parse_args()
    if not COLLECTION.is_dir():
        parser.error(f"no data in {DATA}: set MORPHSEG_DATA (see docs/benchmarks/data.md)")
    with tempfile.TemporaryDirectory() as scratch:
        figures = measure(arguments.release, Path(scratch), arguments.quick)
    version, numpy = figures["`morphseg --version`"], figures["`import numpy`"]
    figures["`--version` over `import numpy`"] = [ours / theirs for ours, theirs in zip(version, numpy)]
    table(
        ["Times are CPU seconds", "The release", "This checkout", "Ratio"],
        ([name, old, new, new / old] for name, (old, new) in figures.items()),
    )


if __name__ == "__main__":
    main()
