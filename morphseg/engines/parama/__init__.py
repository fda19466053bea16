"""ParaMA: a word is a root word and a suffix, if statistically reliable paradigms support that."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from morphseg.analysis import STEM, SUFFIX, Details, Tagging
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.parama.candidates import MAX_SUFFIX, MIN_STEM, Parameters, Roots, gen_seg
from morphseg.engines.parama.training import Settings, compound_cuts, learn, reliable_roots
from morphseg.engines.shared.stems import Paradigm, StemIndex, paradigms_of
from morphseg.files.archive import State, require
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN, MAX_WORD_LENGTH

_APOSTROPHE = ord("'")


class Links(NamedTuple):
    """For each word its immediate root, or -1, and where the rest starts. In a compound the rest is a word too."""

    root: Array
    cut: Array
    head: Array

    @classmethod
    def none(cls, size: int) -> "Links":
        return cls(np.full(size, -1, np.int32), np.zeros(size, np.uint8), np.full(size, -1, np.int32))

    def take(self, chosen: Array) -> "Links":
        return Links(*(column[chosen] for column in self))


def _parts(words: Strings) -> Strings:
    """Hyphens and apostrophes are cut first. An apostrophe starts a suffix."""
    return words.cut_around(HYPHEN).cut(words.codes == _APOSTROPHE)


@dataclass(frozen=True)
class Parama(Engine[Settings]):
    grid: ClassVar[Mapping[str, str]] = {
        "pruning": "true false",
        "transformations": "true false",
        "suffixes": "70 150 300",
    }

    settings: Settings
    roots: Roots
    suffixes: Strings
    parameters: Parameters
    links: Links  # of the words in `roots`

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        settings = settings.for_language(data.spelling.language)
        corpus = data.corpus.cut_around(HYPHEN + "'")
        roots = Roots(corpus.words, reliable_roots(corpus) if settings.root_filter else np.ones(len(corpus), bool))
        suffixes, parameters, chosen = learn(roots, corpus.counts, settings)
        links = Links.none(len(corpus))
        links.root[chosen.word], links.cut[chosen.word] = chosen.root, chosen.cut
        engine = cls(settings, roots, suffixes, parameters, links)
        engine._link_compounds(corpus.words, links)
        if settings.root_filter:  # the parts of a true compound are not much rarer than it is
            rarer = np.minimum(corpus.counts[links.root], corpus.counts[links.head])
            doubtful = (links.head >= 0) & (corpus.counts > 3 * rarer)
            links.root[doubtful], links.cut[doubtful], links.head[doubtful] = -1, 0, -1
        return engine

    def _link_compounds(self, words: Strings, links: Links) -> None:
        """The paper splits compounds first. Splitting only what has no root scores higher in its languages."""
        if self.settings.compounds:
            atomic = np.flatnonzero(links.root < 0)
            suffixes = self.suffixes.take(np.flatnonzero(self.parameters.suffixes))
            word, *found = compound_cuts(words.take(atomic), self.roots, suffixes, self.settings.min_compound_part)
            links.cut[atomic[word]], links.root[atomic[word]], links.head[atomic[word]] = found

    def immediate_roots(self, parts: Strings) -> Links:
        """Known words are looked up, and unseen ones get their most probable candidate."""
        ids = self.roots.words.find(parts)
        links, unseen = self.links.take(ids), np.flatnonzero(ids < 0)
        if len(unseen):
            words, guessed = parts.take(unseen), Links.none(len(unseen))
            splits = StemIndex.of(words, MIN_STEM, MAX_SUFFIX)
            found = gen_seg(splits, self.roots, self.suffixes, bool(self.settings.transformations))
            chosen = self.parameters.best(found.where(self.parameters.suffixes[found.suffix] > 0))
            guessed.root[chosen.word], guessed.cut[chosen.word] = chosen.root, chosen.cut
            self._link_compounds(words, guessed)
            for column, values in zip(links, guessed):
                column[unseen] = values
        return links

    def tag(self, words: Strings) -> Array:
        parts = _parts(words)
        return self._follow(parts, self.immediate_roots(parts))

    def _follow(self, parts: Strings, links: Links) -> Array:
        """Recurse to the final roots (section 3), for all words at once."""
        tags = np.zeros(len(parts.codes), np.uint8)
        tags[parts.starts] = np.where(parts.codes[parts.starts] == _APOSTROPHE, SUFFIX, STEM)
        start, end = parts.starts, parts.ends
        while len(going := np.flatnonzero(links.root >= 0)):
            start, end, links = start[going], end[going], links.take(going)
            cut = np.minimum(start + links.cut, end)  # a deletion can swallow a root's last suffix
            tags[cut[cut < end]] = np.where(links.head < 0, SUFFIX, STEM)[cut < end]
            heads = np.flatnonzero((links.head >= 0) & (cut < end))
            start, end = np.append(start, cut[heads]), np.append(cut, end[heads])
            links = self.links.take(np.append(links.root, links.head[heads]))
        return tags

    @cached_property
    def _table(self) -> tuple[list[str], list[int], list[int], list[int]]:
        return (list(self.roots.words), self.links.root.tolist(), self.links.cut.tolist(), self.links.head.tolist())

    def _details(self, word: str, start: int, end: int, root: int, cut: int, head: int) -> Details:
        """The chain of `word[start:end]`, and the morphs that its transformations changed."""
        spelled, roots, cuts, heads = self._table
        chain, bases = list(dict.fromkeys([word, word[:end]])), {}
        while root >= 0:
            if head < 0:
                node, end = root, min(end, start + cut)
                chain.append(word[:start] + spelled[node])
            elif start + cut < end:
                node, start = head, start + cut
            else:
                break
            root, cut, head = roots[node], cuts[node], heads[node]
            if head < 0 and start + cut < end and spelled[node][cut:] != word[start + cut : end]:
                bases[start + cut] = spelled[node][cut:]
        return Details(tuple(bases.items()), tuple(chain))

    def tag_with_details(self, words: Strings) -> Tagging:
        parts = _parts(words)
        links = self.immediate_roots(parts)
        tags = self._follow(parts, links)
        is_stem = tags[parts.starts] == STEM

        def details() -> Iterable[Details]:
            """A word's chain is that of its last part that starts with a stem."""
            latest_stem = np.maximum.accumulate(np.where(is_stem, np.arange(len(parts)), 0))
            first_part = np.searchsorted(parts.starts, words.starts)
            last = np.maximum(latest_stem[np.searchsorted(parts.ends, words.ends)], first_part)
            columns = [parts.starts[last] - words.starts, parts.ends[last] - words.starts, *links.take(last)]
            return map(self._details, words, *(column.tolist() for column in columns))

        return Tagging(tags, details)

    def paradigms(self) -> list[Paradigm]:
        spelled, roots, cuts, heads = self._table
        taken: dict[int, list[str]] = {}
        for word, root, cut, head in zip(spelled, roots, cuts, heads):
            if root >= 0 > head:
                taken.setdefault(root, []).append(word[cut:])
        return paradigms_of({spelled[root]: taken[root] for root in sorted(taken)})

    def facts(self) -> dict[str, float]:
        return {"suffixes": int(np.count_nonzero(self.parameters.suffixes)), "roots": int(self.roots.usable.sum())}

    def explain(self, word: str) -> list[str]:
        splits = StemIndex.of(Strings.of([word]), MIN_STEM, MAX_SUFFIX)
        found = gen_seg(splits, self.roots, self.suffixes, bool(self.settings.transformations))
        chances = self.parameters.probability(found)
        return [
            f"candidate: {self.roots.words[found.root[at]]} + {word[found.cut[at] :]},"
            f" probability {chances[at] / chances.sum():.2f}"
            for at in np.argsort(-chances)[:5]
            if chances[at]
        ]

    def state(self) -> dict[str, Any]:
        roots = {"words": self.roots.words, "usable": self.roots.usable.astype(np.uint8)}
        return {**roots, "suffixes": self.suffixes, "parameters": self.parameters.state(), **self.links._asdict()}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        words, suffixes = state.strings("words"), state.strings("suffixes")
        root, head = (state.array(key, np.int32, len(words), low=-1, high=len(words) - 1) for key in ("root", "head"))
        links = Links(root, state.array("cut", np.uint8, len(words), high=MAX_WORD_LENGTH), head)
        require(len(words) and ((links.cut > 0) == (root >= 0)).all(), "a root has no cut")
        for parents in (root, head):  # so that following them ends
            require((words.lengths[parents] < words.lengths)[parents >= 0].all(), "a root is as long as its word")
        roots = Roots(words, state.array("usable", np.uint8, len(words), high=1).astype(bool))
        return cls(
            settings, roots, suffixes, Parameters.from_state(state.part("parameters"), len(words), len(suffixes)), links
        )
