"""Simulates `morphseg annotate`, with the answers taken from train.txt."""

import random
from collections.abc import Iterator
from itertools import accumulate
from statistics import fmean

import morphseg
from benchmarks import common, names
from benchmarks.tagger import model_of, rounds_of
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger.settings import Settings
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import fit
from morphseg.training.rounds import Rounds
from morphseg.training.suggestion import suggest
from weights import transfer

_WORDS = 100
_RETRAIN_EVERY = 10
_DRAWS = 5


def _simulate(language: str) -> list[float]:
    pool = common.gold(language, "train")
    rounds = rounds_of(language, transfer.corpus(language, "50k"), pool)

    def model(words: list[str]) -> morphseg.Model:
        return model_of(language, rounds, {word: pool[word] for word in words})

    chosen: list[str] = []
    while len(chosen) < _WORDS:
        chosen += suggest(model(chosen), _RETRAIN_EVERY, pool)
    letters = len("".join(chosen))
    draws = [random.Random(seed).sample(list(pool), len(pool)) for seed in range(_DRAWS)]
    as_many = [draw[:_WORDS] for draw in draws]
    as_long = [draw[: 1 + sum(total < letters for total in accumulate(map(len, draw)))] for draw in draws]
    scores = [fmean(common.dev_f(language, model(words)) for words in kind) for kind in ([chosen], as_many, as_long)]
    return [*scores, letters / fmean(len("".join(words)) for words in as_many)]


def choice() -> None:
    def rows() -> Iterator[list[object]]:
        found = []
        for language in common.LANGUAGES:
            found.append(_simulate(language))
            yield [names.LANGUAGE[language], *found[-1]]
        yield ["Mean", *map(fmean, zip(*found))]

    columns = [
        "100 chosen words",
        "100 random words",
        "Random words with as many letters",
        "Length of chosen to random",
    ]
    common.table(["BPR F", *columns], rows())


def retraining() -> None:
    """A first training without its stemmer, which a round does not learn either."""
    spelling = Spelling.of("fi")
    data = TrainingData(transfer.corpus("fi", "50k"), {}, spelling)
    rounds = Rounds(data, Settings())

    def row(size: int) -> list[object]:
        gold = annotations.read(common.sample("fi", size), spelling)
        first = common.fastest(lambda: fit(TrainingData(data.corpus, gold, spelling), "tagger", {}))
        again = common.fastest(lambda: rounds.model(gold))
        return [f"{size:,}", f"{first:.1f} s", f"{again:.1f} s", f"{again / first:.2f}"]

    common.table(["Annotated words", "First training", "Retraining", "Share of the first"], map(row, [20, 100, 1000]))


if __name__ == "__main__":
    common.run(__doc__, choice, retraining)
