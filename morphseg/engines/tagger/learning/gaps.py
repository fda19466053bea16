"""The gaps between letters, as arrays with one entry for the gap before each letter."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from morphseg.text.strings import Array, Strings, number
from morphseg.text.words import HYPHEN

HASH_FACTOR = np.uint64(0x9E3779B97F4A7C13)  # that of `Strings.hashes`
Features = Iterator[tuple[str, Array]]  # each a name and one value a letter, from about -8 to 8


def beside_hyphen(words: Strings) -> Array:
    """Return whether the gap before each letter touches a hyphen, as two do in `e|-|mail`."""
    hyphens = words.codes == ord(HYPHEN)
    return hyphens | np.roll(hyphens, 1)


class Gaps:
    """The gap before each letter of a vocabulary, and groups of gaps that have the same letters around them.

    For the gap in `walk|ed`, `word` is the word's number, `before` is 4 and `after` 2. `inner` is false only before
    a word's first letter.
    """

    def __init__(self, words: Strings) -> None:
        self.words = words
        self.word = words.owners().astype(np.int32)
        self.before = (np.arange(len(words.codes)) - words.starts[self.word]).astype(np.int16)
        self.after = (words.lengths[self.word] - self.before).astype(np.int16)
        self.inner = self.before > 0

    def letters(self, start: int, end: int) -> Array:
        """Return a hash of the letters from offset `start` up to `end` at each gap: -1 and 1 give `ke` in `walk|ed`.

        Places outside the word count as a letter of their own.
        """
        keys = np.zeros(len(self.word), np.uint64)
        for offset in range(start, end):
            inside = (offset >= -self.before) & (offset < self.after)
            keys *= HASH_FACTOR
            keys += np.roll(self.words.codes + np.uint32(1), -offset) * inside
        return keys

    @cached_property
    def groups(self) -> dict[str, Array]:
        """For each way of grouping the gaps, the id of each gap's group.

        The gap in `walk|ing` is grouped by its `head` (`walk`), `tail` (`ing`), `next2` (`in`), `next3` (`ing`),
        `last3` (`alk`) and the letters `around` it (`lkin`). Hashes suffice: a collision only pools two groups'
        statistics.
        """
        keys = dict(zip(("head", "tail"), self.words.edge_hashes()))
        groups = {name: number(hashes * self.inner)[0].astype(np.int32) for name, hashes in keys.items()}
        for name, window in {"next2": (0, 2), "next3": (0, 3), "last3": (-3, 0), "around": (-2, 2)}.items():
            groups[name] = number(self.letters(*window) * self.inner)[0].astype(np.int32)
        return groups

    def size(self, group: str) -> Array:
        """Return the size of each gap's group. By `tail`, that of `walk|ed` is the number of words in `ed`."""
        ids = self.groups[group]
        return np.bincount(ids).astype(np.float32)[ids]

    def others(self, group: str, values: Array, prior: float = 1.0) -> Array:
        """Return for each gap the mean value of the other gaps in its group.

        By `tail`, `walk|ed` gets the mean of `jump|ed`, `r|ed` and so on. The mean includes `prior` further gaps of
        value 0, so a small group says little.
        """
        ids = self.groups[group]
        means: Array = (np.bincount(ids, values).astype(np.float32)[ids] - values) / (self.size(group) - 1 + prior)
        return means

    def earlier(self, values: Array) -> Array:
        """Return for each gap the sum of the values at its word's earlier letters."""
        running = np.cumsum(values, dtype=float) - values
        return running - running[self.words.starts][self.word]

    def shifted(self, values: Array, offset: int, outside: float = 0) -> Array:
        """Return for each gap the value `offset` gaps further on, or `outside` if that is not inside its word."""
        return np.where((offset > -self.before) & (offset < self.after), np.roll(values, -offset), outside)

    def highest(self, values: Array, direction: int) -> Array:
        """Return for each gap the highest value at its word's later (`direction` 1) or earlier (-1) gaps.

        The values must be from 0 to 64.
        """
        # Each word is lifted above those scanned before it, so that one running maximum serves all words.
        ramp = self.word * (-64.0 * direction)
        running = np.maximum.accumulate((values + ramp)[::-direction])[::-direction] - ramp
        return self.shifted(running.astype(np.float32), direction)

    def distance(self, cuts: Array, direction: int) -> Array:
        """Return the log of the number of letters to the next (1) or previous (-1) cut, or else to the word's edge."""
        place = np.minimum(self.after if direction > 0 else self.before, 64)
        return np.log(np.maximum(place - self.highest(place * cuts, direction), 1))
