import hashlib
import random
import shutil
import unicodedata
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import regex

import morphseg
from ir_eval import load_collection
from ir_eval.index.bm25 import Index
from lucene_driver import JARS, Lucene, elasticsearch_chain, elasticsearch_similarity, solr_chain
from made_up_dictionary import UNSEEN, dictionary_model
from morphseg import Analyzer
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.table import Reason
from morphseg.model import core_of
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Strings
from morphseg_lucene import elasticsearch_query, export, patterns, solr, solr_query, tables
from morphseg_lucene.patterns import FOUND
from morphseg_lucene.words import LONGEST_TOKEN
from support import FIXTURES, SAMPLE, WRITING, cli, refused, toy_counts

CHAINS = {"solr": solr_chain, "elasticsearch": elasticsearch_chain}
TEXTS = [
    *load_collection(SAMPLE).documents.values(),
    "TALOSSA ja Straße, ΟΔΟΣ: IŞIKlar İçin koulu\u00adssa ﬁlmi talo’ssa taloʼssa mind-reader",
    unicodedata.normalize("NFD", "METSÄSSÄ järvelle İçin"),
    "लड़कों लड़के लड़का",
    "Ankara'ya ANKARA’DA EU:ssa 5:ssä note:this vaa'an O'Brien it's talo'lle 3.14 3,14km 12:30 col·legi l'homme",
    "кни\u0301га КНИ\u0301ГА сім'я كِتَاب أحمد ﻛﺘﺎﺏ ٢٠٢٤ שָׁלוֹם צה״ל ΑΘΗΝΑ Αθήνα CO₂ ２０２４ হঠাত্\u200d",
    "1945년에 iPhone을 使用Python编程 ❤\ufe0ftalossa",
]

# The first and last code point of each script, in one or more blocks
SCRIPTS = {
    "Latin": "azAZ\u00c0\u024f\u1e00\u1eff",
    "Greek": "\u0386\u03ce\u1f00\u1ffc",
    "Cyrillic": "\u0400\u04ff",
    "Armenian": "\u0531\u0587",
    "Hebrew": "\u0591\u05f4\ufb1d\ufb4f",
    "Arabic": "\u0610\u0670\u0621\u0655\u06a9\u06d5\ufe80\ufefc",
    "Syriac": "\u0710\u074a",
    "Devanagari": "\u0900\u097f",
    "Bengali": "\u0981\u09ef",
    "Gurmukhi": "\u0a01\u0a75",
    "Tamil": "\u0b82\u0bef",
    "Telugu": "\u0c00\u0c03\u0c05\u0c39\u0c3e\u0c56",
    "Kannada": "\u0c82\u0cd6",
    "Malayalam": "\u0d02\u0d7f",
    "Sinhala": "\u0d82\u0ddf",
    "Thai and Lao": "\u0e01\u0e59\u0e81\u0ecd",
    "Tibetan": "\u0f40\u0fbc",
    "Myanmar and Khmer": "\u1000\u1049\u1780\u17d3",
    "Georgian": "\u10d0\u10f0\u1c90\u1cb0",
    "Ethiopic": "\u1200\u135a",
    "Cherokee": "\u13a0\u13f5\uab70\uabbf",
    "Hangul": "\uac00\ud7a3\u3131\u3163",
    "Japanese": "\u3041\u30ff\u4e00\u4eff\uff66\uff9d\U00020000\U000200ff",
    "Deseret and Adlam": "\U00010400\U0001044f\U0001e900\U0001e943",
}
KNOWN_TO_DIFFER = regex.compile(r"\p{M}{5}|\u00ad\p{M}")  # docs/lucene.md lists them
FAULTS = [
    "❤\ufe0ftalossa 1\ufe0f\u20e3 葛\U000e0100城 ≠talo =\u0338talo 3.\u200f14",
    unicodedata.normalize("NFD", "কোনো বৌ கொண்டு போனார் Việt người ở 한국어를 ᾄδω ｶﾞｲﾄﾞ"),
    "Vie\u0302\u0323t Vi\u00ea\u0323t Vi\u1eb9\u0302t a\u0327\u0301",
    "مُحَم\u0651\u064eد مُحَم\u064e\u0651د سو\u064f\u0654ال سو\u0654\u064fال ش\u05c1\u05b8",
]


@pytest.fixture(scope="module")
def lucene(tmp_path_factory):
    if not JARS or not shutil.which("javac"):
        pytest.skip("needs a JDK and Debian's liblucene8-java")
    return Lucene(tmp_path_factory.mktemp("classes"), "-XX:TieredStopAtLevel=1")


@pytest.fixture(scope="module")
def german():
    return morphseg.train("wordfreq:de:30000", engine="parama")


def asking(command, texts):
    return [[command, text] for text in texts]


def exported(analyzer, folder, target="solr", **options):
    return list(CHAINS[target](export(analyzer, folder, target, **options)[-1]))


def assert_same_terms(lucene, folder, chain, analyzer, texts):
    """Indexing checks positions and offsets, which a bad chain breaks."""
    found = lucene(folder, [*chain, *asking("terms", texts), *asking("add", texts)])
    assert len(found) == len(texts)
    assert [(text, terms) for text, terms in zip(texts, found) if terms != analyzer.terms(text)] == []


def unseen_words(model, count):
    """Known words with other beginnings and endings."""
    rng, known = random.Random(0), list(core_of(model).vocabulary.words)
    return [
        rng.choice(["", "", rng.choice(known)[:2], "ge"]) + rng.choice(known) + rng.choice(known)[-rng.randint(1, 6) :]
        for _ in range(count)
    ]


def with_a_rare_form():
    core = core_of(dictionary_model())
    reasons = core.lexicon.reasons.copy()
    reasons[list(core.lexicon.entries).index("tampereella")] = Reason.RARE
    return morphseg.Model(replace(core, make_lexicon=lambda: replace(core.lexicon, reasons=reasons)))


@pytest.mark.parametrize(("target", "scheme"), [("solr", "stem"), ("elasticsearch", "parts")])
@pytest.mark.parametrize("has_room", [True, False])
def test_a_guessers_terms_are_exported_for_the_listed_words(lucene, target, scheme, has_room, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ENTRIES", tables.MOST_ENTRIES if has_room else 0)
    core = core_of(dictionary_model())
    (tmp_path / "overrides").write_text("auto\tkulkuneuvo\n")
    analyzer = Analyzer(with_a_rare_form(), scheme, overrides=tmp_path / "overrides")
    unlisted, *listed = UNSEEN
    chain = exported(analyzer, tmp_path, target, words=listed)
    texts = [" ".join(core.vocabulary.words), *listed, "Straßessa e-talossa talo'ssa 12ssa"]
    assert_same_terms(lucene, tmp_path, chain, analyzer, texts + [" ".join(core.lexicon.entries)] * has_room)
    assert analyzer.terms(unlisted)[0] != unlisted == lucene(tmp_path, [*chain, *asking("terms", [unlisted])])[0][0]
    written = "".join(path.read_text("utf-8") for path in tmp_path.glob("*.txt"))
    assert "e-talo" in core.lexicon.entries and "e-talo" not in written
    assert "kirjatalossa" not in core.lexicon.entries and "kirjatalossa" in written  # a word of `kirjatalossa-auto`
    assert ("tampereella" in written) == has_room


@pytest.mark.parametrize("has_room", [True, False])
def test_the_export_says_what_it_cannot_carry(has_room, model, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(tables, "MOST_ENTRIES", tables.MOST_ENTRIES if has_room else 0)
    export(Analyzer(model, "stem"), tmp_path, "solr")
    assert not caplog.text
    export(Analyzer(with_a_rare_form(), "stem"), tmp_path, "solr")
    assert "stays as it is" in caplog.text and ("1 rare form" in caplog.text) != has_room


def generated_text(rng):
    """Words of each script as they come, composed, decomposed and in capitals."""
    for edges in SCRIPTS.values():
        blocks = [list(map(chr, range(ord(first), ord(last) + 1))) for first, last in zip(edges[::2], edges[1::2])]
        blocks = [[each for each in block if unicodedata.category(each) != "Cn"] for block in blocks]
        for _ in range(30):
            words = ["".join(rng.choice(rng.choice(blocks)) for _ in range(rng.randint(1, 6))) for _ in range(4)]
            text = "".join(word + rng.choice([" ", " ", ", ", "-", "’", "1", "\u00ad"]) for word in words)
            decomposed = unicodedata.normalize("NFD", text)
            if not KNOWN_TO_DIFFER.search(decomposed):
                yield from (text, text.upper(), unicodedata.normalize("NFC", text), decomposed)


@pytest.mark.parametrize(
    ("target", "scheme", "language"),
    [
        ("solr", "stem", None),
        ("solr", "morphs", "tr"),
        ("solr", "parts", "fi"),
        ("elasticsearch", "stem", "fi"),
        ("elasticsearch", "morphs", "hi"),
        ("elasticsearch", "parts", "tr"),
    ],
)
def test_lucene_gives_the_analyzers_terms(lucene, target, scheme, language, tmp_path, monkeypatch):
    monkeypatch.setattr(solr, "FILE_SIZE", 20_000)
    hindi = [stem + ending for stem in ["किताब", "बात", "रात", "आदत", "दुकान", "सड़क"] for ending in ["", "ों", "ें"]]
    model = morphseg.train([*toy_counts(), *TEXTS[::2], *hindi], engine="baseline", language=language)
    overrides = {"koti": "talossa", "kirja": "book", "1,000": "1000", "cpp": "c++", "eq": "#a=>b", "x": "zuzuzussa"}
    overrides |= {"autossa": "autossa", "koulu": "talo auto", "zumpalle": "zumpa"}
    stoplist = ["ja", "järvelle", "#x", "it's", "ankara"]
    analyzer = Analyzer(model, scheme, drop_affixes=1, stop_above=0.02, stoplist=stoplist, overrides=overrides)
    texts = [
        *TEXTS,
        *hindi,
        *overrides,
        "kirjassa kirjaksissa talo zuzuzusta zuzuzussa",
        "autossakin koulusta zumpassa",
        *unseen_words(model, 300),
    ]
    chain = exported(analyzer, tmp_path, target, words=None if scheme == "stem" else texts)
    if target == "solr":
        assert (tmp_path / f"morphseg-{'morphs' if scheme == 'morphs' else 'stems'}-2.txt").exists()
        assert max(path.stat().st_size for path in tmp_path.glob("*.txt")) <= 20_000
    assert_same_terms(lucene, tmp_path, chain, analyzer, texts)


@pytest.mark.parametrize(
    ("target", "options"),
    [
        ("solr", {"language": "ru"}),
        ("elasticsearch", {"language": "tr", "keep_marks": True, "word_characters": "#,'"}),
    ],
)
def test_all_scripts_are_split_and_folded_alike(lucene, target, options, tmp_path):
    texts = [*generated_text(random.Random(0)), *FAULTS, "#talo #talossa, talo,ssa"]
    model = morphseg.train([*toy_counts(), *texts[::9], texts[-1]], engine="parama", **options)
    analyzer = Analyzer(model, "stem")
    assert_same_terms(lucene, tmp_path, exported(analyzer, tmp_path, target), analyzer, texts)


def test_unseen_words_get_the_rules(lucene, german, tmp_path):
    analyzer, words = Analyzer(german, "stem"), unseen_words(german, 3000)
    assert sum(analyzer.terms(word) != [word] for word in words) > 500
    long = ["ab" * size + "ungen" for size in (97, 98)]
    assert_same_terms(lucene, tmp_path, exported(analyzer, tmp_path), analyzer, [*words, *long, "b2ungen"])


def test_the_patterns_strip_what_the_kernel_does(lucene, tmp_path):
    rng, letters = random.Random(0), "a'\U00010428"
    words = ["".join(each) for size in range(1, 7) for each in product(letters, repeat=size)]
    packed, rows, expected = Strings.of(words), [], []
    for at_end, shortest in product([False, True], [1, 2, 3]):
        strips = {affix: rng.randint(0, len(affix)) for affix in rng.sample(words[:120], 40) + words[:2]}
        rules = Rules(Strings.of(strips), np.array(list(strips.values()), np.uint8))
        sizes = rules.applied(shortest, at_end).strip_sizes(packed.codes, packed.starts, packed.ends)
        expected.append([word[: len(word) - size] if at_end else word[size:] for word, size in zip(words, sizes)])
        pattern = (patterns.suffix_pattern if at_end else patterns.prefix_pattern)(strips, shortest)
        step = ["filter", "patternReplace", "pattern", pattern, "replacement", "$1" if at_end else ""]
        rows += [["tokenizer", "whitespace"], step, ["build"], ["terms", " ".join(words)]]
    assert lucene(tmp_path, rows) == expected


def test_long_tokens_and_texts_are_indexed(lucene, model, tmp_path):
    runs = ["a" * 36_000, "\U00010428" * 36_000, "한" * 36_000, "1." * 18_000 + "1", "x" + "\u0301" * 36_000]
    texts = [*(f"{run} talossa" for run in runs), "talossa " * 20_000]
    analyzer = Analyzer(model, "stem")
    found = lucene(tmp_path, [*exported(analyzer, tmp_path), *asking("terms", texts), *asking("add", texts)])
    assert found == [*([run[:LONGEST_TOKEN], "talo"] for run in runs), ["talo"] * 20_000]


def test_an_unlisted_compound_gets_its_stem_and_no_members(lucene, german, tmp_path):
    analyzer, words = Analyzer(german, "parts"), ["Kartoffelmaschinen", "Fahrradmaschinen"]
    listed, unlisted = lucene(tmp_path, [*exported(analyzer, tmp_path, words=words[:1]), *asking("terms", words)])
    stem, *members = analyzer.terms(words[1])
    assert listed == analyzer.terms(words[0]) and "maschine" in listed and "maschine" in members
    assert unlisted == [stem, f"{stem}_"]


def test_parts_share_their_words_place_and_add_up_in_queries(lucene, german, tmp_path):
    analyzer = Analyzer(german, "parts", stoplist=["die"])
    settings = export(analyzer, tmp_path, "elasticsearch")[-1]
    documents = ["Häuser brennen", "Krankenhäuser brennen", "Autos brennen"]
    rows = [*elasticsearch_chain(settings), ["tokens", "😀Die Krankenha\u0308user, STRAẞE"], *asking("add", documents)]
    rows += [*elasticsearch_chain(settings, "morphseg_search"), *asking("match", ["Haus", "Krankenhaus"])]
    rows += [*elasticsearch_chain(settings, "morphseg_phrase"), ["phrase", "Krankenhaus brennen"]]
    tokens, *rankings = lucene(tmp_path, [elasticsearch_similarity(settings), *rows])
    assert tokens[:4] == ["krankenhaus/1/6/20", "krank/1/6/20", "haus/1/6/20", "strasse/2/22/28"]
    assert [[int(hit.split(":")[0]) for hit in hits] for hits in rankings] == [[0, 1], [1, 0], [1]]
    index = Index([dict(zip("012", map(analyzer.terms, documents)))])
    scores = next(index.search([analyzer.query("Krankenhaus")])).scores
    assert [float(hit.split(":")[1]) for hit in rankings[1]] == pytest.approx(scores, rel=1e-4)


def test_solr_is_told_to_add_up_parts(model, tmp_path):
    field_type = export(Analyzer(model, "parts"), tmp_path, "solr")[-1].read_text("utf-8")
    assert 'synonymQueryStyle="as_distinct_terms"' in field_type and '"discountOverlaps">false<' in field_type


@pytest.mark.parametrize(
    ("target", "scheme", "digest"),
    [
        ("solr", "stem", "a4afe86d2aa3"),
        ("solr", "morphs", "108f78de98bd"),
        ("elasticsearch", "stem", "525b1a7f36e3"),
        ("elasticsearch", "morphs", "dce218d1aa86"),
    ],
)
def test_format_1_is_exported_as_release_1_did(target, scheme, digest, tmp_path):
    analyzer = Analyzer(FIXTURES / "baseline.morphseg", scheme, stoplist=["ja"], stop_above=0.02)
    paths = export(analyzer, tmp_path, target, words=["Tuntemattomassa"])
    content = b"".join(path.name.encode() + path.read_bytes() for path in paths)
    assert hashlib.sha256(content).hexdigest()[:12] == digest


@pytest.mark.parametrize(("language", "own"), [(None, ""), ("fi", ""), ("fr", ""), ("quc", "':")])
def test_javas_pattern_finds_the_scanners_words(lucene, language, own, tmp_path):
    spelling, rng = Spelling.of(language, word_characters=own), random.Random(0)
    texts = ["".join(rng.choices(WRITING, k=12)) for _ in range(2000)]
    tokenizer = ["tokenizer", "pattern", "pattern", spelling.word_pattern(), "group", "0"]
    assert lucene(tmp_path, [tokenizer, ["build"], *asking("terms", texts)]) == list(map(spelling.split, texts))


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
    assert f"talossa => {FOUND}talo\n" in (tmp_path / "out" / "fi-stems.txt").read_text("utf-8")
    assert "query weights" in refused("export", "solr", model_path, "-o", tmp_path, "--terms", "hybrid")
    assert "cannot name" in refused("export", "solr", model_path, "-o", tmp_path, "--name", "../x")
