"""The rules of each script and language. spelling.tsv is model-labelled."""

import csv
import pickle
from pathlib import Path
from unicodedata import is_normalized, normalize

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg import Analyzer, InputError
from morphseg.text.spelling import Spelling
from support import WRITING, cli, morph_texts, toy_counts, toy_model

with Path(__file__).with_name("spelling.tsv").open(encoding="utf-8") as file:
    CASES = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
FOR_THE_STEMMER = {"Mueller", "1945년에"}
TEXT = st.lists(st.one_of(*[st.sampled_from(WRITING)] * 4, st.characters()), max_size=14).map("".join)
SPELLINGS = st.builds(
    Spelling.of,
    st.sampled_from([None, "tr", "fi", "fr", "ru", "ar", "fa", "ro", "uk"]),
    st.booleans(),
    st.just(""),
) | st.just(Spelling.of(word_characters="':"))


def terms(text, language, scheme="stem", stoplist=None, **options):
    model = morphseg.train(["talo"], engine="baseline", language=language, **options)
    return Analyzer(model, scheme, stoplist=stoplist).terms(text)


@pytest.mark.parametrize(
    ("language", "relation", "first", "second"), [case[:4] for case in CASES if case[2] not in FOR_THE_STEMMER]
)
def test_cases(language, relation, first, second):
    if relation == "whole":
        assert terms(first, language, stoplist="spacy") == [Spelling.of(language).fold(first)]
    elif relation == "cut":
        model = morphseg.train("wordfreq:hi:8000")
        assert morph_texts(model.segment(first)) == second.split()
    else:
        assert (terms(first, language) == terms(second, language)) == (relation == "same")


@pytest.mark.parametrize(
    ("language", "word", "folded"),
    [
        ("ar", "کتابی", "كتابي"),
        ("fa", "كتابي", "کتابی"),
        ("fa", "آب", "آب"),
        ("ug", "ئۇيغۇرى", "ئۇيغۇرى"),
        ("ckb", "ئێوە", "ئێوە"),
        ("tr", "Șarkı", "şarkı"),
        ("ro", "ŞTIINŢĂ", "știință"),
        ("ru", "Ё\u0301лка", "елка"),
        ("be", "ёсць", "ёсць"),
        (None, "ёсць", "ёсць"),
        (None, "доро\u0300га", "дорога"),
        ("mk", "Ѓорѓе ноќ сѐ", "ѓорѓе ноќ сѐ"),
        ("yi", "אַלץ", "אַלץ"),
        ("yo", "ẹ\u0301kọ\u0301", "ẹ\u0301kọ\u0301"),
        ("vi", normalize("NFD", "Việt"), "việt"),
        ("ko", normalize("NFD", "한국") + "ㅋㅋ", "한국ㅋㅋ"),
        ("th", "น้ำ", "น้ำ"),
        ("ml", "അവന്\u200d", "അവൻ"),
        ("ja", "ｶﾞｲﾄﾞ", "ガイド"),
        (None, "ἄνθρωποι", "ανθρωποι"),
        (None, "1½", "1½"),
        (None, "अ\u093eम अ\u093e\u0948र क\u093e\u0947", "आम और को"),
        (None, "অ\u09beমি \u0a72\u0a3fਹ અ\u0abeજે", "আমি ਇਹ આજે"),
        (None, "\u0e40\u0e40ม่ น\u0e4d\u0e49\u0e32", "แม่ น้ำ"),
        ("ml", "എന്\u200dറെ എ\u0d7b\u0d4dറെ എ\u0d7bറെ", "എന്റെ എന്റെ എന്റെ"),
        ("ta", "\u0bb6்ரீ", "ஸ்ரீ"),
        ("mr", "दुसर्\u200dया दर्या", "दुसऱ्या दर्या"),
        ("ne", "गर्\u200dयो ग\u0931्यो", "गर्यो गर्यो"),
        ("ur", "\u0647م زكو\u0629", "\u06c1م زکو\u06c3"),
    ],
)
def test_words_fold_to_what_their_language_writes(language, word, folded):
    assert Spelling.of(language).fold(word) == folded


def test_marks_can_be_kept():
    words = ["кни\u0301га", "ёлка", "كِتَاب", "שָׁלוֹם", "αθήνα"]
    assert Spelling.of("ru", keep_marks=True).fold_many(words) == [normalize("NFC", word) for word in words]
    assert Spelling.of(keep_marks=True).fold("של\u200fום２") == "שלום2"


@pytest.mark.parametrize(
    ("languages", "text", "hosts"),
    [
        ([None, "en"], "John's don't O'Brien O'Brien's 1990's", "john don't o'brien o'brien 1990"),
        (["en"], "it's we'll o'clock note:this 12:30 'tis boys'", "it we o'clock note this 12 30 tis boys"),
        ([None, "fr"], "l'homme QU’IL jusqu'à", "l homme qu il jusqu à"),
        (["fr"], "aujourd'hui d'aujourd'hui", "aujourd'hui d aujourd'hui"),
        ([None, "it"], "dell'arte un'altra", "dell arte un altra"),
        ([None, "tr"], "Ankara’ya 1990'larda 3,5'ten", "ankara 1990 3,5"),
        ([None, "fi"], "USA:ssa 5:ssä EU:n note:this 12:30", "usa 5 eu note this 12 30"),
        (["fi"], "vaa'an show'ssa", "vaa'an show"),
        (["fi"], "EU:ssahan NHL:ssäkö CV:ni PC:llänsä USA:kin", "eu nhl cv pc usa"),
        ([None, "en"], "don´t John´s John\u1ffds", "don't john john"),
        ([None, "hy"], "Ինչո՞ւ գնա՛ ա՜խ", "ինչու գնա ախ"),
        ([None, "he"], "צה”ל ”שלום” say”so", 'צה"ל שלום say so'),
        ([None, "nl"], "auto's zo'n", "auto zo'n"),
        ([None, "uk"], "сімʼя здоров'я", "сім'я здоров'я"),
        ([None, "he"], 'צה"ל צה״ל ג׳ירפה "שלום"', 'צה"ל צה"ל ג\'ירפה שלום'),
        ([None, "sw"], "ng'ombe", "ng'ombe"),
        ([None], "1945년에 iPhone을 使用Python编程 食べる", "1945 년에 iphone 을 使用 python 编程 食べる"),
        ([None], "3.14 ٣٫١٤ end.Next 1. 2", "3.14 3.14 end next 1 2"),
    ],
)
def test_punctuation_and_scripts(languages, text, hosts):
    for spelling in map(Spelling.of, languages):
        assert list(map(spelling.host, spelling.fold_many(spelling.split(text)))) == hosts.split()


def test_the_users_own_letters():
    spelling = Spelling.of("tr", word_characters="’:")
    assert spelling.split("'a ja’ ka:n ' : o:") == ["'a", "ja’", "ka:n", "o:"]
    assert spelling.host("ankara'ya") == "ankara'ya"


@pytest.mark.parametrize("characters", ["' :", "\u0301", "\u200c", ["'"], "!#$%&()*+/;<=>?@[]^_{|}"])
def test_impossible_word_characters_are_refused(characters):
    with pytest.raises(InputError, match=r"word.character"):
        Spelling.of(word_characters=characters)


def test_stoplists_meet_the_words_of_running_text():
    assert terms("It's John's, don't go; we'll see", "en", stoplist="spacy") == ["john"]
    assert terms("l'homme qu'il", "fr", stoplist=["l'", "qu’", "il"]) == ["homme"]
    assert terms("don't Don", "en", stoplist=["don't"]) == ["don"]


def test_every_scheme_leaves_the_mark_out():
    assert Analyzer(toy_model(), "morphs").terms("talo:ssa") == ["talo", "ssa"]
    assert Analyzer(toy_model(), "hybrid").query("EU:ssa") == Analyzer(toy_model(), "hybrid").query("EU")


@given(SPELLINGS, TEXT)
def test_the_scanner_agrees_with_its_regular_expression(spelling, text):
    assert spelling.spans(text) == [match.span() for match in regex.finditer(spelling.word_pattern(), text, regex.V1)]


@given(SPELLINGS, TEXT)
def test_folding_is_idempotent_and_composes(spelling, text):
    folded = spelling.fold(text)
    assert spelling.fold(folded) == folded and is_normalized("NFC", folded)


@given(SPELLINGS, TEXT)
def test_canonically_equivalent_texts_have_the_same_words(spelling, text):
    given, composed, decomposed = (
        spelling.fold_many(spelling.split(form)) for form in (text, normalize("NFC", text), normalize("NFD", text))
    )
    assert given == composed == decomposed
    assert all(word.split() == [word] for word in given)


@given(TEXT, st.sampled_from(["morphs", "stem", "hybrid"]))
def test_canonically_equivalent_texts_give_equal_terms(text, scheme):
    analyzer = Analyzer(toy_model(), scheme)
    assert analyzer.terms(normalize("NFD", text)) == analyzer.terms(text)


@given(TEXT)
def test_morphs_spell_any_word(word):
    for found, _ in toy_model("tagger").nbest(word, 3):
        assert "".join(morph_texts(found)) == word and all(morph_texts(found))


def test_a_decomposed_kana_before_an_elision_changes_nothing():
    assert Spelling.of().split("か\u3099l'eau")[1:] == Spelling.of().split("がl'eau")[1:]


def test_a_spelling_that_was_used_can_be_pickled():
    spelling = Spelling.of("fi")
    assert spelling.split("EU:ssa") == pickle.loads(pickle.dumps(spelling)).split("EU:ssa") == ["EU:ssa"]


def test_segment_leaves_addresses_whole(tmp_path):
    morphseg.train(toy_counts(), engine="baseline").save(tmp_path / "m")
    addresses = "https://talossa.fi/autolle?x=koulusta, (talossa@autolle.fi) www.talossa.fi. talossa.com/autolle"
    line = f"talossa {addresses} talossa.Autolle\n"
    found = cli("segment", tmp_path / "m", "--joiner", "+", input=line).stdout
    assert found == f"talo+ssa {addresses} talo+ssa.Auto+lle\n"
    assert '["talossa@autolle.fi"]' in cli("segment", tmp_path / "m", "--format", "jsonl", input=line).stdout
    assert addresses in cli("segment", tmp_path / "m", "--sample", input=line).stdout
