"""Why a word has its stem and its parts, and how large a stemmer is."""

from collections.abc import Iterable

import numpy as np

from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.strings import encode, shared_start


def differing_affixes(word: str, other: str) -> tuple[str, str]:
    """What is left of each without their common start, or their common end if that is longer.

    >>> differing_affixes("talossa", "talo"), differing_affixes("redo", "undo")
    (('-ssa', 'no affix'), ('re-', 'un-'))
    """
    start, end = shared_start(word, other), shared_start(word[::-1], other[::-1])

    def affix(text: str) -> str:
        rest = f"-{text[start:]}" if start >= end else f"{text[: len(text) - end]}-"
        return "no affix" if rest == "-" else rest

    return affix(word), affix(other)


def _forms(stemmer: TableLexicon, stem: int) -> list[str]:
    """The known words with this stem, the commonest first."""
    return list(stemmer.entries.take(np.flatnonzero((stemmer.stem_of == stem) & (stemmer.reasons != Reason.STRIPPED))))


def _rules_applied(stemmer: TableLexicon, word: str, left: str) -> str:
    if left == word:
        return f"{word} is no known word, and no rule applies to it"
    prefixes = stemmer.prefixes.applied(stemmer.shortest, at_end=False)
    (start,) = prefixes.strip_sizes(encode(word), np.array([0], np.int64), np.array([len(word)], np.int64)).tolist()
    end = start + len(left)
    stripped = [f"{word[:start]}-"] * bool(start) + [f"-{word[end:]}"] * (end < len(word))
    return f"{word} is no known word; the rules strip {' and '.join(stripped)}, which leaves {left}"


def _guessed(stemmer: TableLexicon, word: str, entry: int, left: str) -> str:
    found = stemmer.entries[entry] if entry >= 0 else left
    outcome = "leave it as it is" if found == word else f"lead to {found}"
    return f"{word} is no known word; the rules learned from the dictionary {outcome}"


def _why_entry(stemmer: TableLexicon, entry: int, alone: bool) -> str:
    word, stem = stemmer.entries[entry], stemmer.entries[int(stemmer.stem_of[entry])]
    link = int(stemmer.links[entry])
    other = stemmer.entries[link] if link >= 0 else None
    what = "a lemma" if word == stem else f"a form of {stem}"
    match stemmer.reasons[entry]:
        case Reason.LISTED:
            return f"{word} is a listed lemma" if word == stem else f"{word} is listed with the lemma {stem}"
        case Reason.ANNOTATED:
            return f"{word} is annotated" + (f", which puts it with {other}" if other else "")
        case Reason.RESPELLED:
            return f"{word} is another way to write {other or stem}"
        case Reason.CORRECTED:
            return f"the language's corrections have {word} as {what}"
        case Reason.DICTIONARY | Reason.RARE:
            return f"the dictionary has {word} as {what}"
        case Reason.GUESSED:
            return f"{word} is in the word list, and was judged to be {what}"
        case Reason.STRIPPED:
            return f"{word} is what is left of {other or 'an annotated word'} without its affixes"
    if other is None:
        return f"{word} has no likely relative" if alone else f"{word} followed no commoner word; others joined it"
    own, others = differing_affixes(word, other)
    chance = f"{stemmer.percents[entry]}% likely to be forms of one word"
    return f"{word} followed {other}: {chance} ({own} against {others})"


def explain(stemmer: TableLexicon, word: str) -> tuple[list[str], list[str]]:
    """A folded host's family, and the steps that lead to it."""
    entry, left = stemmer.lookup.trace(word)
    if stemmer.lookup.find(word)[0] >= 0:
        steps = []
    else:
        steps = [_guessed(stemmer, word, entry, left) if stemmer.guesser else _rules_applied(stemmer, word, left)]
    if entry < 0:
        return [], steps + [f"{left} is in no family, so it is the stem"] * (left != word)
    family = _forms(stemmer, int(stemmer.stem_of[entry]))
    return family, [*steps, _why_entry(stemmer, entry, alone=len(family) == 1)]


def source_of_members(stemmer: TableLexicon, word: str, annotated: Iterable[str]) -> str:
    """Return what gave a folded host its members, or left it whole. `annotated` are the words of the user's."""
    assert stemmer.compounds
    entry, stem = stemmer.lookup.resolve(word)
    split = stem if entry >= 0 or stemmer.guesser else word
    if split not in set(stemmer.compounds.given.stems):
        return "splitter"
    return "annotation" if stem in stemmer.stems(annotated) else "labelled word"


def base_of(stemmer: TableLexicon, word: str) -> str | None:
    """Return the stem that a folded host derives from, if it is no compound: `happy` for `happiness`."""
    ((stem, *parts),) = stemmer.parts([word])
    return None if stemmer.members(word) or parts in ([], [stem + ALONE]) else parts[0]


def _compound_sizes(stemmer: TableLexicon) -> dict[str, int]:
    compounds = stemmer.compounds
    if compounds is None:
        return {}
    return {"links in compounds": len(compounds.links.costs), "words with a base": len(compounds.derived)}


def _rule_sizes(stemmer: TableLexicon) -> dict[str, int]:
    guesser = stemmer.guesser
    if guesser is None:
        return {"prefix rules": len(stemmer.prefixes.affixes), "suffix rules": len(stemmer.suffixes.affixes)}
    counts = np.bincount(stemmer.reasons, minlength=len(Reason)).tolist()
    return {
        "words from the dictionary": counts[Reason.DICTIONARY] + counts[Reason.RARE],
        "words with a guessed lemma": counts[Reason.GUESSED],
        "corrected words": counts[Reason.CORRECTED],
        "rules for beginnings": len(guesser.beginnings.strips),
        "rules for endings": len(guesser.endings.strips),
        "clitics": len(guesser.proclitics.contexts) + len(guesser.enclitics.contexts),
    }


def sizes(stemmer: TableLexicon) -> dict[str, int]:
    words = stemmer.reasons != Reason.STRIPPED
    members = np.bincount(stemmer.stem_of[words])
    return {
        "words": int(words.sum()),
        "families": int((members > 0).sum()),
        "families of one word": int((members == 1).sum()),
        **_rule_sizes(stemmer),
        **_compound_sizes(stemmer),
        "listed lemmas": len(np.unique(stemmer.stem_of[stemmer.reasons == Reason.LISTED])),
    }
