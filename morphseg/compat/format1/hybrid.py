"""Format 1's `hybrid`: grams, weighed by the engine's analysis, and the truncated stem."""

from morphseg.analysis import stem_end
from morphseg.core import Core
from morphseg.terms.grams import weighted_grams
from morphseg.terms.overrides import Edits
from morphseg.terms.schemes import stems
from morphseg.text.words import MAX_WORD_LENGTH

_STEM_WEIGHT = 0.7


def hybrid(core: Core, drop_affixes: int, words: list[str], overrides: Edits) -> list[list[tuple[str, float]]]:
    found = []
    for word, analysis, stem in zip(words, core.analyze(words), stems(core, words, overrides)):
        terms = weighted_grams(word, stem_end(analysis))
        if len(word) <= MAX_WORD_LENGTH:
            terms.append((f"s_{stem}", _STEM_WEIGHT))
        found.append(terms)
    return found
