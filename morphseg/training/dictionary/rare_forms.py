"""The dictionary's forms outside the word list. Finnish has millions, so only those that the rules miss are stored."""

import numpy as np

from morphseg.lexicon._guess import Guess
from morphseg.lexicon.guesser import Guesser, Standing
from morphseg.lexicon.table import Reason
from morphseg.log import progress
from morphseg.text.strings import Array
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.vetting import Vetted
from morphseg.training.trust import Claims, Settled

_BATCH = 100_000  # words between two returns to Python, where Ctrl-C is seen


def rare_claims(casing: Casing, vetted: Vetted, chosen: Array, reason: Reason) -> Claims:
    """Return the claims of the chosen ones among `vetted.rare_pairs`."""
    dictionary, pairs = casing.paradigms.dictionary, vetted.rare_pairs[chosen]
    forms, lemmas = dictionary.words.take(dictionary.forms[pairs]), dictionary.words.take(dictionary.lemmas[pairs])
    spelled = vetted.rare_spelled[chosen]
    return Claims(forms, lemmas, reason, 100, spelled, casing.is_noun[spelled])


def mispredicted(casing: Casing, vetted: Vetted, table: Settled, guesser: Guesser) -> Array:
    """Return which of the rare pairs the rules get wrong. Only those are stored."""
    dictionary, guess = casing.paradigms.dictionary, Guess(guesser, table.entries, table.stem_of)
    lemma_entries = np.full(len(dictionary.words), -1)
    lemmas = np.flatnonzero(casing.usual >= 0)
    lemma_entries[lemmas] = table.entries.find(dictionary.words.take(lemmas))
    wrong = [np.zeros(0, np.int64)]
    for first in range(0, len(vetted.rare_pairs), _BATCH):
        progress.info("Lexicon: checking the rules on %s of %s rare forms", f"{first:,}", f"{len(vetted.rare_pairs):,}")
        pairs, spelled = vetted.rare_pairs[first : first + _BATCH], vetted.rare_spelled[first : first + _BATCH]
        forms = dictionary.words.take(dictionary.forms[pairs])
        found = guess.entries(forms.codes, forms.offsets)
        is_right = (found >= 0) & (table.stem_of[found] == lemma_entries[dictionary.lemmas[pairs]])
        is_right &= table.spelled[found] == spelled
        wrong.append(first + np.flatnonzero(~is_right & (table.entries.find(forms) < 0)))
    return np.concatenate(wrong)


def with_exceptions(table: Settled, guesser: Guesser, rare: Claims) -> tuple[Settled, Guesser]:
    """Return both with the rare forms added. No guess sees them, so every right one stays right."""
    forms, ids = rare.forms.distinct()
    firsts = np.unique(ids, return_index=True)[1]
    stem_of = table.entries.find(rare.lemmas)[firsts]
    order = np.argsort(stem_of, kind="stable")  # side by side, a lemma's forms compress well

    def longer(array: Array, values: Array | int) -> Array:
        return np.append(array, np.broadcast_to(values, len(forms))[order].astype(array.dtype))

    table = Settled(
        table.entries.join(forms.take(order)),
        longer(table.stem_of, stem_of),
        longer(table.reasons, Reason.RARE),
        longer(table.percents, 100),
        longer(table.spelled, np.asarray(rare.spelled)[firsts]),
        longer(table.links, -1),
    )
    return table, guesser._replace(
        standing=longer(guesser.standing, Standing.HIDDEN), commonness=longer(guesser.commonness, 0)
    )
