import functools
import io
import json
import math
import random
import zipfile
from collections import Counter, defaultdict

import numpy as np
import pytest

import morphseg
from morphseg import InputError, Role
from morphseg.analysis import Analysis
from morphseg.counts import WordCounts
from morphseg.engines.allomorfessor import Allomorfessor, training
from morphseg.engines.allomorfessor.candidates import _transformations, match
from morphseg.engines.allomorfessor.parameters import INSIDE, Parameters
from morphseg.engines.allomorfessor.transformations import NOTHING, notation, transform
from morphseg.engines.base import TrainingData
from morphseg.model import core_of
from morphseg.roles.affixes import Affixes
from morphseg.roles.tidying import tidy
from morphseg.text.strings import Strings
from support import DATA, all_segmentations, cli, morph_texts, needs_data, prior_cost

# Here a transformation is a tuple of (letter, replacement), and an analysis a list of (transformation, morph).


def as_array(edits):
    rows = [[ord(letter), ord(new) if new else NOTHING] for letter, new in edits]
    return np.array(rows + [[NOTHING, NOTHING]] * (2 - len(rows)), np.int32)


def as_edits(array):
    return tuple((chr(letter), chr(new) if new >= 0 else "") for letter, new in array.tolist() if letter >= 0)


def applied(edits, base):
    """None if a letter is missing, is the base's first, or lies beyond more than two unchanged ones."""
    letters, at, skipped = list(base), len(base), 0
    for letter, new in edits:
        found = base.rfind(letter, 1, at)
        skipped, at = skipped + at - found - 1, found
        if found < 0 or skipped > 2:
            return None
        letters[at] = new
    return "".join(letters)


def detokenize(analysis):
    following = [edits for edits, _ in analysis[1:]] + [()]
    return "".join(applied(edits, morph) for (_, morph), edits in zip(analysis, following))


def units_of(parameters):
    morphs = list(parameters.morphs)
    pairs = [(as_edits(parameters.transformations[at]), morphs[morph]) for at, morph in parameters.pairs.tolist()]
    return [((), morph) for morph in morphs] + pairs


def cost_from_scratch(counts, alpha):
    """Of {(transformation, morph): count}, by equations 3.16 and 3.17."""
    morphs, followers = Counter(), defaultdict(list)
    for (edits, morph), count in counts.items():
        morphs[morph] += count
        if edits:
            followers[edits].append(morph)
    chances = {unit: count / morphs[unit[1]] * morphs[unit[1]] / morphs.total() for unit, count in counts.items()}
    likelihood = -sum(count * math.log(chances[unit]) for unit, count in counts.items())
    symbols, grammars = len(set("".join(morphs))) + 1, 1
    for edits, found in followers.items():
        grammars *= symbols ** (2 * len(edits) + 1) * len(morphs) * math.comb(len(morphs), len(found))
    for morph, shares in Counter(morph for found in followers.values() for morph in found).items():
        grammars *= math.comb(morphs[morph], shares)
    return prior_cost(morphs) + math.log(grammars) - math.log(math.factorial(len(followers))) + alpha * likelihood


@functools.cache
def made_up():
    """{word: (base, stem, suffix)}. Before a vowel, a stem's last k becomes g, and its last a falls."""
    rng, words = random.Random(1), {}
    for _ in range(300):
        base = "".join(rng.choice("bdhjlmnprstv") + rng.choice("aeiou") for _ in range(3))[:-1]
        base += rng.choice(["ok", "ik", "a", "ol", "ir"])
        changed = base[:-1] + "g" if base.endswith("k") else base.removesuffix("a")
        words[base] = (base, base, "")
        for suffix in rng.sample(["en", "um", "ost", "ler", "dan", "mis"], 4):
            stem = changed if suffix[0] in "eou" else base
            words[stem + suffix] = (base, stem, suffix)
    return words


def made_up_counts():
    return {word: 5 if suffix else 20 for word, (_, _, suffix) in made_up().items()}


@functools.cache
def made_up_model():
    return morphseg.train(made_up_counts(), engine="allomorfessor")


def engine_of(counts, bases, **settings):
    morphs = sorted({morph for _, morph in counts})
    transformations = sorted({edits for edits, _ in counts} | {()})
    pairs = [unit for unit in counts if unit[0]]
    parameters = Parameters(
        Strings.of(morphs),
        np.isin(morphs, bases),
        np.array([as_array(edits) for edits in transformations]),
        np.array([[transformations.index(edits), morphs.index(morph)] for edits, morph in pairs]),
        np.array([counts.get(((), morph), 0) for morph in morphs] + [counts[unit] for unit in pairs]),
    )
    return Allomorfessor(training.Settings(**settings), parameters, Affixes.none())


def brute_force(word, counts, bases):
    """(cost, surface morphs, bases) of every analysis. A morph that has a transformation is not transformed."""
    total = sum(counts.values())

    def readings(texts):
        if not texts:
            yield 0.0, ()
            return
        if ((), texts[0]) in counts:
            for cost, rest in readings(texts[1:]):
                yield cost + math.log(total / counts[(), texts[0]]), (None, *rest)
        for (edits, suffix), count in counts.items():
            for base in bases if edits and texts[1:2] == [suffix] else ():
                if applied(edits, base) == texts[0]:
                    for cost, rest in readings(texts[2:]):
                        yield cost + math.log(total**2 / counts[(), base] / count), (base, None, *rest)

    found = [(cost, texts, restored) for texts in all_segmentations(word) for cost, restored in readings(texts)]
    return sorted(found, key=lambda each: each[0])


@pytest.mark.parametrize(
    ("edits", "shown", "forms"),
    [
        ([("y", "i")], "(y|i)", {"pretty": "pretti", "yyyy": "yyyi", "yes": None, "happen": None}),
        ([("k", "")], "(-k)", {"kukka": "kuka", "kala": None}),
        ([("a", "ä")], "(a|ä)", {"haus": "häus", "gasse": None}),
        ([("n", ""), ("n", "s")], "(-n n|s)", {"nainen": "naise", "talon": None}),
    ],
)
def test_a_transformation_scans_from_the_end(edits, shown, forms):
    chosen, allomorphs = transform(Strings.of(forms), as_array(edits))
    assert dict(zip([list(forms)[at] for at in chosen], allomorphs)) == {k: v for k, v in forms.items() if v}
    assert notation(as_array(edits)) == shown


def test_transforming_equals_the_definition():
    rng = random.Random(0)
    bases = ["".join(rng.choices("abc", k=rng.randint(1, 7))) for _ in range(200)]
    for _ in range(40):
        edits = [(rng.choice("abc"), rng.choice(["", "a", "𝐀"])) for _ in range(rng.randint(1, 2))]
        chosen, allomorphs = transform(Strings.of(bases), as_array(edits))
        expected = {at: applied(edits, base) for at, base in enumerate(bases) if applied(edits, base)}
        assert dict(zip(chosen.tolist(), allomorphs)) == expected


def test_every_match_spells_its_word():
    rng, suffixes = random.Random(0), ["a", "bc", "𝐀"]
    words = sorted({"".join(rng.choices("abc𝐀", k=rng.randint(1, 7))) for _ in range(600)})
    found = match(Strings.of(words), Strings.of(suffixes))
    edits = list(map(as_edits, _transformations(found.change)[1:]))
    assert {len(each) for each in edits} == {0, 1, 2}
    for word, base, each, suffix in zip(found.word, found.base, edits, found.suffix):
        assert detokenize([((), words[base]), (each, suffixes[suffix])]) == words[word]


@pytest.mark.parametrize("settings", [{}, {"dampening": "tokens", "alpha": 0.2}])
def test_the_trained_analyses_spell_the_corpus_and_cost_what_the_model_says(settings):
    counts, settings = made_up_counts(), training.Settings(**settings)
    search = training.start(TrainingData(WordCounts.of(counts)), settings)
    costs = []
    for step in [lambda: None, search.adopt_transformations, search.resegment]:
        step()
        units, analyses, used = units_of(search.parameters), defaultdict(list), Counter()
        for word, unit in zip(*search.tokens()):
            analyses[search.words[word]].append(units[unit])
            used[units[unit]] += counts[search.words[word]] if settings.dampening == "tokens" else 1
        assert {word: detokenize(analysis) for word, analysis in analyses.items()} == {word: word for word in counts}
        costs.append(cost_from_scratch(used, settings.alpha))
        assert search.parameters.cost(settings.alpha) == pytest.approx(costs[-1], abs=1e-6)
        assert search.parameters.in_use().cost(settings.alpha) == pytest.approx(costs[-1], abs=1e-6)
    assert any(edits for edits, _ in used) and costs[-1] < costs[0]


@pytest.mark.parametrize("seed", range(4))
def test_decoding_equals_brute_force(seed):
    rng = random.Random(seed)
    bases = sorted({"".join(rng.choices("ab", k=rng.randint(2, 4))) for _ in range(6)})
    counts = {((), morph): rng.randint(1, 999) for morph in ["a", "b", *bases]}
    for edits in [(("a", "b"),), (("b", ""),), (("a", ""), ("b", "a"))]:
        counts |= {(edits, suffix): rng.randint(999, 9999) for suffix in rng.sample(["a", "b", "ab", "bbaba"], 3)}
    engine, restored = engine_of(counts, bases), 0
    for word in ["".join(rng.choices("ab", k=rng.randint(1, 8))) for _ in range(30)]:
        expected, least = brute_force(word, counts, bases), {}
        for cost, texts, _ in expected:
            least.setdefault(tuple(texts), cost)
        units = engine.units(Strings.of([word]))
        assert engine.parameters.costs[units[units != INSIDE]].sum() == pytest.approx(expected[0][0])
        assert engine.paths(word, 1)[1] == pytest.approx([expected[0][0]])
        found = engine.alternatives(word, 2**7 * 30)
        assert [cost for _, cost in found] == pytest.approx(list(least.values()))
        for analysis, cost in found:
            texts, its_bases = morph_texts(analysis), tuple(morph.base for morph in analysis.morphs)
            assert (pytest.approx(cost), texts, its_bases) in expected
        restored += any(morph.base for morph in found[0][0].morphs)
    assert restored >= 5


def test_a_forced_cut_has_the_cost_of_its_own_path():
    counts = {((), "aba"): 50, ((), "a"): 2, ((), "b"): 3, ((("a", ""),), "b"): 45}
    free, forced = engine_of(counts, ["aba"]), engine_of(counts, ["aba"], force_split="b")
    assert [morph.base for morph in free.analyze(["abb"])[0].morphs] == ["aba", None]
    (first, cost), (second, lower) = forced.alternatives("abb", 2)
    assert (morph_texts(first), cost) == (["a", "b", "b"], pytest.approx(-math.log(0.02 * 0.03 * 0.03)))
    assert (second, lower) == (free.analyze(["abb"])[0], pytest.approx(-math.log(0.5 * 0.45)))


@pytest.mark.parametrize("word", ["xa12", "13a1b"])
def test_a_morph_that_tidying_joins_to_another_has_no_base(word):
    counts = {((), "xa1y"): 5, ((), "3a1y"): 5, ((), "1"): 5, ((("y", ""),), "2"): 5, ((("y", ""),), "b"): 5}
    engine = engine_of(counts, ["xa1y", "3a1y"])
    assert engine.explain(word)[-1].startswith("(-y) ")
    packed = Strings.of([word])
    untouched = Analysis(word, tidy(packed, engine.tag(packed)).tobytes())
    assert engine.analyze([word]) == [untouched] == [analysis for analysis, _ in engine.alternatives(word, 3)]


def test_it_learns_the_stem_changes_of_a_made_up_language():
    model = made_up_model()
    parameters = core_of(model).engine.parameters
    assert {notation(each) for each in parameters.transformations[1:]} == {"(k|g)", "(-a)"}
    right = 0
    for found, (base, stem, suffix) in zip(model.segment_many(made_up()), made_up().values()):
        expected = [(stem, Role.STEM, base if base != stem else None), (suffix, Role.SUFFIX, None)]
        right += list(found.morphs) == expected[: 1 + bool(suffix)] and found.stem == base
    assert right > 0.97 * len(made_up())


def test_unseen_words_are_restored_also_after_saving():
    model = morphseg.Model.from_bytes(made_up_model().to_bytes())
    bases = [base for base in made_up() if base.endswith("k") and base[:-1] + "gum" not in made_up()]
    assert len(bases) > 20
    assert [found.stem for found in model.segment_many(base[:-1].title() + "gum" for base in bases)] == bases
    first, second = bases[:2]
    found = model.segment(f"{first[:-1]}gum-{second[:-1]}gumler")
    assert [morph.base for morph in found.morphs] == [first, None, None, second, None, None]


def test_json_lines_give_the_bases(tmp_path):
    made_up_model().save(tmp_path / "model")
    word, (base, _, _) = next(entry for entry in made_up().items() if entry[1][1].endswith("g"))
    lines = cli("segment", tmp_path / "model", "--words", "--format", "jsonl", input=f"{word}\n{base}\n").stdout
    assert [json.loads(line).get("bases") for line in lines.splitlines()] == [[base, None], None]


def test_facts_and_explanations():
    engine = core_of(made_up_model()).engine
    counts = dict(zip(units_of(engine.parameters), engine.parameters.counts.tolist()))
    cost = cost_from_scratch({unit: count for unit, count in counts.items() if count}, engine.settings.alpha)
    assert engine.facts() == {
        "morphs": len(engine.parameters.morphs),
        "transformations": 2,
        "cost": pytest.approx(cost),
    }
    base = next(word for word in made_up() if word.endswith("k"))
    lines = engine.explain(base[:-1] + "genжж")
    assert [line.split(":")[0] for line in lines] == [base, "(k|g) en", "жж"]
    assert f"used {counts[(('k', 'g'),), 'en']} times" in lines[1] and lines[2].endswith("unseen")


def test_only_the_commonest_words_are_learned_from():
    counts = made_up_counts()
    more = morphseg.train(counts | {"жжжж": 1}, engine="allomorfessor", max_words=len(counts))
    assert core_of(more).engine.facts() == core_of(made_up_model()).engine.facts()


def test_words_beyond_those_that_suggest_candidates_are_trained_on_too(monkeypatch):
    monkeypatch.setattr(training, "COMMON_WORDS", 1000)
    engine = core_of(morphseg.train(made_up_counts(), engine="allomorfessor")).engine
    assert engine.parameters.counts.sum() >= 1.7 * len(made_up())
    assert engine.facts()["transformations"] == 2


def test_a_damaged_array_is_refused_or_safe_to_use():
    with zipfile.ZipFile(io.BytesIO(made_up_model().to_bytes())) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    words, outcomes = list(made_up())[:40], Counter()
    for name in [name for name in members if "parameters" in name]:
        array = np.load(io.BytesIO(members[name]))
        changed = [array[::-1], array[:-1], array[:0]]
        for value in [0, 1, -1, 0xD800, 2**62]:
            for place in [-1, slice(4, None)]:
                changed.append(array.copy())
                changed[-1].reshape(-1)[place] = np.array(value).astype(array.dtype)
        for each in changed:
            np.save(data := io.BytesIO(), each.copy())
            with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
                for entry in (members | {name: data.getvalue()}).items():
                    archive.writestr(*entry)
            try:
                model = morphseg.Model.from_bytes(file.getvalue())
            except InputError:
                outcomes["refused"] += 1
                continue
            outcomes["used"] += 1
            assert ["".join(morph_texts(found)) for found in model.segment_many(words)] == words
            engine = core_of(model).engine
            assert model.nbest(words[1]) and engine.explain(words[1]) and math.isfinite(engine.facts()["cost"])
    assert min(outcomes["refused"], outcomes["used"]) > 10


def test_a_short_list_on_which_baseline_stalls_is_still_segmented():
    rng = random.Random(0)
    stems = sorted({"".join(rng.choices("bdfghjklmnprstvwxz", k=4)) for _ in range(200)})
    counts = {stem + ending: 1 for stem in stems for ending in ["", "oa", "ea", "iyoa", "uea"]}
    stalled = morphseg.train(counts, engine="baseline", alpha=1.5)
    assert morph_texts(stalled.segment(stems[0] + "oa")) == [stems[0] + "oa"]
    model = morphseg.train(counts, engine="allomorfessor", alpha=1.5)
    assert morph_texts(model.segment(stems[0] + "oa")) == [stems[0], "oa"]


@needs_data
def test_english_stems_are_restored():
    model = morphseg.train(DATA / "segmentation" / "en" / "words-50k.txt.gz", engine="allomorfessor", language="en")
    assert model.segment("Prettier").morphs == (("Pretti", Role.STEM, "pretty"), ("er", Role.SUFFIX, None))
    stems = {"prettier": "pretty", "studies": "study", "including": "include", "car": "car", "walking": "walk"}
    assert {word: model.segment(word).stem for word in stems} == stems
