"""How many of SIGMORPHON 2022's analyses, which give underlying forms, can serve as annotations."""

from benchmarks import common, names
from morphseg.readers.annotations.entries import survey
from morphseg.text.spelling import Spelling

FILES = {"en": "eng.word.dev.head.tsv", "cs": "ces.word.dev.head.tsv"}


def _row(language: str) -> list[object]:
    reading = survey(common.DATA / "native" / FILES[language], Spelling.of(language))
    usable, left = len(reading.entries), len(reading.unusable)
    aligned = sum(any(each.bases for each in analyses) for _, analyses in reading.entries)
    sizes = (f"{size:,}" for size in (usable + left, usable - aligned, aligned, left))
    return [names.LANGUAGE[language], *sizes, usable / (usable + left)]


def usable() -> None:
    common.table(
        ["Language", "Analyses", "Spell the word", "Aligned to it", "Not aligned", "Share usable"], map(_row, FILES)
    )


if __name__ == "__main__":
    common.run(__doc__, usable)
