"""What speakers expect of the ready models."""

import csv
import random
from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from morphseg.languages.knowledge import knowledge_of
from morphseg.languages.table import DATA as KNOWLEDGE
from morphseg.languages.table import languages
from morphseg.model import core_of
from support import DATA

CASES = DATA.parent / "cases"
CASE_LANGUAGES = [
    "ar",
    "cs",
    "de",
    "el",
    "en",
    "es",
    "fi",
    "fr",
    "he",
    "hi",
    "hu",
    "nl",
    "pl",
    "pt",
    "ru",
    "sv",
    "tr",
    "uk",
]
CORRECTED = sorted(path.parent.name for path in KNOWLEDGE.glob("*/lemmas.tsv"))
# The lines of the cases that do not hold. Any other failure, and any of these that starts to hold, fails the test.
KNOWN_FAILURES = {
    "de same Halle Hallen",  # the verb `hallen` keeps its infinitive
    "en cut early early",  # `ear` is a word, and `ly` the surest of suffixes
    "en lacks-part station state",  # it looks just as `creation` does
    "en cut something some+thing",  # the splitter finds no members
    "tr cut burun burun",  # its forms, such as `burnu`, share only `bur`
}


def lemma(code, word):
    return morphseg.load(code).segment(word).lemma


def stem(code, word):
    return morphseg.Stemmer(code).stemWord(word)


def rows(name):
    with (CASES / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def failures_of_pairs(code):
    for row in rows("words.tsv") + rows("dictionary-traps.tsv"):
        relation, first, second = row["relation"], row["a"], row["b"]
        assert row["language"] in CASE_LANGUAGES
        if row["language"] == code and relation in ("same", "apart", "lemma"):
            is_same = stem(code, first) == stem(code, second)
            holds = lemma(code, first) == second if relation == "lemma" else is_same == (relation == "same")
            if not holds:
                yield f"{code} {relation} {first} {second}"


def failures_of_parts(code):
    for row in rows("words.tsv"):
        if row["language"] == code and row["relation"] in ("has-part", "lacks-part"):
            has_part = stem(code, row["b"]) in morphseg.Analyzer(code, "parts").terms(row["a"])
            if has_part != (row["relation"] == "has-part"):
                yield f"{code} {row['relation']} {row['a']} {row['b']}"


def failures_of_cuts(code):
    for row in rows("words.tsv"):
        if row["language"] == code and row["relation"] in ("cut", "stems"):
            morphs = morphseg.load(code).segment(row["a"]).morphs
            stems = sum(morph.role == "stem" for morph in morphs)
            if row["b"] != ("+".join(morph.text for morph in morphs) if row["relation"] == "cut" else str(stems)):
                yield f"{code} {row['relation']} {row['a']} {row['b']}"


def failures_of_families(code):
    lines_by_stem = defaultdict(set)
    lines = [row["forms"] for row in rows("families.tsv") if row["language"] == code]
    for line in lines:
        for form in line.split():
            lines_by_stem[stem(code, form)].add(line)
    for line in lines:
        stems = {stem(code, form) for form in line.split()}
        if len(stems) > 1 or any(len(lines_by_stem[each]) > 1 for each in stems):
            yield f"{code} family {line}"


@pytest.mark.needs_data
@pytest.mark.parametrize("code", CASE_LANGUAGES)
def test_the_cases_hold(code):
    failures = {
        *failures_of_pairs(code),
        *failures_of_parts(code),
        *failures_of_cuts(code),
        *failures_of_families(code),
    }
    assert failures == {line for line in KNOWN_FAILURES if line.startswith(f"{code} ")}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("de", "macht>machen Macht>Macht sucht>suchen Sucht>Sucht Süchte>Sucht"),  # a capital chooses
        ("de", "afrikanischen>afrikanisch heutigen>heutig"),  # any adjective can be a noun
        ("de", "bedeutet>bedeuten verwendet>verwenden"),  # a participle has forms of its own
        ("de", "gruppen>Gruppe schulen>Schule herzen>Herz"),  # a rare verb has the noun's plural
        ("de", "Einflüsse>Einfluss Einflüssen>Einfluss"),  # an outdated spelling
        ("de", "fuer>für Mächte>Macht"),
        ("ru", "здоровья>здоровье"),  # the dictionary marks stress
        ("tr", "başladı>başla kullanmaktan>kullan"),  # a shorter word starts it
        ("tr", "uygarlığın>uygarlık sessiz>sessiz"),  # the dictionary takes derivations off
        ("pt", "adotada>adotar"),
        ("fr", "l'homme>homme signé>signer"),
        ("ar", "الإعلان>إعلان"),
    ],
)
def test_kinds_of_words(code, expected):
    assert (
        " ".join(f"{word}>{lemma(code, word)}" for word, _ in (pair.split(">") for pair in expected.split()))
        == expected
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "forms", ["Frage Fragen", "Antwort Antworten", "Schule Schulen", "Grenze Grenzen", "Fahrt Fahrten"]
)
def test_a_german_noun_finds_its_plural_though_that_is_a_verb(forms):
    singular, plural = forms.split()
    assert stem("de", singular) == stem("de", plural) and lemma("de", plural) == singular


@pytest.mark.slow
@pytest.mark.parametrize("members", ["kühl Schrank", "Frage Zeichen", "Preis Frage", "Himmel blau"])
def test_a_german_member_has_a_capital_if_it_is_a_noun(members):
    assert morphseg.load("de").segment(members.replace(" ", "").capitalize()).members == tuple(members.split())


@pytest.mark.slow
@pytest.mark.parametrize("code", CORRECTED)
def test_every_correction_holds(code):
    corrections = knowledge_of(code).corrections
    assert {form: lemma(code, form) for form in corrections} == corrections


@pytest.mark.parametrize("code", CORRECTED)
def test_a_form_is_corrected_once(code):
    lines = (KNOWLEDGE / code / "lemmas.tsv").read_text("utf-8").splitlines()
    forms = [form for line in lines if not line.startswith("#") for form in line.split("\t")[1].split()]
    assert len(forms) == len(set(forms)) > 0


def test_each_folder_of_knowledge_is_read():
    for folder in filter(lambda path: path.is_dir(), KNOWLEDGE.iterdir()):
        assert languages()[folder.name].dictionary and any(knowledge_of(folder.name))


def disagreements(code, words):
    """Return the words whose stem is not their folded lemma, or whose lemma is not its own."""
    fold = core_of(morphseg.load(code)).spelling.fold
    lemmas = {word: lemma(code, word) for word in words}
    return {
        word: (found, lemma(code, found), stem(code, word))
        for word, found in lemmas.items()
        if lemma(code, found) != found or stem(code, word) != fold(found)
    }


@pytest.mark.parametrize(
    "code", ["en", *(pytest.param(each, marks=pytest.mark.slow) for each in ["de", "fi", "nl", "ru"])]
)
def test_a_lemma_is_its_own_and_folds_to_the_stem(code):
    words = [word for word in core_of(morphseg.load(code)).vocabulary.words if word.isalpha()]
    assert not disagreements(code, words[:5000] + random.Random(0).sample(words, 10_000))


@given(st.text("aeinrstdl", min_size=1, max_size=9), st.sampled_from(["", "s", "ies", "ed", "ings", "men", "houses"]))
def test_so_it_is_for_a_made_up_word(start, ending):
    assert not disagreements("en", [start + ending])
    assert stem("en", (start + ending).upper()) == stem("en", start + ending)
