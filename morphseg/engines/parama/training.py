"""ParaMA's main procedure, with paradigms and pruning (Xu et al. 2018, algorithm 1, sections 6 and 7.1)."""

from dataclasses import dataclass, replace

import numpy as np

from morphseg.counts import WordCounts
from morphseg.engines.parama.candidates import (
    MAX_SUFFIX,
    MIN_STEM,
    Candidates,
    Parameters,
    Roots,
    candidate_suffixes,
    confidence,
    gen_seg,
)
from morphseg.engines.settings import bounded
from morphseg.engines.shared.stems import StemIndex, best_of
from morphseg.log import progress
from morphseg.text.strings import Array, Spans, Strings, number

_CANDIDATE_SUFFIXES = 500  # the first round's; the reliable paradigms then choose among them


@dataclass(frozen=True)
class Settings:
    transformations: bool | None = None
    pruning: bool | None = None
    compounds: bool | None = None
    root_filter: bool | None = None
    suffixes: int | None = bounded(None, 1, 5000)
    confidence: bool = True
    iterations: int = bounded(2, 1, 100)
    min_support: int = bounded(2, 1)
    min_compound_part: int = bounded(3, 1, 200)

    def for_language(self, language: str | None) -> "Settings":
        """These settings, with the language's preset for each that was left open."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        return replace(_PRESETS.get(language, _OTHER_LANGUAGES), **given)


# The paper's settings for its three languages, and ours for the rest
_PRESETS: dict[str | None, Settings] = {
    "en": Settings(transformations=True, pruning=True, compounds=True, root_filter=True, suffixes=70),
    "tr": Settings(transformations=True, pruning=False, compounds=False, root_filter=False, suffixes=150),
    "fi": Settings(transformations=False, pruning=True, compounds=True, root_filter=True, suffixes=150),
}
_OTHER_LANGUAGES = Settings(transformations=True, pruning=True, compounds=True, root_filter=True, suffixes=150)


def reliable_roots(corpus: WordCounts) -> Array:
    """The root filter (7.1.1): a short word must be frequent, or it is likely an abbreviation.

    The paper's limits are for a large corpus. They shrink with a smaller one, and vanish without counts.
    """
    limits = np.array([2000, 2000, 2000, 2000, 200, 20, 3])[np.minimum(corpus.words.lengths, 6)]
    repeats = corpus.counts.sum() - len(corpus)
    return corpus.counts >= limits * min(1, repeats / 5e7)


def compound_cuts(words: Strings, roots: Roots, suffixes: Strings, shortest: int) -> tuple[Array, Array, Array, Array]:
    """Words made of two roots, the first as long as can be (7.1.2): each word, its cut and its two parts."""
    splits = StemIndex.of(words, max(shortest - 1, 1))
    rest = words.lengths[splits.word] - splits.cut
    splits = splits.where(
        rest >= shortest + (splits.cut < shortest)
    )  # a short first part, like `un`, needs a long rest
    splits = splits.where(roots.find(splits.stem_spans) >= 0)
    splits = splits.where((roots.find(splits.suffix_spans) >= 0) & (suffixes.find(splits.suffix_spans) < 0))
    splits = splits.where(best_of(splits.word, splits.cut))
    return splits.word, splits.cut, roots.find(splits.stem_spans), roots.find(splits.suffix_spans)


class Paradigms:
    """PARADIGMS and RELIABLE (6.1, 6.2): the distinct sets of suffixes that roots take."""

    def __init__(self, chosen: Candidates, suffixes: int, min_support: int) -> None:
        root, firsts = number(chosen.root)
        takes = np.zeros((len(firsts), suffixes), bool)
        takes[root, chosen.suffix] = True
        rows = np.packbits(takes, axis=1)  # each root's set, spelled as a string of bytes
        offsets = np.arange(len(rows) + 1) * rows.shape[1]
        of_root, examples = Spans(rows.ravel().astype(np.uint32), offsets[:-1], offsets[1:]).number()
        self.suffixes = takes[examples]
        self.of_word = of_root[root]
        self.reliable = (np.bincount(of_root) >= min_support) & (self.suffixes.sum(axis=1) > 1)

    def prune(self, chosen: Candidates, scores: Array) -> Array:
        """PRUNE: which words survive, when a paradigm keeps its best intersection with a reliable one (equation 5)."""
        kept, models = self.suffixes.copy(), self.suffixes[self.reliable]
        if len(models):
            weighted = (models * np.round(scores * 100)).astype(np.float32).T  # whole numbers add exactly in any order
            doubtful = np.flatnonzero(~self.reliable)
            for rows in np.array_split(doubtful, len(doubtful) // 500 + 1):
                kept[rows] &= models[np.argmax(kept[rows].astype(np.float32) @ weighted, axis=1)]
        return kept[self.of_word, chosen.suffix]


def rare_roots(splits: StemIndex, roots: Roots, suffixes: Strings, counts: Array, chosen: Candidates) -> Candidates:
    """A second chance for rare words such as `orbs`: a filtered root may take one of the commonest suffixes."""
    waiting = counts < 200
    waiting[chosen.word] = False
    found = gen_seg(
        splits.where(waiting[splits.word]), Roots(splits.words, np.ones(len(counts), bool)), suffixes, False
    )
    common = np.bincount(chosen.suffix, minlength=len(suffixes)) > 0.03 * len(chosen.word)
    filtered = ~roots.usable[found.root]
    return found.where(common[found.suffix] & filtered & (counts[found.word] <= 2 * counts[found.root]))


def learn(roots: Roots, counts: Array, settings: Settings) -> tuple[Strings, Parameters, Candidates]:
    """Algorithm 1. Returns the suffixes, the model, and the analyses that survive."""
    words, limit = roots.words, settings.suffixes or 0
    suffixes, scores = candidate_suffixes(words.take(np.flatnonzero(roots.usable)))
    scores = scores[: max(limit, _CANDIDATE_SUFFIXES) if settings.iterations > 1 else limit]
    suffixes = suffixes.take(np.arange(len(scores)))
    splits = StemIndex.of(words, MIN_STEM, MAX_SUFFIX)
    found = gen_seg(splits, roots, suffixes, bool(settings.transformations))
    if settings.root_filter:  # `wat` is too rare to be the root of `water`
        found = found.where(counts[found.word] <= 30 * counts[found.root])
    sizes = len(words), len(suffixes)
    parameters = Parameters.get_prior(found, *sizes)
    for iteration in range(1, settings.iterations + 1):
        progress.info("ParaMA: iteration %d", iteration)
        chosen = parameters.best(found)
        paradigms = Paradigms(chosen, len(suffixes), settings.min_support)
        trusted = chosen.where(paradigms.reliable[paradigms.of_word])
        if iteration == settings.iterations or not len(trusted.word):
            break
        parameters = Parameters.estimate(trusted, np.ones(len(trusted.word)), *sizes)
        scores = confidence(trusted.suffix, words.lengths[trusted.root], len(suffixes))
        scores[np.argsort(-scores, kind="stable")[limit:]] = 0
        parameters = replace(parameters, suffixes=scores if settings.confidence else parameters.suffixes * (scores > 0))
        found = found.where(scores[found.suffix] > 0)
    if settings.pruning:
        chosen = chosen.where(paradigms.prune(chosen, scores))
    if settings.root_filter:
        chosen = Candidates(
            *map(np.append, chosen, parameters.best(rare_roots(splits, roots, suffixes, counts, chosen)))
        )
    return suffixes, parameters, chosen
