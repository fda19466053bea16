import json

import pytest

from morphseg.evaluation.boundaries import exact_match
from morphseg.evaluation.roles import gold_tags, role_score, role_scores
from morphseg.readers.annotations import reading as annotations
from morphseg.text.spelling import Spelling
from support import DATA, cli, needs_data, toy_model


def parsed(*rows):
    return dict(annotations.parse(row, Spelling.of()) for row in rows)


def test_exact_match_takes_any_alternative():
    gold = {"abc": [["a", "bc"], ["ab", "c"]], "de": [["de"]], "fgh": [["f", "g", "h"]], "i": [["i"]]}
    assert exact_match(gold, {"abc": [["ab", "c"]], "de": [["d", "e"]], "fgh": [["f", "gh"]], "i": [["i"]]}) == 0.5


@pytest.mark.parametrize(
    ("row", "categories"),
    [
        ("reminders\tre:re_p mind:mind_N er:er_s s:+PL", "PRE STM SUF SUF"),
        ("co-ops\tco:co_p -:~ op:operate_V ~:ion_s s:+PL", "PRE ZZZ STM SUF"),
        ("photos\tphoto:photo_p ~:graph_s s:+PL", "STM SUF"),
        ("etuovikin\tetu:etu_PFX ovi:ovi_N kin:kin_CLI", "PRE STM SUF"),
        ("kotiinpäin\tkoti:koti_N in:+ILL päin:päin", "STM SUF STM"),
        ("gelmeyen\tgel:gel me:+NEG_ma yen:yan", "STM SUF SUF"),
        ("eu:n\teu\\::eu n:+GEN", "STM SUF"),
        ("ev\tev:ev", "STM"),
        ("watoto\twa:PL toto:child", ""),
        ("watoto\twa toto", ""),
    ],
)
def test_labels_imply_categories(row, categories):
    ((found,),) = parsed(row).values()
    assert " ".join(found.categories or ()) == categories


def test_scores_by_hand():
    gold = gold_tags(parsed("undo\tun/PRE do/STM", "a-bs\ta/STM -/ZZZ b/STM s/SUF, a-bs/STM", "cat\tcat"))
    assert list(gold) == ["undo", "a-bs"]
    # `und+o` has no letter right but the d. The other is its second alternative, however it is cut.
    assert role_score(gold, {"undo": bytes([2, 0, 0, 3]), "a-bs": bytes([2, 4, 2, 2])}) == (4 / 7, 1 / 2)


def test_gold_cuts_leave_out_the_mistakes_of_cutting():
    gold = parsed("talossa\ttalo/STM ssa/SUF", "autolle\tautolle/STM")
    assert role_scores(toy_model("baseline"), gold) == {"own-cuts": (11 / 14, 0.5), "gold-cuts": (1, 1)}
    assert list(role_scores(toy_model("linguistica"), gold)) == ["own-cuts"]


def test_evaluate_reports_roles_when_the_gold_has_them(model_path, tmp_path):
    path = tmp_path / "gold.txt"
    path.write_text("talossa\ttalo:talo_N ssa:+INE\nautolle\tautolle:autolle_ADV\n")
    report = json.loads(cli("evaluate", model_path, path, "--json").stdout)
    assert report["exact-match"] == report["roles"]["own-cuts"]["stems"] == 0.5
    assert "right stems" in cli("evaluate", model_path, path).stdout
    path.write_text("talossa\ttalo ssa\n")
    assert "roles" not in json.loads(cli("evaluate", model_path, path, "--json").stdout)


def test_ordinary_capitals_are_not_turkish_letters(tmp_path):
    path = tmp_path / "gold.txt"
    path.write_text("Okullar\tOkul:okul lar:+PL\nSULAR\tSU:su LAR:+PL\n")
    assert list(annotations.read(path, Spelling.of("tr"))) == ["okullar", "sular"]


def test_turkish_letters_are_restored(tmp_path):
    path = tmp_path / "gold.txt"
    path.write_text("kuSlarI\tkuS:kuS\u00a0lar:+PL I:+ACC\n", "utf-8")
    assert annotations.read(path) == {"kuşları": [(("kuş", "lar", "ı"), ("STM", "SUF", "SUF"), None)]}


@needs_data
@pytest.mark.parametrize(("language", "ending"), [("en", "eng"), ("fi", "fin"), ("tr", "tur")])
def test_the_challenges_files_have_the_converted_words_with_roles(language, ending):
    spelling = Spelling.of(language)
    native = annotations.read(DATA / f"native/morpho-challenge/goldstd_trainset.segmentation.{ending}", spelling)
    assert set(native) == set(annotations.read(DATA / "segmentation" / language / "train.txt", spelling))
    assert len(gold_tags(native)) >= 0.98 * len(native)
