"""What a ready language costs, as ratios to a peer in the same run. Times are CPU seconds.

    python -m benchmarks.ready_cost RELEASE [--part PART] [--language CODE]

RELEASE is a checkout of release 1.1 whose kernels are built in place: `python setup.py build_ext --inplace`.
"""

import argparse
import os
import re
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import morphseg
from benchmarks import common
from benchmarks.start import ROOT, built_checkout
from ir_eval.collections import document_texts
from morphseg.languages import cache
from morphseg.languages.ready import lexicon_file
from morphseg.languages.table import require
from weights.datasets import require_data

FIRST_WORDS = {"de": "Häuser", "fi": "taloissa", "en": "houses", "pl": "domami", "sw": "vitabu"}
COLLECTIONS = {"de": "mlqa-de", "fi": "squad2fi-fi", "en": "scifact-en"}
WITHOUT_LIST = "de"  # release 1.1 trains on this list in place of one that wordfreq lacks
ROUNDS = 5  # the contestants take turns, and each one's best figure counts
STEMMER_CACHES = [0, 10_000, 1_000_000]  # words. PyStemmer's best counts

OUR_LEMMA = "import sys, morphseg; morphseg.load(sys.argv[1]).segment(sys.argv[2]).lemma"
SIMPLEMMAS_LEMMA = "import sys, simplemma; simplemma.lemmatize(sys.argv[2], lang=sys.argv[1])"

Cost = tuple[float, float]  # CPU seconds and peak megabytes


def lowest(costs: Iterable[Cost]) -> Cost:
    seconds, megabytes = zip(*costs)
    return min(seconds), min(megabytes)


def compared(ours: Cost, theirs: Cost) -> list[str]:
    """Return the cells under `columns`."""
    times = [f"{ours[0]:.2f} s", f"{theirs[0]:.2f} s", f"{ours[0] / theirs[0]:.2f}"]
    return [*times, f"{ours[1]:,.0f} MB", f"{theirs[1]:,.0f} MB", f"{ours[1] / theirs[1]:.2f}"]


def columns(peer: str) -> list[str]:
    return ["Time", peer, "Ratio", "Peak memory", peer, "Ratio"]


def pass_time(analyze: Callable[[str], object], texts: list[str]) -> float:
    def run() -> None:
        for text in texts:
            analyze(text)

    return common.timed(run)[1]


def snowball(code: str, cache_size: int) -> Callable[[str], object]:
    import Stemmer

    stemmer, words = Stemmer.Stemmer(code, cache_size), re.compile(r"\w+")
    return lambda text: stemmer.stemWords(words.findall(text.lower()))


@dataclass
class Run:
    release: Path
    scratch: Path
    codes: list[str]

    def cost(self, source: Path, *arguments: object, **variables: str) -> Cost:
        """Return the cost of a Python command that imports morphseg from `source`."""
        path = f"{source}{os.pathsep}{source / 'integrations'}"
        return common.measured(*arguments, cwd=self.scratch, PYTHONPATH=path, **variables)

    def first_use(self) -> None:
        """The first lemma with an empty cache, beside the release's `train wordfreq:LANG:100000`."""

        def row(code: str) -> list[str]:
            listed = code if require(code).word_list else WITHOUT_LIST
            theirs = self.cost(self.release, "-m", "morphseg", "train", f"wordfreq:{listed}:100000", "-o", "model")
            empty = {cache.VARIABLE: tempfile.mkdtemp(dir=self.scratch)}
            ours = self.cost(ROOT, "-c", OUR_LEMMA, code, FIRST_WORDS[code], **empty)
            return [code if listed == code else f"{code} (1.1: {listed})", *compared(ours, theirs)]

        common.table(["First use", *columns("1.1's training")], map(row, self.codes))

    def later_use(self) -> None:
        """The first lemma of a new process, from the usual cache, beside Simplemma's."""

        def row(code: str) -> list[str]:
            def lemma(program: str) -> Cost:
                return self.cost(ROOT, "-c", program, code, FIRST_WORDS[code])

            lemma(OUR_LEMMA)  # it fills the cache, if need be
            ours, theirs = zip(*((lemma(OUR_LEMMA), lemma(SIMPLEMMAS_LEMMA)) for _ in range(ROUNDS)))
            size = (cache.folder() / lexicon_file(require(code))).stat().st_size
            return [code, *compared(lowest(ours), lowest(theirs)), f"{size / 1e6:.1f} MB"]

        common.table(["First lemma, later", *columns("Simplemma"), "File"], map(row, self.codes))

    def first_pass(self) -> None:
        """The `stem` terms of a collection by a new analyzer, beside `re` and PyStemmer."""

        def row(code: str) -> list[str]:
            texts = list(document_texts(str(common.DATA / "retrieval" / COLLECTIONS[code]), None, code) or ())
            ours, theirs = [], []
            for _ in range(ROUNDS):
                ours.append(pass_time(morphseg.Analyzer(code, "stem").terms, texts))
                theirs += [pass_time(snowball(code, size), texts) for size in STEMMER_CACHES]
            words = sum(len(text.split()) for text in texts)
            times = [f"{min(ours):.3f} s", f"{min(theirs):.3f} s", f"{min(theirs) / min(ours):.2f}×"]
            return [COLLECTIONS[code], f"{words:,}", *times]

        rows = (row(code) for code in self.codes if code in COLLECTIONS)
        common.table(["First pass", "Words", "`stem`", "`re` and PyStemmer", "Times as fast"], rows)


PARTS = {part.__name__: part for part in (Run.first_use, Run.later_use, Run.first_pass)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", type=built_checkout, help="a built checkout of release 1.1")
    parser.add_argument("--part", action="append", choices=PARTS, help="only this table; repeatable")
    parser.add_argument("--language", action="append", choices=FIRST_WORDS, help="only this language; repeatable")
    arguments = parser.parse_args()
    parts = arguments.part or list(PARTS)
    if "first_pass" in parts:
        require_data(parser)
    with tempfile.TemporaryDirectory() as scratch:
        run = Run(arguments.release, Path(scratch), arguments.language or list(FIRST_WORDS))
        for name in parts:
            PARTS[name](run)


if __name__ == "__main__":
    main()
