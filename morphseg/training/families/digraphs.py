"""Letters that writers spell out when their keyboard lacks them. Folding cannot undo that: `neue` is no `neü`."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from morphseg.lexicon.table import Reason
from morphseg.text.strings import Array, Strings, encode
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg.training.trust import TRUST, Claims, Settled

_SHORTEST = 4  # letters, spelled out; `ae` and `aar` are more often abbreviations
_NO_WORDS = Strings.of([])


class Digraphs(NamedTuple):
    """A language's row of `digraphs.tsv`."""

    letters: dict[str, str]
    at_seams: bool


def digraphs_of(language: str | None) -> Digraphs:
    """Return the letters that the language's writers spell out. Most languages have none."""
    lines = (files(__package__) / "digraphs.tsv").read_text("utf-8").splitlines()
    for languages, letters, seams in (line.split("\t") for line in lines if not line.startswith("#")):
        if language in languages.split():
            return Digraphs(dict(pair.split("=") for pair in letters.split()), seams == "seams")
    return Digraphs({}, at_seams=False)


def _is_stem_and_suffix(table: Settled, entry: int, letters: dict[str, str]) -> bool:
    """Return whether a word of its family ends between the two letters: Danish `skoen` is `sko` and `en`."""
    word = table.entries[entry]
    heads = table.find([word[:at] for at in range(1, len(word)) if word[at - 1 : at + 1] in letters.values()])
    return bool((table.stem_of[heads[heads >= 0]] == table.stem_of[entry]).any())


def _spelled_out(entries: Strings, letters: dict[str, str]) -> tuple[Array, Strings]:
    """Return the entries that have one of the letters, and their other spellings: `mueller` for `müller`."""
    spell_out = str.maketrans(letters)
    own = np.unique(entries.owners()[np.isin(entries.codes, encode("".join(letters)))])
    spelled = Strings.of([word.translate(spell_out) for word in entries.take(own)])
    firsts = np.unique(spelled.distinct()[1], return_index=True)[1]
    firsts = firsts[(spelled.lengths[firsts] >= _SHORTEST) & (spelled.lengths[firsts] <= MAX_WORD_LENGTH)]
    return own[firsts], spelled.take(firsts)


def _followers(table: Settled, own: Array, other: Array) -> tuple[Array, Array]:
    """Return of each two spellings the one that gives up its lemma, and the one that it follows.

    The more trusted leads, or else the commoner. Two that are both known, as from a dictionary, stay apart.
    """
    trust = TRUST[table.reasons]
    np.maximum.at(trust, table.stem_of, trust.copy())  # a lemma is as sure as its surest form
    own_leads = (trust[own] > trust[other]) | ((trust[own] == trust[other]) & (own < other))
    followers, leaders = np.where(own_leads, other, own), np.where(own_leads, own, other)
    is_free = trust[followers] < TRUST[Reason.RESPELLED]
    return followers[is_free], leaders[is_free]


def respelling_claims(table: Settled, language: str | None, other_words: Strings = _NO_WORDS) -> Claims:
    """Return the claims that give both spellings of a word one lemma: `haeuser` gets that of `häuser`.

    The table's commonest words must stand first. `other_words` are words in their own right, though it lacks them.
    """
    letters, at_seams = digraphs_of(language)
    own, spelled = _spelled_out(table.entries, letters) if letters else (np.zeros(0, np.int64), _NO_WORDS)
    other = table.entries.find(spelled)
    both = np.flatnonzero(other >= 0).tolist()
    if at_seams:
        both = [at for at in both if not _is_stem_and_suffix(table, int(other[at]), letters)]
    followers, leaders = _followers(table, own[both], other[both])
    new = np.flatnonzero((other < 0) & (other_words.find(spelled) < 0)) if letters else other
    links = np.append(leaders, own[new])

    # The lemma of a leader may itself be a follower, and then the family goes where that goes.
    leader_of = np.full(len(table.entries), -1)
    leader_of[followers] = leaders
    onward = leader_of[table.stem_of[links]]
    return table.claims(np.where(onward >= 0, onward, links))._replace(
        forms=table.entries.take(followers).join(spelled.take(new)),
        reasons=Reason.RESPELLED,
        percents=0,
        links=table.entries.take(links),
    )
