import functools
import gzip
import random
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg import Analyzer
from morphseg.counts import WordCounts
from morphseg.engines import ENGINES
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from morphseg.training import lexicon
from morphseg.training.lexicon import TrainingWords, learn
from support import DATA, FIXTURES, needs_data, toy_counts, toy_gold, toy_model


def stems(model, text):
    return Analyzer(model, "stem").terms(text)


def taught(counts, lemmas=None, language=None):
    return learn(TrainingWords(WordCounts.of(counts), Spelling.of(language), lemmas=lemmas or {}))


@functools.cache
def real(language):
    spelling = Spelling.of(language)
    stemmer = learn(TrainingWords(Reader(spelling).read(f"wordfreq:{language}:100000"), spelling))
    return lambda text: stemmer.stems(spelling.fold_many(text.split()))


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engines_model_finds_the_toy_languages_base_forms(engine):
    assert stems(toy_model(engine), " ".join(toy_gold())) == [morphs[0] for morphs in toy_gold().values()]


def test_unseen_forms_meet_a_known_family_and_each_other(model):
    assert stems(model, "talostakin bövöhyssa bövöhyllekin bövöhystakin") == ["talo"] + ["bövöhy"] * 3


def test_words_past_the_paired_ones_follow_the_rules_and_keep_a_readable_stem(monkeypatch):
    monkeypatch.setattr(lexicon, "MAX_PAIRED", len(toy_counts()))
    stemmer = taught({**toy_counts(), "talostakin": 1, "bövöhyssakin": 1, "bövöhyssa": 1})
    assert stemmer.stems(["talostakin", "bövöhyssakin", "bövöhysta"]) == ["talo", "bövöhyssa", "bövöhyssa"]


def test_numbers_and_codes_stay_whole():
    assert taught({**toy_counts(), "b52": 9, "b52ssa": 5}).stems(["b52ssa", "a380ssa"]) == ["b52ssa", "a380ssa"]


def test_a_ten_word_corpus():
    model = morphseg.train(["talo talossa talosta auto autossa autosta koulu koulussa koulusta kirja"])
    assert stems(model, "talossa autosta kirjassa") == ["talo", "auto", "kirja"]


@given(st.dictionaries(st.text("abä1'한국", min_size=1, max_size=6), st.integers(1, 10**9), min_size=1, max_size=40))
def test_any_vocabulary_gives_each_word_a_stem_that_is_its_own_stem(counts):
    words = [Spelling.of("de").host(word) for word in counts]
    stemmer = taught(counts, language="de")
    found = stemmer.stems(words)
    assert set(found) <= set(words) and stemmer.stems(found) == found


@pytest.mark.slow
def test_prefixes_come_off_unseen_words_where_the_language_uses_them():
    assert real("ar")("والبلوكتشين البلوكتشين") == real("ar")("بلوكتشين") * 2


@pytest.mark.slow
def test_the_families_of_everyday_words():
    lines = [line.split("\t") for line in Path(__file__).with_name("families.tsv").read_text("utf-8").splitlines()[1:]]
    users = defaultdict(list)
    for language, forms in lines:
        for stem in set(real(language)(forms)):
            users[language, stem].append(forms)
    parted = {forms for language, forms in lines if len(set(real(language)(forms))) > 1}
    merged = {forms for group in users.values() if len(group) > 1 for forms in group}
    assert len(parted | merged) <= 3


def test_stems_are_base_forms():
    assert real("fi")("talossa kaupungin tietokoneen") == ["talo", "kaupunki", "tietokone"]
    assert real("en")("cars cities") == ["car", "city"]


def test_an_umlaut_may_be_spelled_out():
    assert real("de")("Mueller Haeuser Kindergaerten") == real("de")("Müller Häuser Kindergärten")
    assert real("de")("Feuer Poet") == ["feuer", "poet"]


def test_a_stem_and_its_suffix_spell_out_no_letter():
    model = morphseg.train("wordfreq:da:30000", engine="baseline")
    assert stems(model, "skoen koen kommandoer") == stems(model, "sko ko kommando")
    assert stems(model, "Koebenhavn boern") == stems(model, "København børn")


def test_a_korean_particle_comes_off():
    nouns = ["년", "학교", "사람", "나라", "시간", "문제", "친구", "정부", "사회", "경제", "도시", "문화"]
    counts = {noun + end: 90 // (1 + len(end)) for noun in nouns for end in ["", "에", "의", "도", "에서", "만"]}
    model = morphseg.train(counts, engine="baseline", language="ko")
    assert stems(model, "1945년에 학교에서") == stems(model, "1945년 학교")


def test_listed_forms_get_their_lemma_and_take_their_families_along():
    stemmer = taught(toy_counts(), {"talossa": "rakennus", "autolle": "auto", "auto": "ajaa", "meni": "mennä"})
    assert stemmer.stems(["talossa", "talosta", "autolle", "auto", "meni", "mennä"]) == [
        *["rakennus"] * 2,
        *["auto", "ajaa"],
        *["mennä"] * 2,
    ]


def test_a_short_list_of_lemmas_changes_only_its_own_families():
    counts = Reader(Spelling.of("en")).read("wordfreq:en:15000").to_dict()
    lemmas = {"went": "go", "data": "datum", "us": "we", "is": "be", "sat": "sit", "met": "meet", "lit": "light"}
    plain, listed = taught(counts), taught(counts, lemmas)
    touched = set(plain.stems([*lemmas, *lemmas.values()]))
    others = [word for word, stem in zip(counts, plain.stems(counts)) if stem not in touched]
    assert listed.stems(others) == plain.stems(others)
    assert listed.stems(["went", "goes", "going", "used", "little"]) == ["go", "go", "go", "use", "little"]


@needs_data
def test_a_partial_list_of_lemmas_helps_the_other_families():
    with gzip.open(DATA / "lemmas" / "cs.tsv.gz", "rt", encoding="utf-8") as file:
        gold = {form: lemma for form, lemma, *_ in (line.split("\t") for line in file) if (form + lemma).isalpha()}
    given = set(random.Random(0).sample(sorted(set(gold.values())), 1100))
    rest = [form for form in gold if gold[form] not in given]
    counts = Reader(Spelling.of("cs")).read("wordfreq:cs:20000").including(gold).to_dict()

    def wrong_merges(lemmas):
        found = taught(counts, lemmas).stems(rest)
        return len(set(zip(found, map(gold.get, rest)))) - len(set(found))

    assert wrong_merges({form: lemma for form, lemma in gold.items() if lemma in given}) < wrong_merges({})


def test_lemmas_teach_which_rules_to_distrust():
    listed = list(toy_gold().items())[80:]
    lemmas = {word: word if morphs[-1] == "mme" else morphs[0] for word, morphs in listed}
    assert taught(toy_counts(), lemmas).stems(["talomme", "talossa"]) == ["talomme", "talo"]


@pytest.mark.parametrize(
    ("annotations", "text", "expected"),
    [
        ({"talossa": ["talossa"]}, "talo talosta talossa talossakin", "talo talo talossa talossa"),
        ({"talohan": ["talo", "han"]}, "talohan talo", "talo talo"),
        ({"talossa": ["talo", "ssa"], "talo": ["talo"]}, "talossa talosta", "talo talo"),
        ({"vedessa": ["vede", "ssa"], "vedelle": ["vede", "lle"]}, "vedessa vedesta", None),
        ({"käsiä": ["käsi", "ä"], "käsin": ["käsi", "n"]}, "käsiä käsin käsi", "käsi käsi käsi"),
    ],
)
def test_annotations_are_obeyed(annotations, text, expected):
    found = stems(morphseg.train(toy_counts(), engine="baseline", annotations=annotations), text)
    assert found == expected.split() if expected else len(set(found)) == 1


@given(st.dictionaries(st.sampled_from(list(toy_gold())[:24]), st.sets(st.integers(1, 8), max_size=2), max_size=8))
def test_words_annotated_with_one_stem_and_one_suffix_share_a_term(cuts):
    annotated = {word: bytes([2] + [3 * (at in places) for at in range(1, len(word))]) for word, places in cuts.items()}
    stemmer = learn(TrainingWords(WordCounts.of(dict(list(toy_counts().items())[:80])), Spelling.of(), annotated))
    by_stem = defaultdict(set)
    for word, tags in annotated.items():
        if tags.count(3) <= 1:
            by_stem[word[: tags.find(3)] if 3 in tags else word].update(stemmer.stems([word]))
    assert all(len(terms) == 1 for terms in by_stem.values())


def test_a_format_1_model_says_once_how_to_retrain(caplog):
    model = morphseg.load(FIXTURES / "tagger.morphseg")
    assert stems(model, "talossa") == stems(model, "talosta") == ["talo"]
    assert caplog.text.count("morphseg train OLD.morphseg -o NEW.morphseg") == 1
