"""Makes the guesser: rules from the dictionary, and what a table's entries tell it."""

import numpy as np

from morphseg.lexicon.guesser import FEATURES, Guesser, Standing, layer_shapes
from morphseg.lexicon.rewrites import Rewrites
from morphseg.lexicon.table import Reason
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.dictionary.rules import learn_rewrites
from morphseg.training.families.network import as_column
from morphseg.training.trust import Settled

_RARE_TEACHERS = 200_000  # dictionary pairs outside the list that the rules learn from
_RARE_WEIGHT = 0.3
_LEMMA_WEIGHT = 3  # text has a rare word as its lemma more often than as any one of its forms


def _commonness(uses: Array) -> Array:
    return as_column(np.log1p(uses) / 2).astype(np.uint8)


def plain_guesser(paradigms: Paradigms, knowledge: Knowledge, spelling: Spelling) -> Guesser:
    """Return the rules, with the dictionary as it stands for their table. It has no network yet."""
    forms, lemmas = paradigms.pairs
    is_listed = paradigms.counts[forms] > 0
    rare = np.flatnonzero(~is_listed)
    rare = np.sort(np.random.default_rng(0).permutation(rare)[:_RARE_TEACHERS])
    chosen = np.append(np.flatnonzero(is_listed), rare)
    weights = np.where(is_listed, 1, _RARE_WEIGHT * np.where(forms == lemmas, _LEMMA_WEIGHT, 1))[chosen]
    endings, beginnings = learn_rewrites(paradigms.words, forms[chosen], lemmas[chosen], weights)
    enclitics, proclitics = (
        Rewrites.listed((spelling.fold(old), spelling.fold(new)) for old, new in clitics)
        for clitics in (knowledge.enclitics, knowledge.proclitics)
    )
    standing = np.where(paradigms.in_dictionary, Standing.DICTIONARY_WORD, Standing.LISTED_WORD).astype(np.uint8)
    commonness = _commonness(paradigms.uses + paradigms.counts)
    coverage = int(as_column(4 * paradigms.coverage))
    layers = tuple(np.zeros(shape, np.float32) for shape in layer_shapes(len(FEATURES)))
    return Guesser(endings, beginnings, enclitics, proclitics, standing, commonness, coverage, layers)


def for_table(guesser: Guesser, table: Settled, paradigms: Paradigms) -> Guesser:
    """Return the guesser with this table's entries as its evidence."""
    known = paradigms.words.find(table.entries)
    uses = np.bincount(table.stem_of, np.where(known >= 0, paradigms.counts[known], 0), len(table.entries))
    standing = np.where(
        np.isin(table.reasons, [Reason.GUESSED, Reason.RESPELLED]), Standing.LISTED_WORD, Standing.DICTIONARY_WORD
    )
    return guesser._replace(standing=standing.astype(np.uint8), commonness=_commonness(uses))
