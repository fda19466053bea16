"""Chooses the words that are most worth annotating."""

import heapq
from collections.abc import Iterable

import numpy as np

from morphseg.engines.tagger import Tagger
from morphseg.engines.tagger.gaps import Gaps
from morphseg.errors import InputError
from morphseg.model import Model, core_of
from morphseg.text.strings import Strings, number

_POOL = 50_000  # rarer words are too often misspelled or foreign
_CONTEXTS = [(-3, 0), (0, 3), (-2, 2), (-1, 1)]  # windows of letters, as offsets from a gap
_KIND_SHIFT = 58  # a window's number goes in its key's high bits, so that equal letters in two windows differ
_MIN_LENGTH = 3  # letters
_SHARE_LEFT = 0.5  # of a context's worth, once a word with it is annotated or chosen
_PERCENT = 100


def suggest(model: Model, count: int, candidates: Iterable[str] | None = None) -> list[str]:
    """Words that cover as much of the model's doubt as they can.

    A context, such as the three letters after a gap, is worth the doubt at all its gaps among the
    candidates. Each word takes half of what is left of its contexts' worth, so the words differ.
    """
    core = core_of(model)
    engine = core.engine
    if not isinstance(engine, Tagger):
        raise InputError(f"Suggestions need a tagger model, whose boundaries have chances; this is {model.engine}.")
    pool = core.vocabulary.top(_POOL).words if candidates is None else candidates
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
    gaps, chances = Gaps(words), engine.percents_of(shown) / _PERCENT
    keys = np.column_stack(
        [gaps.letters(*window) + np.uint64(kind << _KIND_SHIFT) for kind, window in enumerate(_CONTEXTS)]
    )
    contexts = number(keys.ravel())[0].reshape(keys.shape)
    worth = np.bincount(contexts.ravel(), np.repeat(np.sqrt(chances * (1 - chances)), len(_CONTEXTS)))
    own = [np.unique(contexts[start + 1 : end]) for start, end in zip(words.starts, words.ends)]
    for annotated in own[fresh:]:
        worth[annotated] *= _SHARE_LEFT
    # Worth only falls, so a word whose old gain is still the highest needs no rival priced again.
    queue = [(-worth[own[at]].sum(), at) for at in range(fresh)]
    heapq.heapify(queue)
    chosen: list[str] = []
    while queue and len(chosen) < count:
        old, at = heapq.heappop(queue)
        if (gain := worth[own[at]].sum()) < -old:
            heapq.heappush(queue, (-gain, at))
        else:
            chosen.append(words[at])
            worth[own[at]] *= _SHARE_LEFT
    return chosen
