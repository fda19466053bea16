import json
import random
import shutil
import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest

import morphseg
from ir_eval import load_collection
from ir_eval.bm25 import Index
from morphseg import Analyzer
from morphseg.text.spelling import Spelling
from morphseg_lucene import elasticsearch_query, export, files, solr_query
from support import SAMPLE, WRITING, cli, refused, toy_counts

JARS = [
    jar
    for part in ("core", "analyzers-common", "queryparser", "sandbox", "queries")
    for jar in Path("/usr/share/java").glob(f"lucene-{part}-8*.jar")
]
TEXTS = [
    *load_collection(SAMPLE).documents.values(),
    "TALOSSA ja Straße, ΟΔΟΣ: IŞIKlar İçin koulu\u00adssa ﬁlmi talo’ssa taloʼssa mind-reader",
    unicodedata.normalize("NFD", "METSÄSSÄ järvelle İçin"),
    "लड़कों लड़के लड़का",
    "Ankara'ya ANKARA’DA EU:ssa 5:ssä note:this vaa'an O'Brien it's talo'lle 3.14 3,14km 12:30 col·legi l'homme",
    "кни\u0301га КНИ\u0301ГА сім'я كِتَاب أحمد ﻛﺘﺎﺏ ٢٠٢٤ שָׁלוֹם צה״ל ΑΘΗΝΑ Αθήνα CO₂ ２０２４ হঠাত্\u200d",
    "1945년에 iPhone을 使用Python编程 ❤\ufe0ftalossa",
]


@pytest.fixture(scope="module")
def lucene(tmp_path_factory):
    if not JARS or not shutil.which("javac"):
        pytest.skip("needs a JDK and Debian's liblucene8-java")
    classes = tmp_path_factory.mktemp("classes")
    path = ":".join(map(str, [classes, *JARS]))
    subprocess.run(["javac", "-cp", path, "-d", classes, Path(__file__).with_name("Driver.java")], check=True)

    def run(folder, rows):
        text = "".join("\t".join(row) + "\n" for row in rows)
        done = subprocess.run(
            ["java", "-cp", path, "Driver", folder], input=text, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return [line.split() for line in done.stdout.splitlines()]

    return run


def solr_chain(path):
    for step in ElementTree.parse(path).find("analyzer"):
        name = step.attrib.pop("class").removeprefix("solr.").removesuffix("Factory").removesuffix("Filter")
        yield [
            step.tag,
            name.removesuffix("Char").removesuffix("Tokenizer"),
            *(cell for pair in step.items() for cell in pair),
        ]


def elasticsearch_chain(path):
    """The Lucene factories that Elasticsearch's documentation says these settings stand for."""
    analysis, folder = json.loads(path.read_text())["settings"]["analysis"], path.parent
    analyzer = analysis["analyzer"]["morphseg"]
    mappings = analysis["char_filter"][analyzer["char_filter"][0]]["mappings"]
    (folder / "mapping").write_text("".join('"{}" => "{}"\n'.format(*rule.split("=>")) for rule in mappings))
    yield ["charFilter", "mapping", "mapping", "mapping"]
    for name in analyzer["char_filter"][1:]:
        yield ["charFilter", "patternReplace", "pattern", analysis["char_filter"][name]["pattern"], "replacement", ""]
    tokenizer = analysis["tokenizer"][analyzer["tokenizer"]]
    yield ["tokenizer", tokenizer["type"], "pattern", tokenizer["pattern"], "group", str(tokenizer["group"])]
    for name in analyzer["filter"]:
        match {
            key: value.removeprefix("analysis/") for key, value in analysis["filter"].get(name, {"type": name}).items()
        }:
            case {"type": "stemmer_override", "rules_path": file}:
                (folder / "stems").write_text((folder / file).read_text().replace(" => ", "\t"))
                yield ["filter", "stemmerOverride", "dictionary", "stems"]
            case {"type": "synonym_graph", "synonyms_path": file}:  # it parses rules with the chain's tokenizer
                parser = ["tokenizerFactory", "org.apache.lucene.analysis.pattern.PatternTokenizerFactory"]
                options = ["tokenizerFactory.pattern", tokenizer["pattern"], "tokenizerFactory.group", "0"]
                yield ["filter", "synonymGraph", "synonyms", file, *parser, *options]
            case {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}:
                yield ["filter", "patternReplace", "pattern", pattern, "replacement", replacement]
            case {"type": "stop", "stopwords_path": file}:
                yield ["filter", "stop", "words", file]
            case {"type": kind}:
                yield ["filter", kind.replace("_", "")]


@pytest.mark.parametrize(("target", "chain"), [("solr", solr_chain), ("elasticsearch", elasticsearch_chain)])
@pytest.mark.parametrize(("scheme", "language"), [("stem", "fi"), ("morphs", "tr"), ("stem", None)])
def test_lucene_gives_the_analyzers_terms(lucene, target, chain, scheme, language, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "SOLR_FILE_SIZE", 5000)
    model = morphseg.train([*toy_counts(), *TEXTS[::2]], engine="baseline", language=language)
    analyzer = Analyzer(
        model, scheme, drop_affixes=1, stop_above=0.02, stoplist=["ja", "talo", "järvelle", "#x", "it's"]
    )
    *tables, configuration = export(analyzer, tmp_path, target, words=TEXTS)
    if target == "solr":
        assert len(tables) > 4 and max(path.stat().st_size for path in tables[1:]) <= 5000
    found = lucene(tmp_path, [*chain(configuration), *(["analyze", text] for text in [*TEXTS, "Tuntemattomassa"])])
    assert found == [*map(analyzer.terms, TEXTS), ["tuntemattomassa"]]


@pytest.mark.parametrize(("language", "own"), [(None, ""), ("fi", ""), ("fr", ""), ("quc", "':")])
def test_javas_pattern_finds_the_scanners_words(lucene, language, own, tmp_path):
    spelling, rng = Spelling.of(language, word_characters=own), random.Random(0)
    texts = ["".join(rng.choices(WRITING, k=12)) for _ in range(2000)]
    tokenizer = ["tokenizer", "pattern", "pattern", spelling.word_pattern(), "group", "0"]
    assert lucene(tmp_path, [tokenizer, *(["analyze", text] for text in texts)]) == list(map(spelling.split, texts))


def test_the_exact_route_scores_as_our_bm25(lucene, model, tmp_path):
    analyzer, field = Analyzer(model, "hybrid"), "my terms:1"
    # Lucene rounds the length of a document of over 40 terms.
    documents = {
        str(n): analyzer.terms(text) for n, text in enumerate(["talossa autolle", "talo", "koulusta OR", "autossa"])
    }
    queries = ['Talosta AND "auto" OR (koulu*) {!x}', "?!"]
    rows = [["index", field, " ".join(terms)] for terms in documents.values()]
    hits, none = lucene(tmp_path, rows + [["search", solr_query(analyzer, text, field)["query"]] for text in queries])
    numbers, scores = next(Index([documents]).search([analyzer.query(queries[0])]))
    assert {int(hit.split(":")[0]): float(hit.split(":")[1]) for hit in hits} == pytest.approx(
        dict(zip(numbers.tolist(), scores)), rel=1e-4
    )
    assert none == []


def test_elasticsearch_query(model):
    clause = {"term": {"body": {"value": "talo", "boost": 2.0}}}
    assert elasticsearch_query(Analyzer(model, "stem"), "talo talossa", "body") == {
        "query": {"bool": {"should": [clause]}}
    }
    assert elasticsearch_query(Analyzer(model), "?", "body") == {"query": {"match_none": {}}}


def test_command_line(model_path, tmp_path):
    assert cli("export", "opensearch", model_path, "-o", tmp_path / "out", "--name", "fi").exit_code == 0
    assert "talossa => talo\n" in (tmp_path / "out" / "fi-stems.txt").read_text()
    assert "query weights" in refused("export", "solr", model_path, "-o", tmp_path, "--terms", "hybrid")
    assert "cannot name" in refused("export", "solr", model_path, "-o", tmp_path, "--name", "../x")
