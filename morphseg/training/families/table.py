"""The stemmer's table while it is being made."""

from dataclasses import dataclass

import numpy as np

from morphseg.lexicon.table import Reason
from morphseg.text.strings import Array, Strings


@dataclass
class Table:
    """The fields are those of `TableLexicon`. A family is the entries with one stem."""

    entries: Strings
    stem_of: Array
    reasons: Array
    links: Array
    percents: Array

    def find(self, words: list[str]) -> Array:
        return self.entries.find(Strings.of(words))

    def add(self, words: Strings, stem_of: Array, links: Array, reason: Reason) -> None:
        """Add distinct words that are no entries yet."""
        self.entries = self.entries.join(words)
        self.stem_of = np.append(self.stem_of, stem_of).astype(np.int32)
        self.reasons = np.append(self.reasons, np.full(len(words), reason, np.uint8))
        self.links = np.append(self.links, links).astype(np.int32)
        self.percents = np.append(self.percents, np.zeros(len(words), np.uint8))

    def add_alone(self, words: Strings, reason: Reason) -> None:
        """The same, each as its own stem."""
        self.add(words, np.arange(len(words)) + len(self.entries), np.full(len(words), -1), reason)

    def note(self, entries: Array | int, reason: Reason, links: Array | int = -1) -> None:
        self.reasons[entries], self.links[entries], self.percents[entries] = reason, links, 0
