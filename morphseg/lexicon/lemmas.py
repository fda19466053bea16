"""From a word as it is written to its lemma as a dictionary would write it. Folded, that is the word's stem."""

import re
from typing import TYPE_CHECKING

from morphseg.lexicon.spellings import Spellings, capitalised
from morphseg.text.spelling import Spelling
from morphseg.text.strings import shared_start
from morphseg.text.words import MAX_WORD_LENGTH

if TYPE_CHECKING:
    from morphseg.lexicon.table import TableLexicon

_FINAL_SIGMA = re.compile(r"(?<=\w)σ$")  # folding made it of ς
_SHORTEST_FRONT, _SHORTEST_HEAD = 3, 4  # letters of a compound that takes its head's capital


def lemma_of(word: str, lexicon: "TableLexicon", spelling: Spelling) -> str:
    """Return the lemma: `Straße` for `STRASSEN`, and `E-Mail` for `E-Mails`."""
    spans = spelling.spans(word) if len(word) <= MAX_WORD_LENGTH else []
    if len(spans) == 1:
        ((start, end),) = spans
        return word[:start] + _of_one_word(word[start:end], lexicon, spelling) + word[end:]
    return _of_several_words(word, spans, lexicon, spelling) if spans else word


def members_of(word: str, lexicon: "TableLexicon", spelling: Spelling) -> tuple[str, ...]:
    """Return the lemmas of a compound's members: `krank` and `Haus` for `Krankenhäusern`."""
    host = spelling.host(spelling.fold(word))
    members, spellings = lexicon.members(host), lexicon.spellings
    lemmas = [_of_one_word(member.form, lexicon, spelling) for member in members]
    if members and spellings and spellings.capitalises_nouns:
        # Case is lost inside a word. `frage` is a verb's form, but in `Preisfrage` and `Fragezeichen` it is the noun.
        is_noun = lemma_of(word, lexicon, spelling)[:1].isupper()
        for at, member in enumerate(members):
            noun = _of_one_word(capitalised(member.form), lexicon, spelling)
            is_verb_form = spelling.fold(noun) == member.form != spelling.fold(lemmas[at])  # unlike `kühl`
            fits = is_noun if at == len(members) - 1 else is_verb_form
            if fits and lexicon.stems([spelling.fold(noun)]) == [member.stem]:
                lemmas[at] = noun
    return tuple(lemmas)


def _of_several_words(text: str, spans: list[tuple[int, int]], lexicon: "TableLexicon", spelling: Spelling) -> str:
    """Unless the dictionary has the whole, the last word inflects. Clitics fall away: `l'homme`, `disse-lhe`."""
    entry, stem = lexicon.lookup.find(spelling.fold(text))
    if entry >= 0 and (found := _from_dictionary(text, entry, stem, lexicon.spellings)):
        return found
    (_, first_end), (second_start, _), (_, last_end), (start, end) = spans[0], spans[1], spans[-2], spans[-1]
    if lexicon.guesser and end == len(text):
        if spelling.fold(text[:second_start]) in lexicon.guesser.proclitics:
            return lemma_of(text[second_start:], lexicon, spelling)
        if spelling.fold(text[last_end:]) in lexicon.guesser.enclitics:
            return lemma_of(text[:last_end], lexicon, spelling)
    if any(map(str.isspace, text[first_end:start])) or not text[start:end].isalpha():
        return text
    last = _of_one_word(text[start:end], lexicon, spelling)
    lemma = text[:start] + (last if text[start].isupper() else _lower(last, spelling)) + text[end:]
    entry, stem = lexicon.lookup.find(spelling.fold(lemma))
    return (entry >= 0 and _from_dictionary(lemma, entry, stem, lexicon.spellings)) or lemma


def _from_dictionary(word: str, entry: int, stem: str, spellings: Spellings | None) -> str | None:
    return None if spellings is None else spellings.homograph(word) or spellings.spell(entry, stem)


def _of_one_word(word: str, lexicon: "TableLexicon", spelling: Spelling) -> str:
    folded, spellings = spelling.fold(word), lexicon.spellings
    host = spelling.host(folded)
    if spellings is None or lexicon.guesser is None:
        # With no dictionary, only the user's lemmas tell a name from a word that starts a sentence.
        entry, stem = lexicon.lookup.resolve(host)
        listed = entry >= 0 and _from_dictionary(word, entry, stem, spellings)
        return listed or _as_typed(_lower(word, spelling), folded, stem, spelling)
    word = word if host == folded else _as_typed(word, folded, host, spelling)
    entry, stem = lexicon.lookup.resolve(host)
    if found := _from_dictionary(word, entry, stem, spellings) if entry >= 0 else spellings.homograph(word):
        return found
    lemma = _as_typed(word, host, stem, spelling)
    lemma = _spelled_by_head(lemma, stem, lexicon, spelling) if spellings.capitalises_nouns else lemma
    return lemma if spellings.homograph(lemma) in (None, lemma) else stem


def _lower(word: str, spelling: Spelling) -> str:
    """Return the word in lower case, by the language's own rules: Turkish `I` is `ı`."""
    lower = word.lower()
    return lower if spelling.fold(lower) == spelling.fold(word) else spelling.fold(word)


def _as_typed(word: str, folded: str, stem: str, spelling: Spelling) -> str:
    """Return the stem, with the letters that it shares with the word as they were typed: `Obama` for `Obamas`."""
    if stem == folded:
        return word
    shared = shared_start(folded, stem)
    places = spelling.align(word, folded)
    typed = shared
    if places is not None:
        places = places | {len(folded): len(word)}
        shared = max(at for at in places if at <= shared)
        typed = places[shared]
    rest = stem[shared:].upper() if word.isupper() else stem[shared:]
    lemma = _FINAL_SIGMA.sub("ς", word[:typed] + rest)
    return lemma if spelling.fold(lemma) == stem else stem


def _spelled_by_head(lemma: str, stem: str, lexicon: "TableLexicon", spelling: Spelling) -> str:
    """Return an unknown compound written as its head is: `gartenfuss` becomes `Gartenfuß`."""
    assert lexicon.spellings
    places = spelling.align(lemma, stem)
    for cut in range(_SHORTEST_FRONT, len(stem) - _SHORTEST_HEAD + 1):
        entry, head_stem = lexicon.lookup.find(stem[cut:])
        if head_stem == stem[cut:] and entry >= 0 and (head := lexicon.spellings.spell(entry, head_stem)):
            if not head[0].isupper() or (places is not None and cut not in places):
                break
            front = lemma[: cut if places is None else places[cut]]
            noun = capitalised(front.lower() if lemma.isupper() else front) + head.lower()
            return noun if spelling.fold(noun) == stem else lemma
    return lemma
