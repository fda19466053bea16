"""The supervised peer: a conditional random field, after Ruokolainen et al. (2013, and 2014 with a word list)."""

import math
import tempfile
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from statistics import fmean

import morphseg
from benchmarks.peers import Segment
from morphseg.analysis import texts
from morphseg.evaluation.boundaries import Segmentations, cuts_of

Features = dict[str, float]

_LONGEST_CONTEXT = 5  # letters
_L2_PENALTY = 0.1


class _Variety:
    """Harris's letter successor variety: how many different letters follow each beginning of a word."""

    def __init__(self, words: Iterable[str]) -> None:
        beginnings = {f"{word}>"[:end] for word in words for end in range(1, len(word) + 2)}
        self.variety = Counter(beginning[:-1] for beginning in beginnings)
        by_length: dict[int, list[int]] = {}
        for beginning, variety in self.variety.items():
            by_length.setdefault(len(beginning), []).append(variety)
        self.usual = {length: fmean(found) for length, found in by_length.items()}

    def score(self, beginning: str) -> float:
        """The log of its ratio to the mean at that length, since variety falls as a word goes on."""
        return math.log(max(self.variety[beginning], 1) / self.usual.get(len(beginning), 1))


class _WordList:
    """What unannotated words say about the gap before each letter."""

    def __init__(self, counts: Mapping[str, int], language: str | None) -> None:
        self.words = set(counts)
        self.successors = _Variety(counts)
        self.predecessors = _Variety(word[::-1] for word in counts)
        self.baseline = morphseg.train(dict(counts), engine="baseline", language=language)

    def features(self, word: str) -> list[Features]:
        cuts = cuts_of(texts(self.baseline.segment(word)))
        gaps = [
            {
                "baseline": float(at in cuts),
                "successors": self.successors.score(word[:at]),
                "predecessors": self.predecessors.score(word[at:][::-1]),
                "word before": float(word[:at] in self.words),
                "word after": float(word[at:] in self.words),
            }
            for at in range(1, len(word))
        ]
        return [{}, *gaps]


def _substrings(word: str) -> list[Features]:
    padded = f"<{word}>"
    sizes = range(1, _LONGEST_CONTEXT + 1)
    found = []
    for at in range(1, len(word) + 1):
        before = [f"<{padded[max(at - size, 0) : at]}" for size in sizes]
        after = [f">{padded[at : at + size]}" for size in sizes]
        found.append({name: float(count) for name, count in Counter(["bias", *before, *after]).items()})
    return found


def _tags(morphs: Iterable[str]) -> list[str]:
    """Each letter begins a morph, is in its middle, ends it, or is a single one."""
    return list("".join(f"B{'M' * (len(morph) - 2)}E" if morph[1:] else "S" for morph in morphs))


@lru_cache(1)
def _word_list(counts: tuple[tuple[str, int], ...], language: str | None) -> _WordList:
    """A learning curve asks for the same list several times."""
    return _WordList(dict(counts), language)


def crf_segmenter(
    annotations: Segmentations, counts: Mapping[str, int] | None = None, language: str | None = None
) -> Segment:
    """Tags letters from the substrings on each side, and with `counts` also from what the word list says."""
    import pycrfsuite

    word_list = _word_list(tuple(counts.items()), language) if counts else None

    def features(word: str) -> list[Features]:
        found = _substrings(word)
        if word_list:
            return [own | listed for own, listed in zip(found, word_list.features(word), strict=True)]
        return found

    trainer, tagger = pycrfsuite.Trainer(params={"c2": _L2_PENALTY}, verbose=False), pycrfsuite.Tagger()
    for word, (morphs, *_) in annotations.items():
        trainer.append(features(word), _tags(morphs))
    with tempfile.TemporaryDirectory() as folder:
        trainer.train(f"{folder}/crf")
        tagger.open(f"{folder}/crf")

    def segment(word: str) -> list[str]:
        tags = tagger.tag(features(word))
        return "".join(" " * (tag in "BS") + letter for tag, letter in zip(tags, word)).split()

    return segment
