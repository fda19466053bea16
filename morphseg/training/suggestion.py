"""Chooses the words that are most worth annotating."""

import heapq
from collections.abc import Iterable

import numpy as np

from morphseg.engines.tagger import Tagger
from morphseg.engines.tagger.learning.gaps import Gaps
from morphseg.errors import InputError
from morphseg.model import Model, core_of
from morphseg.text.strings import Array, Strings, number

POOL = 50_000  # rarer words are too often misspelled or foreign
_CONTEXTS = [(-3, 0), (0, 3), (-2, 2), (-1, 1)]  # windows of letters, as offsets from a gap
_KIND_SHIFT = 58  # a window's number goes in its key's high bits, so that equal letters in two windows differ
_MIN_LENGTH = 3  # letters
_SHARE_LEFT = 0.5  # of a context's worth, once a word with it is annotated or chosen
_PERCENT = 100


class _Lessons:
    """What each word would teach. It falls as other words with the same contexts are chosen."""

    def __init__(self, words: Strings, chances: Array) -> None:
        gaps = Gaps(words)
        keys = [gaps.letters(*window) + np.uint64(kind << _KIND_SHIFT) for kind, window in enumerate(_CONTEXTS)]
        self._words = words
        self._contexts = number(np.column_stack(keys).ravel())[0].reshape(-1, len(_CONTEXTS))
        doubts = chances * (1 - chances) * gaps.inner
        # Without the roots, the commonest contexts and the longest words would win every time.
        self._worth = np.sqrt(np.bincount(self._contexts.ravel(), np.repeat(doubts, len(_CONTEXTS))))
        self._weights = doubts / np.sqrt(words.lengths)[gaps.word]

    def gains(self, first: int, last: int) -> Array:
        """Of the words from `first` to before `last`."""
        offsets = self._words.offsets[first : last + 1]
        letters = slice(offsets[0], offsets[-1])
        by_gap = self._weights[letters] * self._worth[self._contexts[letters]].sum(axis=1)
        return np.add.reduceat(by_gap, offsets[:-1] - offsets[0])

    def learn(self, word: int) -> None:
        contexts = self._contexts[self._words.starts[word] + 1 : self._words.ends[word]]
        self._worth[np.unique(contexts)] *= _SHARE_LEFT


def suggest(model: Model, count: int, candidates: Iterable[str] | None = None) -> list[str]:
    """Words whose doubtful gaps are like those of many other words.

    A context, such as the three letters after a gap, is worth more the more doubt there is at all its gaps among
    the candidates. Each word takes half of what is left of its contexts' worth, so the words differ.
    """
    core = core_of(model)
    engine = core.engine
    if not isinstance(engine, Tagger):
        raise InputError(f"Suggestions need a tagger model, whose boundaries have chances; this is {model.engine}.")
    pool = core.vocabulary.top(POOL).words if candidates is None else candidates
    real = [
        word
        for word in pool
        if len(word) >= _MIN_LENGTH and core.spelling.split(word) == [word] and not any(map(str.isdigit, word))
    ]
    words = Strings.of([*(word for word in real if word not in core.annotated), *core.annotated])
    fresh = len(words) - len(core.annotated)
    if not fresh:
        raise InputError("There is no word left to suggest. Give more words, or other --candidates.")
    shown = core.spelling.to_engine_many(words)
    lessons = _Lessons(words, engine.percents_of(shown) / _PERCENT)
    for annotated in range(fresh, len(words)):
        lessons.learn(annotated)
    # Worth only falls, so a word whose old gain is still the highest needs no rival priced again.
    queue = list(zip((-lessons.gains(0, fresh)).tolist(), range(fresh)))
    heapq.heapify(queue)
    chosen: list[str] = []
    while queue and len(chosen) < count:
        old, at = heapq.heappop(queue)
        if (gain := float(lessons.gains(at, at + 1)[0])) < -old:
            heapq.heappush(queue, (-gain, at))
        else:
            chosen.append(words[at])
            lessons.learn(at)
    return chosen
