"""Makes the tagger's transfer trees from the five train.txt files, and writes them into the package."""

from functools import cache
from pathlib import Path

from benchmarks import common
from morphseg.counts import WordCounts
from morphseg.engines.tagger import transfer
from morphseg.engines.tagger.evidence import Evidence
from morphseg.engines.tagger.supervised import Examples
from morphseg.engines.tagger.trees import Trees
from morphseg.formats import annotations
from morphseg.formats.files import write_binary
from morphseg.text.spelling import Spelling

LISTS = ["full", "50k", "8k", "50k, no counts"]


def corpus(language: str, kind: str) -> WordCounts:
    counts = common.counts(language, full=kind == "full")
    words = WordCounts.of(dict.fromkeys(counts, 1) if kind.endswith("no counts") else counts)
    return words.top(8000) if kind == "8k" else words


@cache
def _examples(language: str) -> list[tuple[Evidence, Examples]]:
    examples, found = Examples.of(annotations.read(common.gold(language, "train"), Spelling.of(language))), []
    for kind in LISTS:
        evidence = Evidence.gather(corpus(language, kind).including(examples.annotations), seed=0)
        found.append((evidence.take(evidence.words.find(examples.words)), examples))
    return found


@cache
def trees(without: str | None = None) -> Trees:
    return transfer.learn([pair for code in common.LANGUAGES if code != without for pair in _examples(code)])


def write() -> None:
    path = Path(transfer.__file__).with_name(transfer.FILE)
    with write_binary(path) as file:
        transfer.write(file, trees(), _examples("en")[0][0].names)
    print(f"Wrote {transfer.FILE}: {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    common.run(__doc__, write)
