"""Makes the tagger's transfer weights from the train.txt files, and writes them into the package."""

import hashlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morphseg import parallel
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.learning import hangul, transfer
from morphseg.engines.tagger.learning.agreement import without_rivals
from morphseg.engines.tagger.learning.boosting import rows_of, tree_scores
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import beside_hyphen
from morphseg.engines.tagger.learning.supervised import Examples
from morphseg.engines.tagger.learning.training import training_words
from morphseg.engines.tagger.settings import Settings
from morphseg.engines.tagger.trees import Trees
from morphseg.evaluation.boundaries import bpr, exact_match, pooled
from morphseg.evaluation.segmentation import segmentations
from morphseg.files.writing import write_binary
from morphseg.readers.annotations import reading as annotations
from morphseg.text.hangul import spell_out
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array
from morphseg.training.fitting import engine_view
from weights import datasets

FAMILIES = {
    "Germanic": "en de",
    "Slavic": "cs uk",
    "Uralic": "fi hu",
    "Turkic": "tr kk",
    "Bantu": "xh st",
    "Mayan": "usp quc",
    "Northeast Caucasian": "ddo tab",
}
_RELATIVES = {"pl": "cs", "ru": "cs", "sw": "xh", "ar": "trg"}  # of the languages that only have collections
SCORE_ONLY = {"de", "fa", "arp", "ddo", "ntu", "nyb", "usp"}  # their terms are non-commercial
TEACHERS = [language for language in datasets.LANGUAGES + datasets.MORE_LANGUAGES if language not in SCORE_ONLY]
SHORT_LIST = 4000  # words
CACHE = Path(__file__).parents[1] / "build" / "transfer-weights"
_GAPS_A_LANGUAGE = 7000
_SHIFTS = np.linspace(-2, 2, 33)
_SMOOTHING = [1, 2, 3, 2, 1]  # the best of many noisy scores would be partly luck


def family(language: str) -> str:
    """A language that has no relative here is a family of its own."""
    language = _RELATIVES.get(language, language)
    return next((name for name, members in FAMILIES.items() if language in members.split()), language)


def corpus(language: str, kind: str) -> WordCounts:
    """`kind` is `50k` (the only list of most languages), `full`, `short` or `no counts`."""
    counts = datasets.counts(language, full=kind == "full")
    words = WordCounts.of(dict.fromkeys(counts, 1) if kind == "no counts" else counts)
    return words.top(SHORT_LIST) if kind == "short" else words


def _kinds(language: str) -> list[str]:
    """Lists of several sizes, so that the trees suit any."""
    size = len(datasets.counts(language))
    has_full = datasets.word_list(language) != datasets.word_list(language, full=True)
    return ["50k"] + ["short"] * (size > 3 * SHORT_LIST) + ["full"] * has_full


class Annotated(NamedTuple):
    """A word list's evidence, and its language's annotated words."""

    language: str
    evidence: Evidence
    examples: Examples
    letters: Array  # the examples' places in the evidence

    @classmethod
    def of(cls, language: str, kind: str) -> "Annotated":
        spelling = Spelling.of(language)
        gold = annotations.read(datasets.gold(language, "train"), spelling)
        data = engine_view(TrainingData(corpus(language, kind).including(gold), gold, spelling))
        studied = training_words(data, Settings())
        words = spell_out(studied.words, hangul.LONGEST)[0]
        examples = Examples.of(hangul.annotations_spelled_out(data.annotations))
        evidence = Evidence.gather(WordCounts(words, studied.counts), seed=0)
        return cls(language, evidence, examples, words.letters_of(words.find(examples.words)))

    def training_rows(self) -> transfer.TrainingRows:
        """Return a sample of the annotated gaps, weighted so that all languages count alike."""
        share = _GAPS_A_LANGUAGE // len(_kinds(self.language))
        gaps = np.random.default_rng(len(self.evidence.words)).permutation(self.examples.gaps)[:share]
        rows = rows_of(self.evidence.columns, self.letters[gaps])
        return transfer.TrainingRows(rows, self.examples.targets[gaps], share / len(gaps))

    def best_shift(self, scores: Array) -> float:
        """What to add to the log odds for the best sum of the three measures."""
        words, gold = self.examples.words, segmentations(self.examples.annotations)

        def merit(shift: float) -> float:
            cuts = beside_hyphen(words)
            cuts[self.examples.gaps] = without_rivals(words, scores[self.letters] + shift)[self.examples.gaps] > 0
            morphs, predicted = iter(words.cut(cuts)), {}
            cuts[words.starts] = True
            for word, size in zip(words, np.add.reduceat(cuts, words.starts)):
                predicted[word] = [[next(morphs) for _ in range(size)]]
            return bpr(gold, predicted).f + pooled(gold, predicted).f + exact_match(gold, predicted)

        return float(_SHIFTS[np.convolve(list(map(merit, _SHIFTS)), _SMOOTHING, "same").argmax()])


def _learn() -> dict[str, transfer.TransferModel]:
    """The weights without each family, and under `all` those to ship."""
    lists = [Annotated.of(language, kind) for language in TEACHERS for kind in _kinds(language)]
    training_rows, families = (
        [each.training_rows() for each in lists],
        np.array([family(each.language) for each in lists]),
    )
    left_out = ["all", *dict.fromkeys(families.tolist())]

    def trees_without(name: str) -> Trees:
        return transfer.learn_trees([training_rows[at] for at in np.flatnonzero(families != name)])

    trees = dict(zip(left_out, parallel.each(trees_without, left_out)))

    def needs(each: Annotated) -> Array:
        """A list's traits and best shift, with trees that have not seen it, as a user's language will be."""
        scores = tree_scores(trees[family(each.language)], each.evidence.columns)
        scores = transfer.self_trained(each.evidence, scores, seed=0)
        return np.append(transfer.traits(each.evidence, scores), each.best_shift(scores))

    table, weights = np.array(list(map(needs, lists))), {}
    for name in left_out:
        rows = table[families != name]
        fineness = transfer.learn_fineness(rows[:, :-1], rows[:, -1])
        weights[name] = transfer.TransferModel(lists[0].evidence.names, trees[name], fineness)
    return weights


def _folder() -> Path:
    """Left-out weights take minutes to make, so they are kept for as long as the shipped ones stay the same."""
    return CACHE / hashlib.sha256(Path(transfer.__file__).with_name(transfer.FILE).read_bytes()).hexdigest()[:12]


def _keep(weights: dict[str, transfer.TransferModel]) -> None:
    _folder().mkdir(parents=True, exist_ok=True)
    for name, each in weights.items():
        with write_binary(_folder() / f"{name}.zip") as file:
            each.write(file)


@cache
def without(language: str) -> transfer.TransferModel:
    """Return the weights that learned from no language of this one's family."""
    if not _folder().exists():
        _keep(_learn())
    name = family(language) if family(language) in map(family, TEACHERS) else "all"
    with (_folder() / f"{name}.zip").open("rb") as file:
        return transfer.TransferModel.read(file)


def write() -> None:
    weights, path = _learn(), Path(transfer.__file__).with_name(transfer.FILE)
    with write_binary(path) as file:
        weights["all"].write(file)
    _keep(weights)
    print(f"Wrote {transfer.FILE}: {path.stat().st_size:,} bytes. Fineness: {weights['all'].fineness.round(2)}")


if __name__ == "__main__":
    datasets.run(__doc__, write)
