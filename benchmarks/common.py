"""Data, clocks and tables for the benchmarks."""

import argparse
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from morphseg import Model
from morphseg.engines import DEFAULT_ENGINE, ENGINES
from morphseg.evaluation.boundaries import Segmentations, bpr
from morphseg.evaluation.segmentation import predict
from weights.datasets import DATA as DATA
from weights.datasets import LANGUAGES as LANGUAGES
from weights.datasets import LONG_LISTS as LONG_LISTS
from weights.datasets import MORE_LANGUAGES as MORE_LANGUAGES
from weights.datasets import MORPHO_CHALLENGE as MORPHO_CHALLENGE
from weights.datasets import SHORT_LISTS as SHORT_LISTS
from weights.datasets import counts as counts
from weights.datasets import folder as folder
from weights.datasets import gold as gold
from weights.datasets import require_data
from weights.datasets import word_list as word_list

T = TypeVar("T")

_only_engines: set[str] = set()


def run(description: str | None, *parts: Callable[[], None]) -> None:
    """Run the parts named on the command line, or all of them."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(by_name)}")
    parser.add_argument(
        "--engine", action="append", default=[], choices=ENGINES, help="in a table of engines, only this one's rows"
    )
    arguments = parser.parse_args()
    chosen = arguments.parts or list(by_name)
    _only_engines.update(arguments.engine)
    if not set(chosen) <= set(by_name):
        parser.error(f"choose from: {', '.join(by_name)}")
    require_data(parser)
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        by_name[name]()


def wanted(engine: str) -> bool:
    """Whether the command line asks for this engine's rows."""
    return not _only_engines or engine in _only_engines


def engines() -> list[str]:
    """Those that the command line asks for, the default one first."""
    return sorted(filter(wanted, ENGINES), key=lambda name: name != DEFAULT_ENGINE)


def sample(language: str, size: int, name: str = "train", seed: int = 0) -> Segmentations:
    """Annotated words drawn at random."""
    return dict(random.Random(seed).sample(list(gold(language, name).items()), size))


def dev_f(language: str, segmenter: Model | Callable[[str], Sequence[str]]) -> float:
    """BPR F on dev.txt, of a model or of a peer's function from a word to its morphs."""
    words = gold(language)
    if isinstance(segmenter, Model):
        return bpr(words, predict(segmenter, words)).f
    return bpr(words, {word: [segmenter(word)] for word in words}).f


def timed(work: Callable[..., T], *arguments: object, **options: object) -> tuple[T, float]:
    """The result, and the CPU seconds of all threads."""
    start = time.process_time()
    return work(*arguments, **options), time.process_time() - start


def fastest(work: Callable[[], object], repeats: int = 3) -> float:
    return min(timed(work)[1] for _ in range(repeats))


def measured(*arguments: object, cwd: Path | None = None, **variables: str) -> tuple[float, float]:
    """CPU seconds and peak megabytes of a Python command in a process of its own, with these environment variables."""
    # A child's peak starts from its parent's, so a small process stands between this one and the command.
    launcher = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "usage = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)"
    )
    command = [sys.executable, "-c", launcher, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=os.environ | variables)
    if done.returncode:
        raise RuntimeError(done.stderr)
    seconds, peak = map(float, done.stdout.split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
