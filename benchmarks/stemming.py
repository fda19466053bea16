"""The stemmer against treebank lemmas, beside no stemming and Snowball."""

import csv
import random
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from statistics import fmean

from benchmarks import common, stemmer_weights, treebanks
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.evaluation.snowball import has_snowball
from morphseg.evaluation.stems import Gold, b_cubed, baseline_stems
from morphseg.formats import lemmas
from morphseg.stemming.learning import Lesson, learn
from morphseg.stemming.network import Weights
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import fit
from morphseg.training.reading import Reader

_SEED = 0
_SIZES = [10_000, 70_000]
_COLUMNS = [
    "No stemming",
    "Snowball",
    "Ours, forms in the list",
    "Ours, list alone",
    "Snowball, other half",
    "Ours, half given",
    "Stem is the lemma",
]
_LEARN_ALONE = """
import sys
from morphseg.stemming.learning import Lesson, learn
from morphseg.text.spelling import Spelling
from morphseg.training.reading import Reader
learn(Lesson(Reader(Spelling.of("fi")).read(sys.argv[1]), Spelling.of("fi")))
"""


def _stems(lesson: Lesson, weights: Weights | None, forms: list[str]) -> list[str]:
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


def _scores(language: str) -> list[float | None]:
    spelling, gold, weights = Spelling.of(language), treebanks.scored(language), stemmer_weights.unbiased(language)
    given, rest = _halves(gold)
    words = treebanks.list_with_scored(language)
    with_forms = _stems(Lesson(words, spelling), weights, list(gold))
    alone = _stems(Lesson(treebanks.common_list(language), spelling), weights, list(gold))
    taught = _stems(Lesson(words, spelling, lemmas=lemmas.read(given, spelling)), weights, list(rest))
    return [
        b_cubed(gold, list(gold)).f,
        _snowball(gold, language),
        b_cubed(gold, with_forms).f,
        b_cubed(gold, alone).f,
        _snowball(rest, language),
        b_cubed(rest, taught).f,
        fmean(stem == lemma for stem, lemma in zip(with_forms, spelling.fold_many(list(gold.values())))),
    ]


def quality() -> None:
    """B-cubed F. The last three columns have the scored forms in the list, and the last has no lemmas given."""

    def rows() -> Iterator[list[object]]:
        compared = []
        for language in treebanks.LANGUAGES:
            scores = _scores(language)
            if has_snowball(language):
                compared.append([score for score in scores if score is not None])
            yield [language, *("-" if score is None else score for score in scores)]
        yield [f"Mean, {len(compared)} with Snowball", *(f"{fmean(column):.4f}" for column in zip(*compared))]

    common.table(["", *_COLUMNS], rows())


def cases() -> None:
    """The forms on a line share one stem, and no two lines of a language do."""
    families = defaultdict(list)
    with (common.DATA.parent / "cases" / "families.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            families[row["language"]].append(row["forms"].split())
    missed = []
    for language, lines in families.items():
        forms = [form for line in lines for form in line]
        stem_of = dict(zip(forms, _stems(Lesson(treebanks.common_list(language), Spelling.of(language)), None, forms)))
        for line in lines:
            stems = {stem_of[form] for form in line}
            others = {stem for form, stem in stem_of.items() if form not in line}
            if len(stems) > 1 or stems & others:
                missed.append([language, " ".join(line), " ".join(stem_of[form] for form in line)])
    common.table(["Language", "Missed line", "Stems"], missed)
    print(f"{len(missed)} of {sum(map(len, families.values()))} lines missed")


def _times(words: WordCounts, spelling: Spelling) -> list[object]:
    ours = common.timed(learn, Lesson(words, spelling))[1]
    tagger = common.timed(fit, TrainingData(words, spelling=spelling), "tagger", {})[1]
    return [f"{len(words):,}", f"{ours:.1f}", f"{tagger:.1f}", f"{ours / tagger:.2f}"]


def cost() -> None:
    path, spelling = common.word_list("fi", full=True), Spelling.of("fi")
    words = Reader(spelling).read(path)
    lists = [*map(words.top, _SIZES), words]
    common.table(["Words", "Stemmer, s", "Tagger, s", "Ratio"], map(partial(_times, spelling=spelling), lists))
    print(f"Peak memory of reading the full list and learning: {common.measured('-c', _LEARN_ALONE, path)[1]:,.0f} MB")


if __name__ == "__main__":
    common.run(__doc__, quality, cases, cost)
