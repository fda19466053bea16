"""Finds and reads the public data sets, for these programs and for the benchmarks."""

import argparse
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from morphseg.counts import WordCounts
from morphseg.evaluation.boundaries import Segmentations
from morphseg.evaluation.segmentation import segmentations
from morphseg.languages import table
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling

DATA = Path(os.environ.get("MORPHSEG_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
MORPHO_CHALLENGE = ["en", "fi", "tr"]
LANGUAGES = [*MORPHO_CHALLENGE, "cs", "ka"]
LONG_LISTS = ["de", "hu", "fa", "uk", "kk", "ko", "mn", "eo"]
SHORT_LISTS = ["xh", "st", "usp", "arp", "ddo", "see", "tau", "quc", "ntu", "tab", "nyb", "trg", "ckt", "mfy"]
MORE_LANGUAGES = [*LONG_LISTS, *SHORT_LISTS]
LABELLED = sorted(path.parent.name for path in table.DATA.glob("*/morphs.txt"))  # the package's model-labelled words
LABELLED_LIST = 30_000  # words


def folder(language: str) -> Path:
    return DATA / ("segmentation-more" if language in MORE_LANGUAGES else "segmentation") / language


def word_list(language: str, full: bool = False) -> Path:
    short = folder(language) / "words-50k.txt.gz"
    return short if short.exists() and not full else short.with_name("words.txt.gz")


@cache
def counts(language: str, full: bool = False) -> dict[str, int]:
    return Reader(Spelling.of(language)).read(word_list(language, full)).to_dict()


def gold(language: str, name: str = "dev") -> Segmentations:
    return segmentations(annotations.read(folder(language) / f"{name}.txt", Spelling.of(language)))


@cache
def labelled_list(code: str) -> WordCounts:
    """Return wordfreq's commonest words, to go with the package's labelled words."""
    return Reader(Spelling.of(code)).read(f"wordfreq:{table.require(code).word_list}:{LABELLED_LIST}")


def require_data(parser: argparse.ArgumentParser) -> None:
    """Exit with a usage error if the data sets are missing."""
    if not DATA.is_dir():
        parser.error(f"no data in {DATA}: set MORPHSEG_DATA (see docs/benchmarks/data.md)")


def run(description: str | None, write: Callable[[], None]) -> None:
    """Run a program that reads the data sets and takes no argument but `--help`."""
    parser = argparse.ArgumentParser(description=description)
    parser.parse_args()
    require_data(parser)
    write()
