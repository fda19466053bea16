"""Letters that writers spell out when their keyboard lacks them. Folding cannot undo that: `neue` is no `neü`."""

import numpy as np

from morphseg.lexicon.table import Reason
from morphseg.text.strings import Strings, encode
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.training.families.table import Table

_NORDIC = {"å": "aa", "æ": "ae", "ø": "oe"}
SPELLED_OUT = {"de": {"ä": "ae", "ö": "oe", "ü": "ue"}, "da": _NORDIC, "nb": _NORDIC, "nn": _NORDIC, "no": _NORDIC}
_AT_SUFFIXES = {"da", "nb", "nn", "no"}  # here a stem's last vowel and a suffix's first often make the same two letters
_SHORTEST = 4  # letters, spelled out; `ae` and `aar` are more often abbreviations


def _is_stem_and_suffix(table: Table, entry: int, letters: dict[str, str]) -> bool:
    """Whether a word of its family ends between the two letters: Danish `skoen` is `sko` and `en`, not `skøn`."""
    word = table.entries[entry]
    heads = table.find([word[:at] for at in range(1, len(word)) if word[at - 1 : at + 1] in letters.values()])
    return bool((table.stem_of[heads[heads >= 0]] == table.stem_of[entry]).any())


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
    both = np.flatnonzero(other >= 0).tolist()
    if language in _AT_SUFFIXES:
        both = [at for at in both if not _is_stem_and_suffix(table, int(other[at]), letters)]
    commoner, rarer = np.minimum(own, other)[both], np.maximum(own, other)[both]
    free = table.reasons[rarer] == Reason.LEARNED
    commoner, rarer = commoner[free], rarer[free]
    renamed = np.arange(len(entries), dtype=np.int32)  # a family that loses its name follows that word
    renamed[rarer] = table.stem_of[commoner]
    table.stem_of[rarer] = table.stem_of[commoner]
    table.stem_of = np.where(table.reasons == Reason.LISTED, table.stem_of, renamed[table.stem_of])
    table.note(rarer, Reason.RESPELLED, commoner)
    new = np.flatnonzero(other < 0)
    table.add(spelled.take(new), table.stem_of[own[new]], own[new], Reason.RESPELLED)
