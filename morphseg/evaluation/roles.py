"""Scores for roles: prefix, stem and suffix."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from morphseg.analysis import STEM, SUFFIX, tags_of
from morphseg.annotations import Annotations, annotated_tags
from morphseg.engines.base import Engine
from morphseg.model import Model, core_of
from morphseg.roles.tidying import tidy
from morphseg.text.strings import Strings
from morphseg.text.words import HYPHEN

GoldTags = Mapping[str, Sequence[bytes]]  # each word's alternatives, as one tag a letter


class RoleScore(NamedTuple):
    letters: float  # the share of letters with the right role
    stems: float  # the share of words whose stem starts and ends in the right place


def gold_tags(annotations: Annotations) -> GoldTags:
    """The analyses that have categories, and only the words that have such an analysis."""
    found = {
        word: [annotated_tags(each) for each in analyses if each.categories] for word, analyses in annotations.items()
    }
    return {word: tags for word, tags in found.items() if tags}


def letter_roles(tags: bytes) -> list[int]:
    roles: list[int] = []
    for tag in tags:
        roles.append(tag or roles[-1])
    return roles


def _stem_span(tags: bytes) -> list[int]:
    """The first and last letter of `Analysis.stem`."""
    letters = [at for at, role in enumerate(letter_roles(tags)) if role == STEM]
    return letters[:1] + letters[-1:]


def has_right_stem(alternatives: Sequence[bytes], tags: bytes) -> bool:
    return _stem_span(tags) in map(_stem_span, alternatives)


def _right_letters(word: str, gold: bytes, tags: bytes) -> int:
    roles = zip(word, letter_roles(gold), letter_roles(tags), strict=True)
    return sum(wanted == given for letter, wanted, given in roles if letter != HYPHEN)


def role_score(gold: GoldTags, predicted: Mapping[str, bytes]) -> RoleScore:
    """Each word is scored against its nearest alternative. A hyphen is no letter."""
    right = sum(max(_right_letters(word, each, predicted[word]) for each in gold[word]) for word in gold)
    letters = sum(len(word) - word.count(HYPHEN) for word in gold)
    stems = fmean(has_right_stem(gold[word], predicted[word]) for word in gold)
    return RoleScore(right / letters if letters else 1.0, stems)


def on_own_cuts(model: Model, gold: GoldTags) -> dict[str, bytes]:
    return dict(zip(gold, map(tags_of, model.segment_many(gold))))


def on_gold_cuts(model: Model, gold: GoldTags) -> dict[str, bytes]:
    """The engine's roles for the morphs of each word's first analysis."""
    core = core_of(model)
    hosts = Strings.of([core.engine_form(word) for word in gold])
    given = [alternatives[0] for alternatives in gold.values()]
    cuts = np.frombuffer(b"".join(tags[:size] for tags, size in zip(given, hosts.lengths)), np.uint8) > 0
    found = hosts.slices(tidy(hosts, core.engine.label(hosts, cuts.astype(np.uint8))))
    # What an apostrophe or a colon sets off is a suffix, as in `Model.segment`.
    return {word: tags + bytes([SUFFIX]) * (len(word) - len(tags)) for word, tags in zip(gold, found)}


def role_scores(model: Model, annotations: Annotations) -> dict[str, RoleScore]:
    """By whose cuts the roles are on. An engine whose roles come with its cuts has only its own."""
    gold = gold_tags(annotations)
    if not any(any(tags[1:]) for alternatives in gold.values() for tags in alternatives):  # uncut words show nothing
        return {}
    scores = {"own-cuts": role_score(gold, on_own_cuts(model, gold))}
    if type(core_of(model).engine).label is not Engine.label:
        scores["gold-cuts"] = role_score(gold, on_gold_cuts(model, gold))
    return scores
