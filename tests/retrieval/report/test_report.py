import html
import re

from ir_eval import Collection, System, compare
from support import SAMPLE, cli


def text_of(path):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8"))).split())


def test_the_report_names_the_engine_and_shows_every_systems_terms(tmp_path):
    collection = Collection("c", {"d": "Kouluissa opitaan"}, {"q": "koulusta"}, {"q": {"d": 1}})
    systems = ["words", "prefix5", "snowball", System("morphs", engine="parama", settings={"iterations": 1})]
    compare(collection, systems, language="fi", k1=0.9, seed=7).save(tmp_path)
    text = text_of(tmp_path / "report.html")
    for fact in ["Engine: parama", "iterations=1", "k1 = 0.9", "seed 7", "language fi", "ir-measures"]:
        assert fact in text
    first = text.split("prefix5 against words")[1].split("snowball against words")[0]
    assert "words 0.000 none koulusta prefix5 1.000 1 koulu Kouluissa snowball 1.000 1 koulu Kouluissa" in first
    assert "1 document and 1 query," in text and "rises for 1 query" in text
    assert "c, 1 query." in (tmp_path / "results.tex").read_text()


def test_settings_stay_text(model, tmp_path):
    (tmp_path / "<i>.txt").write_text("ja\n")
    systems = [
        System("stem", model=model, stoplist=["<script>"], overrides={"talo": "<img>"}),
        System("words", stoplist=tmp_path / "<i>.txt"),
    ]
    compare(SAMPLE, systems, annotation_columns="<u>,2").save(tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    for tag in ["<script>", "<img>", "<i>", "<u>"]:
        assert tag not in page and html.escape(tag) in page


def test_a_tiny_p_is_a_bound_and_the_command_points_to_the_report(tmp_path):
    arguments = ["ir", SAMPLE, "--system", "words", "--system", "4grams"]
    assert "add -o DIR" in cli(*arguments).stderr
    result = cli(*arguments, "-o", tmp_path)
    assert str(tmp_path / "report.html") in result.stderr
    assert "< 0.0001" in result.stdout and "< 0.0001" in text_of(tmp_path / "report.html")
