"""Scores each morph's roles, from a vocabulary's evidence and from annotations."""

import json
from functools import cache
from importlib.resources import files
from itertools import groupby

import numpy as np

from morphseg.annotations import CATEGORY_TAGS, Annotations
from morphseg.files.archive import require
from morphseg.roles.chain import AS_PREFIX, AS_SUFFIX, LONG, MORE_OF_STEM
from morphseg.roles.learning import crf
from morphseg.roles.learning.crf import ChainWeights, Examples, states_of
from morphseg.roles.learning.evidence import SHORT, RoleEvidence, gather, rows_of
from morphseg.roles.scores import HIGHEST, UNITS, RoleScores
from morphseg.text.strings import Array, Strings
from morphseg.text.words import HYPHEN

WEIGHTS_FILE = "weights.json"
_LONGEST_RARE_AFFIX = 4  # letters; a longer morph that few words have is a stem
_RARE_AFFIX_COST = 5.0  # nats
# The weights know that some cuts are wrong, but the commonest endings must not join a stem: `Kind+er`, `talo+i+ssa`.
_COMMON_USES = 10  # in a thousand words
_JOINING_COST = 2.0  # nats
_TEACHING_PENALTY = 0.05
# Annotations have no wrong cuts, so they would teach that no stem is ever in pieces. With the scores
# this much sharper, a word whose roles are right already teaches next to nothing.
_SHARPNESS = 4.0


@cache
def shipped_weights(names: tuple[str, ...]) -> ChainWeights:
    """Return the weights that `python -m weights.roles` learned from several languages, for these features."""
    stored = json.loads(files(__package__).joinpath(WEIGHTS_FILE).read_text("utf-8"))
    require(tuple(stored["features"]) == names, f"{WEIGHTS_FILE} is for other features: make it again")
    return ChainWeights(np.array(list(stored["features"].values())), np.array(list(stored["steps"].values())))


def _in_units(nats: Array) -> Array:
    """Return the scores as the whole numbers that a model stores."""
    return np.clip(np.rint(nats * UNITS), -HIGHEST, HIGHEST).astype(np.int16, order="C")


def _annotated_parts(annotations: Annotations) -> list[tuple[tuple[str, ...], list[int]]]:
    """Return the morphs and states of each word's first analysis with categories.

    The parts between hyphens count as words, and those of one morph are left out.
    """
    parts = []
    for analyses in annotations.values():
        labelled = next((zip(each.morphs, each.categories) for each in analyses if each.categories), ())
        for _, pairs in groupby(labelled, lambda pair: pair[0] == HYPHEN):
            morphs, categories = zip(*pairs)
            states = states_of([CATEGORY_TAGS[category] for category in categories])
            if states and len(states) > 1:
                parts.append((morphs, states))
    return parts


def scores_from(evidence: RoleEvidence, weights: ChainWeights) -> RoleScores:
    """Return each morph's score for each state: its features times the weights."""
    scores = np.einsum("mf,fs->ms", evidence.features, weights.features)
    scores[-LONG + _LONGEST_RARE_AFFIX :, [AS_PREFIX, AS_SUFFIX]] -= _RARE_AFFIX_COST
    uses = np.expm1(evidence.features[:-LONG, evidence.names.index("uses a thousand words")])
    common_and_short = np.flatnonzero((uses >= _COMMON_USES) & (evidence.morphs.lengths <= SHORT))
    scores[common_and_short, MORE_OF_STEM] -= _JOINING_COST
    return RoleScores(evidence.morphs, _in_units(scores), _in_units(weights.steps))


def learn_scores(words: Strings, cuts: Array) -> RoleScores:
    """Return the role scores that the shipped weights give to the morphs of a segmented vocabulary."""
    evidence = gather(words, cuts)
    return scores_from(evidence, shipped_weights(evidence.names))


def corrected(table: RoleScores, annotations: Annotations) -> RoleScores:
    """Return the table with the scores of the annotations' morphs corrected, as far as their categories call for it."""
    parts = _annotated_parts(annotations)
    if not parts:
        return table
    from scipy import sparse

    tokens = Strings.of([morph for morphs, _ in parts for morph in morphs])
    shown, ids = tokens.distinct()
    sizes = np.array([len(morphs) for morphs, _ in parts])
    features = sparse.identity(len(shown), format="csr")[ids]
    known = table.scores[rows_of(table.morphs, tokens)] / UNITS
    states = np.concatenate([states for _, states in parts])
    examples = Examples(features, _SHARPNESS * known, states, sizes, np.ones(len(parts)))
    weights = crf.fit(examples, _SHARPNESS * table.steps / UNITS, _TEACHING_PENALTY, fixed_steps=True)

    morphs, _ = table.morphs.join(shown).distinct()
    scores = np.vstack([table.scores[rows_of(table.morphs, morphs)], table.scores[-LONG:]]) / UNITS
    scores[morphs.find(shown)] += weights.features / _SHARPNESS
    return RoleScores(morphs, _in_units(scores), table.steps)
