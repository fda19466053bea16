"""A morphology of stems, suffixes and signatures, with its description length in bits (Goldsmith 2001)."""

from collections import Counter
from collections.abc import Mapping
from math import log2

Signature = frozenset[str]


class Morphology:
    """Each word is a stem and a suffix, which may be empty. A stem's signature is the set of its suffixes.

    Every word type counts once. A word then has the same probability under any morphology, so the
    corpus adds a constant to the length, and `length` leaves it out.
    """

    def __init__(self, words: list[str], cuts: Mapping[str, int]) -> None:
        self.bits_per_letter = log2(len(set("".join(words))) + 1)
        self.cuts = {word: cuts.get(word, len(word)) for word in words}
        self.stems: dict[str, Signature] = {}
        self.signatures: dict[Signature, dict[str, None]] = {}  # the stems, as an ordered set
        self.uses: Counter[str] = Counter()  # of each suffix
        self.length = 0.0
        suffixes: dict[str, set[str]] = {}
        for word, cut in self.cuts.items():
            suffixes.setdefault(word[:cut], set()).add(word[cut:])
        self._assign({stem: frozenset(found) for stem, found in suffixes.items()})

    def _suffix_length(self, suffix: str) -> float:
        """Its letters, and a pointer to it in the list of suffixes."""
        uses = self.uses[suffix]
        return self.bits_per_letter * len(suffix) + log2(len(self.cuts) / uses) if uses else 0.0

    def _signature_length(self, signature: Signature) -> float:
        """A pointer to it, its two sizes, and pointers to its stems and suffixes. Also the stem list's pointers."""
        stems, suffixes, words = len(self.signatures.get(signature, ())), len(signature), len(self.cuts)
        if not stems:
            return 0.0
        pointers = 2 * stems * log2(words / suffixes) + suffixes * log2(words / stems)
        return log2(words / (stems * suffixes)) + log2(stems) + log2(suffixes) + pointers

    def _assign(self, new: Mapping[str, Signature]) -> None:
        """Give stems new signatures, and keep the length up to date. An empty signature removes a stem."""
        touched = dict.fromkeys([*new.values(), *(self.stems[stem] for stem in new if stem in self.stems)])
        suffixes = sorted(frozenset().union(*touched))

        def local_length() -> float:
            return sum(map(self._signature_length, touched)) + sum(map(self._suffix_length, suffixes))

        self.length -= local_length()
        uses = self.uses
        for stem, signature in new.items():
            old = self.stems.pop(stem, frozenset())
            if old:
                del self.signatures[old][stem]
                if not self.signatures[old]:
                    del self.signatures[old]
            if signature:
                self.stems[stem] = signature
                self.signatures.setdefault(signature, {})[stem] = None
            for suffix in old ^ signature:
                uses[suffix] += 1 if suffix in signature else -1
            self.length += self.bits_per_letter * len(stem) * (bool(signature) - bool(old))
        self.length += local_length()

    def move(self, cuts: Mapping[str, int]) -> None:
        changed: dict[str, set[str]] = {}
        for word, cut in cuts.items():
            old, self.cuts[word] = self.cuts[word], cut
            for stem in (word[:old], word[:cut]):
                if stem not in changed:
                    changed[stem] = set(self.stems.get(stem, ()))
            changed[word[:old]].discard(word[old:])
            changed[word[:cut]].add(word[cut:])
        self._assign({stem: frozenset(found) for stem, found in changed.items()})

    def attempt(self, cuts: Mapping[str, int], credit: float = 0.0) -> bool:
        """Move the words' cuts, and keep the change only if the description gets shorter."""
        before, old = self.length, {word: self.cuts[word] for word in cuts}
        self.move(cuts)
        if self.length - credit < before - 1e-6:
            return True
        self.move(old)
        return False

    def words_of(self, signature: Signature) -> list[str]:
        return [stem + suffix for stem in self.signatures.get(signature, ()) for suffix in sorted(signature)]
