"""The dictionary's forms outside the word list. Finnish has millions, so only those that the rules miss are stored."""

from collections.abc import Iterator

import numpy as np

from morphseg.lexicon._guess import Guess
from morphseg.lexicon.guesser import Guesser, Standing
from morphseg.lexicon.table import Reason
from morphseg.log import progress
from morphseg.text.strings import Array, Strings
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.vetting import Vetted
from morphseg.training.trust import Claims, Settled

_BATCH = 100_000  # words between two returns to Python, where Ctrl-C is seen


def rare_claims(casing: Casing, vetted: Vetted, chosen: Array) -> Claims:
    """Return the claims of the chosen ones among `vetted.rare_pairs`."""
    dictionary, pairs = casing.paradigms.dictionary, vetted.rare_pairs[chosen]
    forms, lemmas = dictionary.words.take(dictionary.forms[pairs]), dictionary.words.take(dictionary.lemmas[pairs])
    spelled = vetted.rare_spelled[chosen]
    return Claims(forms, lemmas, Reason.DICTIONARY, 100, spelled, casing.is_noun[spelled])


def _lemma_entries(casing: Casing, table: Settled) -> Array:
    """Return for each of the dictionary's words its entry, if it is a lemma there."""
    words, lemmas = casing.paradigms.words, np.flatnonzero(casing.usual >= 0)
    entries = np.full(len(words), -1, np.int32)
    entries[lemmas] = table.entries.find(words.take(lemmas))
    return entries


def mispredicted(casing: Casing, vetted: Vetted, table: Settled, guesser: Guesser) -> Array:
    """Return which of the rare pairs the rules get wrong. Only those are stored."""
    dictionary, guess = casing.paradigms.dictionary, Guess(guesser, table.entries, table.stem_of)
    lemma_entries = _lemma_entries(casing, table)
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


def _by_lemma(casing: Casing, vetted: Vetted, missed: Array, table: Settled) -> tuple[Array, Array]:
    """Return one of the `missed` for each form, and its lemma's entry. Side by side, a lemma's forms compress well."""
    dictionary = casing.paradigms.dictionary
    missed = missed[np.unique(dictionary.forms[vetted.rare_pairs[missed]], return_index=True)[1]]
    stem_of = _lemma_entries(casing, table)[dictionary.lemmas[vetted.rare_pairs[missed]]]
    order = np.argsort(stem_of, kind="stable")
    return missed[order], stem_of[order]


def with_exceptions(
    casing: Casing, vetted: Vetted, missed: Array, table: Settled, guesser: Guesser
) -> tuple[Settled, Guesser]:
    """Return both with the `missed` rare pairs added. No guess sees them, so every right one stays right."""
    dictionary = casing.paradigms.dictionary
    missed, stem_of = _by_lemma(casing, vetted, missed, table)

    def entries() -> Iterator[Strings]:
        yield table.entries
        for first in range(0, len(missed), _BATCH):
            yield dictionary.words.take(dictionary.forms[vetted.rare_pairs[missed[first : first + _BATCH]]])

    def longer(array: Array, values: Array | int) -> Array:
        return np.append(array, np.broadcast_to(values, len(missed)).astype(array.dtype))

    whole = Settled(
        Strings.of_batches(entries()),
        longer(table.stem_of, stem_of),
        longer(table.reasons, Reason.RARE),
        longer(table.percents, 100),
        longer(table.spelled, vetted.rare_spelled[missed]),
        longer(table.links, -1),
    )
    return whole, guesser._replace(
        standing=longer(guesser.standing, Standing.HIDDEN), commonness=longer(guesser.commonness, 0)
    )
