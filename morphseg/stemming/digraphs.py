"""Letters that writers spell out when their keyboard lacks them. Folding cannot undo that: `neue` is no `neü`."""

import numpy as np

from morphseg.stemming.stemmer import Reason
from morphseg.stemming.table import Table
from morphseg.text.strings import Strings, encode
from morphseg.text.words import MAX_WORD_LENGTH

_NORDIC = {"å": "aa", "æ": "ae", "ø": "oe"}
SPELLED_OUT = {"de": {"ä": "ae", "ö": "oe", "ü": "ue"}, "da": _NORDIC, "nb": _NORDIC, "nn": _NORDIC, "no": _NORDIC}
_SHORTEST = 4  # letters, spelled out; `ae` and `aar` are more often abbreviations


def add_respellings(table: Table, language: str | None) -> None:
    """Give both spellings of a word the stem of the commoner one."""
    letters = SPELLED_OUT.get(language or "")
    if not letters:
        return
    entries, spell_out = table.entries, str.maketrans(letters)
    own = np.unique(entries.owners()[np.isin(entries.codes, encode("".join(letters)))])
    spelled = Strings.of([word.translate(spell_out) for word in entries.take(own)])
    firsts = np.unique(spelled.distinct()[1], return_index=True)[1]
    firsts = firsts[(spelled.lengths[firsts] >= _SHORTEST) & (spelled.lengths[firsts] <= MAX_WORD_LENGTH)]
    own, spelled = own[firsts], spelled.take(firsts)
    other = entries.find(spelled)
    commoner, rarer = np.minimum(own, other)[other >= 0], np.maximum(own, other)[other >= 0]
    free = table.reasons[rarer] == Reason.LEARNED
    commoner, rarer = commoner[free], rarer[free]
    renamed = np.arange(len(entries), dtype=np.int32)  # a family that loses its name follows that word
    renamed[rarer] = table.stem_of[commoner]
    table.stem_of[rarer] = table.stem_of[commoner]
    table.stem_of = np.where(table.reasons == Reason.LISTED, table.stem_of, renamed[table.stem_of])
    table.note(rarer, Reason.RESPELLED, commoner)
    new = np.flatnonzero(other < 0)
    table.add(spelled.take(new), table.stem_of[own[new]], own[new], Reason.RESPELLED)
