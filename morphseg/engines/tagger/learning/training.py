"""Trains the tagger: from a word list to the chance of a cut at each gap, and from those to an engine."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self, TypeVar

from morphseg import parallel
from morphseg.annotations import Annotations
from morphseg.counts import WordCounts
from morphseg.engines.base import TrainingData
from morphseg.engines.tagger import Tagger
from morphseg.engines.tagger._decoder import Limits
from morphseg.engines.tagger.learning import hangul, lexical, supervised, transfer
from morphseg.engines.tagger.learning.agreement import without_rivals
from morphseg.engines.tagger.learning.distilling import fit_student
from morphseg.engines.tagger.learning.evidence import Evidence
from morphseg.engines.tagger.learning.gaps import beside_hyphen
from morphseg.engines.tagger.percents import rounded
from morphseg.engines.tagger.settings import Settings
from morphseg.log import progress
from morphseg.logistic import sigmoid
from morphseg.roles.affixes import Affixes
from morphseg.text.hangul import spell_out
from morphseg.text.strings import Array, Strings
from morphseg.text.words import character_classes

T = TypeVar("T", bound=Tagger)
_LABELLED = 6.0  # the log odds of a labelled boundary, which round to 100%


class CutChances(NamedTuple):
    """A vocabulary, with the chance of a cut at each of its gaps."""

    words: Strings
    chances: Array  # of a boundary before each letter
    settings: Settings  # with every automatic value filled in
    annotated: bool
    labelled: Annotations  # the ready language's words, which also teach the roles


@dataclass(frozen=True)
class CorpusEvidence:
    """All that is learned from the words, and from what a ready model knows. It serves for any annotations."""

    words: Strings
    evidence: Evidence  # for the words with Hangul spelled out
    places: Array | slice  # of the letters of `words` among those of the evidence
    weights: transfer.TransferModel
    scores: Array  # by the transfer trees, and then as the labelled words teach
    seed: int
    labelled: Annotations

    @classmethod
    def of(cls, data: TrainingData, settings: Settings, weights: transfer.TransferModel | None = None) -> Self:
        """Return the corpus's features, and their scores by `weights` or else by the shipped trees."""
        corpus, seed = training_words(data, settings), data.seed
        letters, places = spell_out(corpus.words, hangul.LONGEST)
        evidence, weights = Evidence.gather(WordCounts(letters, corpus.counts), seed), weights or transfer.shipped()
        scores = weights.scores(evidence)
        words = data.spelling.from_engine_many(corpus.words)
        if data.lexicon and (data.labelled or data.annotations):
            progress.info("Tagger: asking the lexicon")
            evidence = evidence.with_features(lexical.features(words, data.lexicon), places)
        if data.labelled:
            examples = supervised.Examples.of(hangul.annotations_spelled_out(data.labelled))
            scores = supervised.scores(evidence, scores, examples, seed)
            known = letters.letters_of(letters.find(examples.words))
            scores[known] = certain = _LABELLED * (2 * examples.targets - 1)
            if data.lexicon:
                scores[places] = lexical.with_lemmas(words, scores[places], data.lexicon)
                scores[known] = certain
        return cls(corpus.words, evidence, places, weights, scores, seed, data.labelled)

    def cut_chances(self, annotations: Annotations, settings: Settings) -> CutChances:
        """Return the chance of each cut, as the annotations teach it, or by self-training if there are none.

        The annotated words must be among `words`.
        """
        examples = supervised.Examples.of(hangul.annotations_spelled_out(annotations))
        if len(examples.gaps):
            chances = sigmoid(supervised.scores(self.evidence, self.scores, examples, self.seed))
        elif self.labelled:
            chances = sigmoid(self.scores)
        else:
            progress.info("Tagger: self-training")
            scores = transfer.self_trained(self.evidence, self.scores, self.seed)
            scores += self.weights.shift(transfer.traits(self.evidence, scores))
            chances = sigmoid(without_rivals(self.evidence.words, scores))
        if settings.recall_weight is None:
            settings = replace(settings, recall_weight=1.0)
        annotated = bool(len(examples.gaps) or self.labelled)
        return CutChances(self.words, chances[self.places], settings, annotated, self.labelled)


def training_words(data: TrainingData, settings: Settings) -> WordCounts:
    """Return the words that the tagger learns from: the `max_words` commonest, and any with morphs."""
    return data.corpus.top(settings.max_words).including(data.annotations | data.labelled)


def cut_chances(data: TrainingData, settings: Settings) -> CutChances:
    """Return the chance of a cut at each gap of the training words."""
    return CorpusEvidence.of(data, settings).cut_chances(data.annotations, settings)


def distil(tagger: type[T], found: CutChances, seed: int) -> T:
    """Return a tagger that keeps these chances for its vocabulary, and has learned from them to cut unseen words."""
    words, settings = found.words, found.settings
    percents = rounded(found.chances)
    Limits(tagger.probe, character_classes()).apply(words.codes, words.offsets, percents)
    cuts = tagger.rule(settings).cuts(words.offsets, percents) | beside_hyphen(words)
    affixes = parallel.start(partial(Affixes.learn, words, cuts))
    student = fit_student(words, percents / 100, cuts, seed, found.annotated)
    return tagger(settings, words, percents, student, affixes.result().taught(found.labelled))
