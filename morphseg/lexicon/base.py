"""What the rest of the project asks of a model's lexicon, whatever the model's format."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from morphseg.lexicon.compounds import Member
from morphseg.text._cache import Shortcut
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings


class Lexicon(ABC):
    """Gives words their stems. It is asked about hosts: folded words without a suffix such as `'s`."""

    @abstractmethod
    def stems(self, hosts: Sequence[str]) -> list[str]:
        """Return each word's stem: `haus` for `häuser`."""

    @abstractmethod
    def parts(self, hosts: Sequence[str]) -> list[list[str]]:
        """Return each word's terms under the scheme `parts`: `haustür`, `haus` and `tür` for `haustüren`."""

    def lemma(self, word: str, spelling: Spelling) -> str:
        """Return the lemma of a word as it is written: `Haus` for `Häusern`. Without spellings, that is its stem."""
        return self.stems([spelling.host(spelling.fold(word))])[0]

    def members(self, host: str) -> list[Member]:
        """Return a compound's members: `haus` and `tür` for `haustüren`. Another word has none."""
        return []

    def member_lemmas(self, word: str, spelling: Spelling) -> tuple[str, ...]:
        """Return the lemmas of the members of a word as it is written: `Haus` and `Tür` for `Haustüren`."""
        return ()

    def seams(self, hosts: Strings) -> Array | None:
        """Return for each letter whether a compound's next member starts there, or None if the lexicon cannot tell."""
        return None

    @abstractmethod
    def knows(self, host: str) -> bool:
        """Return whether the word, or what the rules leave of it, is in the table."""

    @abstractmethod
    def explain(self, host: str) -> tuple[list[str], list[str]]:
        """Return the known words that share this word's stem, and sentences that say why it has that stem."""

    @abstractmethod
    def sizes(self) -> dict[str, int] | None:
        """Return the figures that `morphseg inspect` shows, such as the number of families."""

    @abstractmethod
    def listed_lemmas(self) -> dict[str, str]:
        """Return the lemmas that the user gave, by form: `{"ging": "gehen"}`."""

    @abstractmethod
    def state(self) -> dict[str, Any]:
        """Return the lexicon's part of the model file."""

    def shortcut(self, scheme: str) -> Shortcut | None:
        """Return the kernel that gives a word cache the hosts' terms under this scheme, if there is one."""
        return None
