"""Format 1's `hybrid`: grams, weighed by the engine's analysis, and the truncated stem."""

from morphseg.analysis import stem_end
from morphseg.core import Core
from morphseg.terms.grams import weighted_grams
from morphseg.text.words import MAX_WORD_LENGTH

_STEM_WEIGHT = 0.7


def hybrid_terms(core: Core, words: list[str], stems: list[str]) -> list[list[tuple[str, float]]]:
    found = []
    for word, analysis, stem in zip(words, core.analyze(words), stems):
        terms = weighted_grams(word, stem_end(analysis))
        if len(word) <= MAX_WORD_LENGTH:
            terms.append((f"s_{stem}", _STEM_WEIGHT))
        found.append(terms)
    return found
