"""Linguistica's clean-ups. All but the first are kept only where the description gets shorter."""

from math import log2
from os.path import commonprefix

from morphseg.engines.linguistica.morphology import Morphology

_UNANALYSED = frozenset([""])


def keep_regular(morphology: Morphology) -> None:
    """Undo the analyses in signatures with only one stem or only one suffix."""
    irregular = [each for each, stems in morphology.signatures.items() if len(each) < 2 or len(stems) < 2]
    morphology.move({word: len(word) for each in irregular for word in morphology.words_of(each)})


def extend(morphology: Morphology, min_stem: int, max_suffix: int) -> None:
    """Try the common suffixes on the words that have no analysis yet, from the longest stems to the shortest."""
    least = max(3, len(morphology.cuts) // 1000)
    common = {suffix for suffix, uses in morphology.uses.items() if suffix and uses >= least}
    candidates: dict[str, list[str]] = {}
    for word in morphology.words_of(_UNANALYSED):
        for cut in range(max(min_stem, len(word) - max_suffix), len(word)):
            if word[cut:] in common:
                candidates.setdefault(word[:cut], []).append(word)
    for stem in sorted(candidates, key=lambda stem: -len(stem)):
        words = [word for word in candidates[stem] if morphology.stems.get(word) == _UNANALYSED]
        if words and len(words) + (stem in morphology.stems) > 1:
            morphology.attempt(dict.fromkeys(words, len(stem)))


def attach_productive(morphology: Morphology, min_stem: int) -> None:
    """A suffix that one word in a hundred has may also end a long word whose stem is not seen elsewhere."""
    least = max(10, len(morphology.cuts) // 100)
    productive = [suffix for suffix, uses in morphology.uses.items() if suffix and uses >= least]
    for suffix in sorted(productive, key=lambda suffix: (-len(suffix), suffix)):
        whole = morphology.signatures.get(_UNANALYSED, ())
        cuts = {word: len(word) - len(suffix) for word in whole if word.endswith(suffix)}
        morphology.attempt({word: cut for word, cut in cuts.items() if cut >= min_stem + 2})


def split_compound_suffixes(morphology: Morphology) -> None:
    """A suffix made of two others, such as -ings, gives its first part to the stem."""
    words: dict[str, list[str]] = {}
    for word, cut in morphology.cuts.items():
        words.setdefault(word[cut:], []).append(word)
    for suffix in sorted(words, key=lambda suffix: (-len(suffix), suffix)):
        for at in range(1, len(suffix)):
            if morphology.uses[suffix[:at]] and morphology.uses[suffix[at:]]:
                moves = {word: len(word) - len(suffix) + at for word in words[suffix]}
                # A new stem such as `work+ing` is two pointers, not letters.
                stems = {word[:cut] for word, cut in moves.items()}.difference(morphology.stems)
                if morphology.attempt(moves, sum(_saving(morphology, stem, len(stem) - at) for stem in sorted(stems))):
                    break


def shift_stem_letters(morphology: Morphology) -> None:
    """Letters that all of a signature's suffixes start with, as in te.ting.ts, go to the stems."""
    for signature in list(morphology.signatures):
        shared = len(commonprefix(sorted(signature)))  # noqa: RUF071 (these are no paths)
        if shared and len(signature) > 1:
            morphology.attempt({word: morphology.cuts[word] + shared for word in morphology.words_of(signature)})


def triage(morphology: Morphology) -> None:
    """Put the suffixes back on the stems of a doubtful signature: one with few stems or few letters."""
    for signature in list(morphology.signatures):
        stems = len(morphology.signatures.get(signature, ()))
        if signature != _UNANALYSED and (stems < 5 or sum(map(len, signature)) < 2):
            morphology.attempt({word: len(word) for word in morphology.words_of(signature)})


def _saving(morphology: Morphology, stem: str, cut: int) -> float:
    """The bits saved by writing a stem as pointers to a shorter stem and a suffix."""
    inner, uses, words = morphology.stems.get(stem[:cut]), morphology.uses[stem[cut:]], len(morphology.cuts)
    if not inner or not uses:
        return 0.0
    return max(0.0, morphology.bits_per_letter * len(stem) - log2(words / len(inner)) - log2(words / uses))


def recursive_stems(morphology: Morphology, min_stem: int, max_suffix: int) -> dict[str, int]:
    """The cuts inside those stems that are cheaper as a stem and a suffix."""
    cuts = {}
    for stem, signature in morphology.stems.items():
        if signature != _UNANALYSED:
            options = [
                (_saving(morphology, stem, cut), cut) for cut in range(max(min_stem, len(stem) - max_suffix), len(stem))
            ]
            saving, cut = max(options, default=(0, 0))
            if saving > 0:
                cuts[stem] = cut
    return cuts
