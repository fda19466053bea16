import json
import random
from statistics import fmean

import pytest

import morphseg
from morphseg.evaluation import stems
from morphseg.readers.lemmas import reading as lemmas
from morphseg.text.spelling import Spelling
from support import DATA, FIXTURES, cli, needs_data, toy_counts


@pytest.mark.parametrize("seed", range(10))
def test_b_cubed_against_brute_force(seed):
    rng = random.Random(seed)
    pairs = [(rng.choice("abcd"), rng.choice("uvwxyz")) for _ in range(rng.randint(1, 40))]
    precision = fmean(fmean(other == lemma for each, other in pairs if each == stem) for stem, lemma in pairs)
    recall = fmean(fmean(each == stem for each, other in pairs if other == lemma) for stem, lemma in pairs)
    gold, found = {str(at): lemma for at, (_, lemma) in enumerate(pairs)}, [stem for stem, _ in pairs]
    assert stems.b_cubed(gold, found) == pytest.approx((precision, recall, 2 / (1 / precision + 1 / recall)))
    assert sum(each.loss for each in stems.merges(gold, found)) == pytest.approx((1 - precision) * len(gold))
    assert sum(each.loss for each in stems.misses(gold, found)) == pytest.approx((1 - recall) * len(gold))


@needs_data
@pytest.mark.parametrize(("language", "none", "snowball"), [("ar", 0.733, 0.831), ("tr", 0.625, 0.775)])
def test_the_baselines_known_figures(language, none, snowball):
    gold = stems.scored_forms(lemmas.entries(DATA / "lemmas" / f"{language}.tsv.gz", Spelling.of(language)), language)
    scores = [stems.b_cubed(gold, found).f for found in stems.baseline_stems(gold, language).values()]
    assert scores == pytest.approx([none, snowball], abs=0.001)


def test_the_command(tmp_path):
    model, gold = tmp_path / "model", tmp_path / "gold"
    listed = {"talossa": "talo", "autossa": "talo", "talon": "muu"}
    morphseg.train(toy_counts(), engine="baseline", language="fi", lemmas=listed).save(model)
    gold.write_text("Talossa\ttalo\tNOUN\t1\ntalon\ttalo\tNOUN\t1\nautossa\tauto\tNOUN\t1\nja\tja\tCCONJ\t9\n")
    result = cli("evaluate", model, gold, "--json", "--compare", FIXTURES / "baseline.morphseg")
    report = json.loads(result.stdout)
    assert "3 of these 3 forms" in result.stderr and "other model was" not in result.stderr
    assert [score["f"] for score in report["b-cubed"].values()] == pytest.approx([2 / 3, 0.8, 1])
    assert report["merges"] == [{"stem": "talo", "lemmas": {"auto": ["autossa"], "talo": ["talossa"]}}]
    assert report["misses"] == [{"lemma": "talo", "stems": {"muu": ["talon"], "talo": ["talossa"]}}]
    assert 0 < report["comparison"]["p"] <= 1
    assert "auto (1), talo (1)" in cli("evaluate", model, gold).stdout
    assert "no stemming" in cli("evaluate", FIXTURES / "baseline.morphseg", gold).stdout
