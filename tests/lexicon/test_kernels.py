"""Each kernel against brute force."""

from collections import Counter
from itertools import combinations, pairwise, permutations
from os.path import commonprefix

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.table import SUFFIX_ROUNDS, TableLexicon
from morphseg.text.strings import Strings, offsets_of
from morphseg.training.families import _graph
from morphseg.training.families.network import HIDDEN, Evidence, Network
from morphseg.training.families.pairs import Pairs
from morphseg.training.families.rules import shared_lengths

WORDS = st.lists(st.text("abc", min_size=1, max_size=7), min_size=1, max_size=35, unique=True)


def shared_length(first, second):
    return len(commonprefix([first, second]))  # noqa: RUF071 (letters are what it is to compare)


def endings(first, second):
    size = shared_length(first, second)
    return frozenset([first[size:], second[size:]]) if size >= 2 else None


@given(WORDS)
def test_a_suffix_pairs_support_is_the_number_of_stems_with_both_endings(words):
    expected = Counter(endings(*both) for both in combinations(words, 2))
    pairs = Pairs.of(Strings.of(words))
    assert (pairs.commoner < pairs.rarer).all() and (np.diff(pairs.rarer) >= 0).all()
    for at in np.flatnonzero(~pairs.by_prefix & (pairs.change == 0)):
        short, long = words[pairs.short_word[at]], words[pairs.long_word[at]]
        assert len(short) <= len(long) and pairs.stem_length[at] == shared_length(short, long)
        assert pairs.found.support[at] == expected[endings(short, long)] >= 2


def test_pairs_differ_in_a_suffix_a_prefix_both_or_an_accent_too():
    stems = ["haus", "baum", "land", "wald", "band", "rand"]
    words = [form for stem in stems for form in (stem, f"ge{stem}", f"ge{stem}t", stem.replace("a", "ä") + "er")]
    pairs = Pairs.of(Strings.of(words))
    found = {(words[short], words[long]) for short, long in zip(pairs.short_word, pairs.long_word)}
    assert {("gehaus", "gehaust"), ("haus", "gehaus"), ("haus", "gehaust"), ("haus", "häuser")} <= found


@given(st.integers(0, 1000))
def test_shared_neighbours(seed):
    random = np.random.default_rng(seed)
    matrix = np.tril(random.random((9, 9)) * (random.random((9, 9)) < 0.5), -1).astype(np.float32)
    later, earlier = np.nonzero(matrix)
    offsets = offsets_of(np.bincount(later, minlength=9))
    total, best = _graph.shared_neighbours(offsets, earlier.astype(np.int32), matrix[later, earlier])
    matrix += matrix.T
    assert total == pytest.approx((matrix @ matrix)[later, earlier], abs=1e-5)
    assert best.tolist() == np.minimum(matrix[later], matrix[earlier]).max(axis=1).tolist()


def test_a_word_joins_the_family_with_the_best_average_and_not_the_best_single_pair():
    offsets, earlier = np.array([0, 0, 1, 1, 4, 5]), np.array([0, 0, 1, 2, 2], np.int32)
    chances = np.array([0.9, 0.95, 0.05, 0.6, 0.3], np.float32)
    family, link = _graph.join_families(offsets, earlier, chances, np.zeros(0, np.int32), 0.4, 0.3, 6)
    assert (family.tolist(), link.tolist()) == ([0, 0, 2, 2, 4], [-1, 0, -1, 3, -1])


def test_the_network_equals_matrix_products():
    random, sizes = np.random.default_rng(0), [5, *HIDDEN, 1]
    layers = [random.normal(size=(rows + 1, width)).astype(np.float32) for rows, width in pairwise(sizes)]
    columns = random.integers(-127, 128, (5, 40), np.int8)
    values = columns.T.astype(float)
    for layer in layers:
        scores = values @ layer[:-1] + layer[-1]
        values = np.maximum(scores, 0)
    names = tuple("abcde")
    assert Network(names, tuple(layers)).scores(Evidence(names, columns)) == pytest.approx(scores[:, 0], rel=1e-3)


@given(WORDS)
def test_shared_lengths(words):
    others = np.roll(np.arange(len(words)), 1)
    expected = [shared_length(word, words[other]) for word, other in zip(words, others)]
    assert shared_lengths(Strings.of(words), others).tolist() == expected


AFFIXES = ["".join(letters) for size in (1, 2, 3) for letters in permutations("abc", size)]
RULES = st.dictionaries(st.sampled_from(AFFIXES), st.integers(0, 3), max_size=8)


def stripped(word, rules, shortest):
    ending = max((each for each in rules if word[1:].endswith(each)), key=len, default=None)
    left = len(word) - min(rules[ending], len(ending)) if ending else len(word)
    return word[:left] if left >= shortest else word


@given(WORDS, RULES, RULES, st.lists(st.text("abc1", max_size=9), max_size=20))
def test_table_and_rules_as_the_docs_describe_them(entries, prefixes, suffixes, words):
    def packed(rules):
        return Rules(Strings.of(rules), np.array([min(rules[each], len(each)) for each in rules], np.uint8))

    def stem(word):
        steps = [word]
        if "1" not in word:
            steps.append(stripped(word[::-1], {each[::-1]: size for each, size in prefixes.items()}, 2)[::-1])
            for _ in range(SUFFIX_ROUNDS):
                steps.append(stripped(steps[-1], suffixes, 2))
        return next((entries[entries.index(step) // 2] for step in steps if step in entries), steps[-1])

    stem_of, unused = np.arange(len(entries), dtype=np.int32) // 2, np.zeros(0)
    rules = packed(prefixes), packed(suffixes)
    stemmer = TableLexicon(Strings.of(entries), stem_of, unused, unused, unused, *rules, 2)
    assert stemmer.stems(words) == list(map(stem, words))
