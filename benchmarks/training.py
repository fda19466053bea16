"""What training the default engine costs, beside Morfessor and release 1.0."""

import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import morphseg
from benchmarks import common, peers

RELEASE_1 = "7c8ab23021639acc161b5882371548134cc850e9"
_TRAIN = """
import sys, morphseg
_, words, model, *annotations = sys.argv
morphseg.train(words, language="fi", annotations=annotations[0] if annotations else None).save(model)
"""
_ROOT = Path(__file__).parents[1]


def _release_1() -> Path:
    """A folder in which Python finds release 1.0, built from this repository's history."""
    folder = _ROOT / "build" / "release-1"
    if not (folder / "built").exists():
        with tempfile.TemporaryFile() as file:
            subprocess.run(["git", "archive", RELEASE_1], cwd=_ROOT, stdout=file, check=True)
            file.seek(0)
            with tarfile.open(fileobj=file) as archive:
                archive.extractall(folder, filter="data")
        subprocess.run([sys.executable, "setup.py", "-q", "build_ext", "--inplace"], cwd=folder, check=True)
        (folder / "built").touch()
    return folder


def _cells(source: Path, *annotations: Path) -> list[str]:
    """Reading, training and saving, with the package in the `source` folder."""
    with tempfile.TemporaryDirectory() as folder:
        model, start = Path(folder) / "model", time.perf_counter()
        words = common.word_list("fi", full=True)
        seconds, megabytes = common.measured("-c", _TRAIN, words, model, *annotations, cwd=source)
        wall = time.perf_counter() - start
        return [f"{wall:.0f} s", f"{seconds:.0f} s", f"{megabytes:,.0f} MB", f"{model.stat().st_size / 1e6:.1f} MB"]


def full_list() -> None:
    print(f"{os.cpu_count()} cores\n")
    annotated = [common.folder("fi") / "train.txt"]
    rows = (
        [f"{name}{', `train.txt`' if flags else ''}", *_cells(source, *flags)]
        for flags in ([], annotated)
        for name, source in [("Ours, with the stemmer", _ROOT), ("1.0, without one", _release_1())]
    )
    common.table(["The full Finnish list", "Wall time", "CPU time", "Peak memory", "Model file"], rows)


def beside_morfessor() -> None:
    counts, slow = common.counts("fi"), peers.timed_morfessor("fi")[1]

    def row(name: str, **options: object) -> list[str]:
        seconds = common.timed(morphseg.train, counts, language="fi", **options)[1]
        return [name, f"{seconds:.1f} s", f"{slow / seconds:.0f}×"]

    rows = [row("No annotations"), row("`train.txt`", annotations=common.gold("fi", "train"))]
    common.table(["Finnish `words-50k`, with the stemmer", "CPU time", f"Morfessor's {slow:.0f} s"], rows)


if __name__ == "__main__":
    common.run(__doc__, full_list, beside_morfessor)
