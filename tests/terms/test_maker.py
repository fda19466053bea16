"""The kernel must give what `Recipe.weighted_terms` gives."""

import functools
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from morphseg.terms.maker import TermMaker, kernel_of
from support import WRITING, toy_counts, toy_gold

SPELLINGS = [
    {"language": "fi"},
    {"language": "tr"},
    {"language": "el", "keep_marks": True},
    {"word_characters": "':"},
]
OPTIONS = [
    {},
    {"stoplist": {"talo", "ß", "n", "autosta'n"}, "stop_above": 0.0069},
    {"overrides": {"talossa": "talossa", "a": "autolle", "ss": "kirja", "koulu": "x"}, "stoplist": {"autosta"}},
]
PIECES = [*WRITING, *["Talo", "auto", "KOULU", "kirja", "ssa", "lle", "sta", "ß" * 99, "a" * 199], *" " * 20]
TEXT = st.lists(st.one_of(st.sampled_from(PIECES), st.characters()), max_size=30).map("".join)


@functools.cache
def trained(**spelling):
    return morphseg.train(toy_counts(), engine="baseline", **spelling)


def by_python(recipe, text):
    return [term for pairs in recipe.weighted_terms(recipe.spelling.split(text)) for term, _ in pairs]


@pytest.mark.parametrize("scheme", ["stem", "parts"])
@pytest.mark.parametrize("spelling", SPELLINGS, ids=str)
@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: "+".join(options))
def test_the_kernel_gives_the_recipes_terms(scheme, spelling, options):
    analyzer = Analyzer(trained(**spelling), scheme, **options)
    recipe = maker_of(analyzer).recipe
    rng = random.Random(0)
    generated = "".join(rng.choices(PIECES, k=5000))
    compounds = [rng.choice(list(toy_gold())[::8]) + word for word in toy_gold()]
    for text in [generated, " ".join([*toy_gold(), *compounds, "a ß n talo:n Autosta'n a's talossa:kin"])]:
        assert analyzer.terms(text) == by_python(recipe, text)


@pytest.mark.parametrize("scheme", ["stem", "parts"])
@given(text=TEXT, spelling=st.sampled_from(SPELLINGS), options=st.sampled_from(OPTIONS), size=st.integers(0, 9))
def test_the_kernel_gives_the_recipes_terms_for_any_text_and_cache(scheme, text, spelling, options, size):
    analyzer = Analyzer(trained(**spelling), scheme, **options, cache_size=size)
    assert analyzer.terms_many([text, text]) == [by_python(maker_of(analyzer).recipe, text)] * 2


@pytest.mark.parametrize("scheme", ["stem", "parts"])
def test_only_unusual_words_reach_python(model, scheme):
    recipe, asked = maker_of(Analyzer(model, scheme, **OPTIONS[2])).recipe, []
    cache = recipe.spelling.word_cache(lambda words: asked.extend(words) or words, shortcut=kernel_of(recipe))
    cache.expand(["Talossa JÄRVELLÄ Straße 3,14 Ёлка λόγος 한국 EU:n ja\u0308a\u0308"])
    assert asked == ["Talossa", "ja\u0308a\u0308"]  # one is overridden, and one has separate accents


def test_a_recipe_with_another_scheme_is_not_given_to_the_kernel(model):
    recipe = replace(maker_of(Analyzer(model, "stem")).recipe, scheme=lambda words: [[(word, 1.0)] for word in words])
    assert TermMaker(recipe).terms("Talossa") == ["talossa"]


@pytest.mark.parametrize("scheme", ["stem", "parts", "hybrid"])
def test_words_share_the_strings_of_their_terms(model, scheme):
    first, second = Analyzer(model, scheme).terms_many(["talossa", "talosta"])
    assert set(map(id, first)) & set(map(id, second))


@pytest.mark.parametrize("scheme", ["stem", "parts"])
def test_threads_can_share_a_cache_that_keeps_filling_up(model, scheme):
    rng = random.Random(0)
    words = [*toy_gold(), "EU:n", "a\u0308", *map(chr, range(0x4E00, 0x5E00))]
    texts = [" ".join(rng.choices(words, k=200)) for _ in range(100)]
    analyzer, interval = Analyzer(model, scheme, cache_size=50), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(analyzer.terms, texts))
    finally:
        sys.setswitchinterval(interval)
    assert found == [by_python(maker_of(analyzer).recipe, text) for text in texts]
