"""Gives one lemma to the forms of a word that a ready lexicon lacks, such as a field's own noun."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.log import progress
from morphseg.text.strings import Strings
from morphseg.training.families.learning import has_digit, learn_families
from morphseg.training.families.network import shipped
from morphseg.training.trust import Claims

_USERS_WORDS = 85_000  # the commonest, among which families are learned
_READY_WORDS = 30_000  # beside them, to show the language's affixes


def _families(words: WordCounts, context: WordCounts, new: list[str]) -> list[list[str]]:
    """Return the new words that seem to be forms of one word, by what the user's words and the context show."""
    corpus = words.plus(context.top(_READY_WORDS))
    corpus = corpus.take(np.flatnonzero(~has_digit(corpus.words)))
    untaught = np.full(len(corpus), -1)
    family = learn_families(corpus, untaught, untaught >= 0, shipped())[0].family
    members = defaultdict(list)
    for word, name in zip(new, family[corpus.words.find(Strings.of(new))].tolist()):
        members[name].append(word)
    return [each for each in members.values() if len(each) > 1]


def new_word_claims(base: TableLexicon, words: WordCounts, context: WordCounts, listed: Mapping[str, str]) -> Claims:
    """Return claims for those of the user's words that lead to no entry of the base.

    Alone, each has the rules' guess. Among relatives, all take a listed lemma, or else the guess that most of them
    have, so `Zwirbel`, `Zwirbels` and `Zwirbeln` agree.
    """
    words = words.top(_USERS_WORDS).including(listed)
    unknown = words.words.take(np.flatnonzero((base.entries.find(words.words) < 0) & ~has_digit(words.words)))
    guesses = {word: guess for word in unknown for entry, guess in [base.lookup.resolve(word)] if entry < 0}
    families = []
    if guesses.keys() - listed.keys() and len(guesses) > 1:
        progress.info("Lexicon: relating %s new words", f"{len(guesses):,}")
        families = _families(words, context, list(guesses))
    lemmas: dict[str, str] = {}
    for members in families:
        votes = Counter(guesses[word] for word in members)
        given = [listed[word] for word in members if word in listed]
        if given or len(votes) > 1:
            lemma = given[0] if given else max(votes, key=lambda each: (each in guesses, votes[each], -len(each)))
            lemmas |= dict.fromkeys(members, lemma)
    return Claims(Strings.of(lemmas), Strings.of(lemmas.values()), Reason.GUESSED)
