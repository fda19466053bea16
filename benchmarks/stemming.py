"""The stemmer against treebank lemmas, beside no stemming and Snowball."""

import csv
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import fmean

from benchmarks import common, names, stemming_plot
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.evaluation.snowball import has_snowball
from morphseg.evaluation.stems import Gold, b_cubed, baseline_stems
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.lemmas import reading as lemmas
from morphseg.text.spelling import Spelling
from morphseg.training.families.network import Networks
from morphseg.training.fitting import fit
from morphseg.training.lexicon import TrainingWords, learn
from weights import stemmer as stemmer_weights
from weights import treebanks

_SEED = 0
_SIZES = [10_000, 70_000]
_PLOT = Path(__file__).parents[1] / "docs" / "benchmarks" / "stemming.svg"
_LEARN_ALONE = """
import sys
from morphseg.training.lexicon import TrainingWords, learn
from morphseg.text.spelling import Spelling
from morphseg.readers.corpora.counting import Reader
learn(TrainingWords(Reader(Spelling.of("fi")).read(sys.argv[1]), Spelling.of("fi")))
"""


def _stems(lesson: TrainingWords, weights: Networks | None, forms: list[str]) -> list[str]:
    hosts = map(lesson.spelling.host, lesson.spelling.fold_many(forms))
    return learn(lesson, weights).stems(hosts)


def _halves(gold: Gold) -> tuple[Gold, Gold]:
    """The forms of half of the families, and the others."""
    families = sorted(set(gold.values()))
    chosen = set(random.Random(_SEED).sample(families, len(families) // 2))
    given = {form: lemma for form, lemma in gold.items() if lemma in chosen}
    return given, {form: lemma for form, lemma in gold.items() if form not in given}


def _snowball(gold: Gold, language: str) -> float | None:
    found = baseline_stems(gold, language).get("snowball")
    return b_cubed(gold, found).f if found else None


@cache
def _stems_of_scored(language: str) -> list[str]:
    """As when one trains on the documents that one will index."""
    lesson = TrainingWords(treebanks.list_with_scored(language), Spelling.of(language))
    return _stems(lesson, stemmer_weights.unbiased(language), list(treebanks.scored(language)))


def _beside_snowball(language: str) -> stemming_plot.Scores:
    gold = treebanks.scored(language)
    ours = b_cubed(gold, _stems_of_scored(language)).f
    return stemming_plot.Scores(b_cubed(gold, list(gold)).f, _snowball(gold, language), ours)


def _by_language(columns: Sequence[str], cells: Callable[[str], Sequence[float | None]]) -> None:
    def rows() -> Iterator[list[object]]:
        compared = []
        for language in sorted(treebanks.LANGUAGES, key=names.LANGUAGE.__getitem__):
            scores = cells(language)
            if has_snowball(language):
                compared.append(scores)
            yield [names.LANGUAGE[language], *("-" if score is None else score for score in scores)]
        yield [f"Mean of the {len(compared)} with Snowball", *map(fmean, zip(*compared))]

    common.table(["Language", *columns], rows())


def quality() -> None:
    def cells(language: str) -> list[float | None]:
        spelling, gold = Spelling.of(language), treebanks.scored(language)
        alone = _stems(
            TrainingWords(treebanks.common_list(language), spelling), stemmer_weights.unbiased(language), list(gold)
        )
        pairs = zip(_stems_of_scored(language), spelling.fold_many(list(gold.values())))
        return [*_beside_snowball(language), b_cubed(gold, alone).f, fmean(stem == lemma for stem, lemma in pairs)]

    _by_language(["No stemming", "Snowball", "morphseg", "morphseg, common words only", "Stem is the lemma"], cells)


def plot() -> None:
    stemming_plot.draw({names.LANGUAGE[code]: _beside_snowball(code) for code in treebanks.LANGUAGES}, _PLOT)
    print(f"Wrote {_PLOT.name}: {_PLOT.stat().st_size:,} bytes")


def with_lemmas() -> None:
    def cells(language: str) -> list[float | None]:
        spelling = Spelling.of(language)
        given, rest = _halves(treebanks.scored(language))
        lesson = TrainingWords(treebanks.list_with_scored(language), spelling, lemmas=lemmas.read(given, spelling))
        stems = _stems(lesson, stemmer_weights.unbiased(language), list(rest))
        return [_snowball(rest, language), b_cubed(rest, stems).f]

    _by_language(["Snowball", "morphseg, given the other half's lemmas"], cells)


def cases() -> None:
    """The forms on a line share one stem, and no two lines of a language do."""
    families = defaultdict(list)
    with (common.DATA.parent / "cases" / "families.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            families[row["language"]].append(row["forms"].split())
    missed = []
    for language, lines in families.items():
        forms = [form for line in lines for form in line]
        stem_of = dict(
            zip(forms, _stems(TrainingWords(treebanks.common_list(language), Spelling.of(language)), None, forms))
        )
        for line in lines:
            stems = {stem_of[form] for form in line}
            others = {stem for form, stem in stem_of.items() if form not in line}
            if len(stems) > 1 or stems & others:
                missed.append([names.LANGUAGE[language], " ".join(line), " ".join(stem_of[form] for form in line)])
    common.table(["Language", "Missed line", "Stems"], missed)
    print(f"{len(missed)} of {sum(map(len, families.values()))} lines missed")


def cost() -> None:
    def row(words: WordCounts) -> list[str]:
        stemmer = common.timed(learn, TrainingWords(words, spelling))[1]
        tagger = common.timed(fit, TrainingData(words, spelling=spelling), "tagger", {})[1]
        return [f"{len(words):,}", f"{stemmer:.1f} s", f"{tagger:.1f} s"]

    path, spelling = common.word_list("fi", full=True), Spelling.of("fi")
    words = Reader(spelling).read(path)
    lists = [*map(words.top, _SIZES), words]
    common.table(["Finnish words", "Learning the stemmer", "Training the tagger"], map(row, lists))
    print(f"Peak memory of reading the full list and learning: {common.measured('-c', _LEARN_ALONE, path)[1]:,.0f} MB")


if __name__ == "__main__":
    common.run(__doc__, quality, plot, with_lemmas, cases, cost)
