"""How fast the tagger decodes, beside Morfessor's Viterbi in the same run."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import morphseg
from benchmarks import common, peers
from morphseg.analysis import texts

_WORDS = 50_000
_ROUNDS = 3
_MICROSECONDS = 1e6


def _in_a_batch(model: morphseg.Model, words: Sequence[str]) -> list[list[str]]:
    return list(map(texts, model.segment_many(words)))


def _one_by_one(model: morphseg.Model, words: Sequence[str]) -> list[list[str]]:
    return [texts(model.segment(word)) for word in words]


def _by_morfessor(peer: Any, words: Sequence[str]) -> list[list[str]]:
    return [peer.viterbi_segment(word, 0)[0] for word in words]


def _least_seconds(jobs: Sequence[Callable[[], object]]) -> list[float]:
    """The jobs take turns, so that a busy spell of the machine slows them alike."""
    rounds = [[common.timed(job)[1] for job in jobs] for _ in range(_ROUNDS)]
    return list(map(min, zip(*rounds)))


def speed() -> None:
    """Each side goes from words to the strings of their morphs."""
    counts = common.counts("fi")
    peer, _ = peers.timed_morfessor("fi")
    models = {
        "No annotations": morphseg.train(counts, language="fi"),
        "train.txt": morphseg.train(counts, language="fi", annotations=common.gold("fi", "train")),
    }
    known = list(counts)
    unseen = [word for word in common.counts("fi", full=True) if word not in counts][:_WORDS]

    def row(name: str, route: Callable[..., object], words: list[str], capitals: bool = False) -> list[str]:
        given = [word.capitalize() for word in words] if capitals else words  # Morfessor folds no case
        jobs = [partial(route, model, given) for model in models.values()]
        slow, *ours = _least_seconds([partial(_by_morfessor, peer, words), *jobs])
        scale = _MICROSECONDS / len(words)
        return [name, f"{slow * scale:.1f} µs", *(f"{each * scale:.1f} µs ({slow / each:.1f}×)" for each in ours)]

    rows = [
        row("Unseen, `segment_many`", _in_a_batch, unseen),
        row("Known, `segment_many`", _in_a_batch, known),
        row("Unseen, `segment`", _one_by_one, unseen),
        row("Unseen and capitalised, `segment`", _one_by_one, unseen, capitals=True),
    ]
    common.table(["A Finnish word", "Morfessor", *models], rows)


if __name__ == "__main__":
    common.run(__doc__, speed)
