"""The tagger with annotations: trees over the evidence and over models of the annotated words' spelling."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from typing import Self

import numpy as np

from morphseg import parallel
from morphseg.annotations import Annotations
from morphseg.engines.shared.unigrams import Unigrams
from morphseg.engines.tagger.grams import Grams
from morphseg.engines.tagger.learning.agreement import with_like_spellings, with_longer_forms
from morphseg.engines.tagger.learning.boosting import fit_trees, make_columns, rows_of, tree_scores
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import Gaps, beside_hyphen
from morphseg.engines.tagger.learning.opinions import lexicon_features
from morphseg.engines.tagger.learning.substrings import fit_grams
from morphseg.log import progress
from morphseg.logistic import sigmoid
from morphseg.text.hangul import inside_syllable
from morphseg.text.strings import Array, Strings

_FOLDS = 5
_ALPHABET = 100  # letters
_BATCH = 15_000  # words
_ANNOTATED = 5.0  # the log odds of an annotated boundary


@dataclass(frozen=True)
class Examples:
    """Annotated words. A gap's target is the share of the word's analyses that cut there."""

    annotations: Annotations
    words: Strings
    targets: Array
    gaps: Array  # those worth learning from: not a word's start, beside a hyphen or inside a syllable

    @classmethod
    def of(cls, annotations: Annotations) -> Self:
        """Return the annotations as targets: with `walk ed`, 1 before the `e` and 0 at the other inner gaps."""
        words = Strings.of(annotations)
        targets, free = np.zeros(len(words.codes)), ~beside_hyphen(words) & ~inside_syllable(words)
        for start, analyses in zip(words.starts, annotations.values()):
            for analysis in analyses:
                targets[list(accumulate(map(len, analysis.morphs[:-1]), initial=start))] += 1 / len(analyses)
        free[words.starts] = False
        return cls(annotations, words, targets, np.flatnonzero(free))

    def lexicon(self, chosen: Array) -> Unigrams:
        """Return the morphs of the chosen words, with their counts. A word's analyses share one count."""
        counts: Counter[str] = Counter()
        entries = list(self.annotations.values())
        for analyses in (entries[at] for at in chosen):
            for analysis in analyses:
                counts.update(dict.fromkeys(analysis.morphs, 1 / len(analyses)))
        return Unigrams(Strings.of(counts), np.array(list(counts.values())), max(len(chosen), 1))


def vowels(words: Strings) -> Array:
    """Return the code points that seem to be vowels, by Sukhotin's algorithm: vowels and consonants tend to
    alternate.

    It finds little in a script that is no alphabet.
    """
    letters = np.argsort(-np.bincount(words.codes), kind="stable")[:_ALPHABET]
    ranks = np.full(words.codes.max() + 1, len(letters))
    ranks[letters] = np.arange(len(letters))
    ids, size = ranks[words.codes], len(letters) + 1
    pairs = np.bincount(np.delete(np.roll(ids, 1) * size + ids, words.starts), minlength=size * size)
    touching = pairs.reshape(size, size)[:-1, :-1] * (1 - np.eye(size - 1))
    touching += touching.T
    gains, found = touching.sum(axis=1), []
    while gains.max() > 0:
        found.append(gains.argmax())
        gains -= 2 * touching[found[-1]]
        gains[found[-1]] = 0
    return letters[found]


def _skeletons(words: Strings, vowel_codes: Array) -> Strings:
    """Return the words with all vowels alike, so that Turkish `ler` and `lar` are one suffix."""
    return Strings(np.where(np.isin(words.codes, vowel_codes), np.uint32(0), words.codes), words.offsets)


def _spelling_features(grams: list[Grams], lexicon: Unigrams, words: Strings, vowel_codes: Array) -> Array:
    """Return six rows of what the annotated words' spelling says of each gap in these words.

    They are the mean of two substring models, the one that sees letters, the one that sees all vowels alike, and the
    three `lexicon_features` of the annotated morphs.
    """
    found = [model.scores(view) / 2 for model, view in zip(grams, (words, _skeletons(words, vowel_codes)))]
    return np.array(
        [(found[0] + found[1]) / 2, *found, *(values for _, values in lexicon_features("", lexicon, words))]
    )


def _columns(evidence: Evidence, spelling: Array, transferred: Array) -> tuple[Array, Array]:
    """Return the columns for the trees, and the scores that the trees start from.

    `transferred` has the log odds by the shipped trees.
    """
    gaps, own = Gaps(evidence.words), spelling[0]
    chances = sigmoid(2 * own.astype(float)) * gaps.inner
    # How many cuts the spelling expects earlier and later in the word, and its scores two and three gaps away.
    earlier = gaps.earlier(chances)
    later = np.bincount(gaps.word, chances)[gaps.word] - earlier - chances
    nearby = [gaps.shifted(own, offset, -8) for offset in (-3, -2, 2, 3)]
    # The trees draw features at random, so the strongest ones stand twice.
    more = make_columns(
        evidence.words, [*spelling, *nearby, earlier, later, own, own, transferred / 2, transferred / 2]
    )
    return np.vstack([evidence.columns, more]), 0.5 * own + 0.5 * transferred


def scores(evidence: Evidence, transferred: Array, examples: Examples, seed: int) -> Array:
    """Return the log odds of a boundary before each letter of `evidence.words`, as the examples teach them.

    The examples must be among those words. `transferred` has the log odds by the shipped trees.
    """
    words, count = examples.words, len(examples.words)
    folds = np.random.default_rng(seed).permutation(count) % _FOLDS
    # The trees must see the spelling models as they do on new words, so each word is scored out of fold.
    held_out, models = np.zeros((6, len(words.codes)), np.float32), []
    vowel_codes = vowels(evidence.words)
    views = words, _skeletons(words, vowel_codes)
    for fold in range(_FOLDS):
        chosen, letters = np.flatnonzero(folds != fold), (folds == fold)[words.owners()]
        models.append([fit_grams(view, examples.targets, chosen, size=1 << 20, epochs=8, seed=seed) for view in views])
        held_out[:, letters] = _spelling_features(models[-1], examples.lexicon(chosen), words, vowel_codes)[:, letters]
    # Other words get the mean of the folds' models, and the lexicon of all the examples.
    grams = [Grams(np.mean([model.weights for model in kind], axis=0)) for kind in zip(*models)]
    lexicon = examples.lexicon(np.arange(count))
    ids = evidence.words.find(words)
    columns, start = _columns(evidence.take(ids), held_out, transferred[evidence.words.letters_of(ids)])
    progress.info("Tagger: learning from %d annotated words", count)
    size = min(600, 20 + len(examples.gaps) // 4)
    rows, targets = rows_of(columns, examples.gaps), examples.targets[examples.gaps]
    trees = fit_trees(rows, targets, size=size, seed=seed, start=start[examples.gaps], rate=0.08, penalty=10)

    def score(first: int) -> Array:
        progress.info("Tagger: scoring, %d%%", 100 * first // len(evidence.words))
        ids = np.arange(first, min(first + _BATCH, len(evidence.words)))
        batch = evidence.take(ids)
        columns, start = _columns(
            batch,
            _spelling_features(grams, lexicon, batch.words, vowel_codes),
            transferred[evidence.words.letters_of(ids)],
        )
        return tree_scores(trees, columns) + start

    found = parallel.each(score, range(0, len(evidence.words), _BATCH))
    return _self_trained(evidence, np.concatenate(found), examples, seed)


def _self_trained(evidence: Evidence, scores: Array, examples: Examples, seed: int) -> Array:
    """Return the scores after half a round of self-training, in which the annotated words take part with their true
    cuts.

    The trees score each word alone, and this lets the words correct each other.
    """
    words = evidence.words
    scores[words.letters_of(words.find(examples.words))] = _ANNOTATED * (2 * examples.targets - 1)
    return with_longer_forms(evidence, (scores + with_like_spellings(words, scores, seed)) / 2)
