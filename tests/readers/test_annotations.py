"""Linguists' notations and tables, underlying forms, and several sources."""

import pickle
import random
from dataclasses import replace

import openpyxl
import pytest

import morphseg
from morphseg import InputError, Model
from morphseg.annotations import Annotation
from morphseg.model import core_of
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.annotations.entries import shown
from morphseg.readers.annotations.reading import Choices
from morphseg.readers.glossed.alignment import aligned
from morphseg.text.spelling import Spelling

WORDS = {"happiness": 3, "happy": 5, "cats": 2, "cat": 4}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="gold"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def read(source, **choices):
    found = annotations.read(source, choices=Choices(**choices))
    return {word: ", ".join(map(shown, analyses)) for word, analyses in found.items()}


@pytest.mark.parametrize(
    ("row", "morphs", "categories"),
    [
        ("evlerde,ev-ler-de", "ev ler de", None),
        ("evlerde\tev-ler=de", "ev ler de", None),
        ("evlerde\tev+ler+de", "ev ler de", None),
        ("evlerde\tev - ler - de", "ev ler de", None),
        ("evlerde\tev -ler =de", "ev ler de", "STM SUF SUF"),
        ("evlerde\tev –ler –de", "ev ler de", "STM SUF SUF"),
        ("evlerde;ev;-ler;-de;", "ev ler de", "STM SUF SUF"),
        ("evlerde,ev,ler,de", "ev ler de", None),
        ("vitabu\tvi- tabu", "vi tabu", "PRE STM"),
        ("ninasoma\tni-na- som -a", "ni na som a", "PRE PRE STM SUF"),
        ("mind-reader\tmind-read-er", "mind - read er", None),
        ("mind-reader\tmind read -er", "mind - read er", "STM ZZZ STM SUF"),
        ("mind-reader\tmind - read er", "mind - read er", None),
        ("mind-reader\tmind-reader", "mind-reader", None),
        ("ankara'da\tankara -da", "ankara 'da", "STM SUF"),
        ("evde\tev-Ø-de", "ev de", None),
        ("øer\tø-er", "ø er", None),
        ("bibili\tbi~bili", "bi bili", None),
        ("sumulat\ts<um>ulat", "s um ulat", None),
    ],
)
def test_notations(row, morphs, categories, saved):
    expected = Annotation(tuple(morphs.split()), categories and tuple(categories.split()))
    assert list(annotations.read(saved(row)).values()) == [[expected]]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("word\tsegmentation\tgloss\nevlerde\tev ler de\thouse-PL-LOC\n", None),
        ("word\tsegmentation\tgloss\nevlerde\tev ler de\tevlerde\n", None),
        ('My words\nid,Gloss,Morphemes,Word\n1,"house, in",ev-ler-de,evlerde\n', None),
        ("word,morph1,morph2,morph3,morph4,gloss\nevlerde,ev,ler,de,,house\n", None),
        ("word,prefix,stem,suffix,note\nevlerde,,ev,ler de,x\n", None),
        ("evlerde\tev-ler-de\thouse-PL-LOC\n", None),
        ("evlerde\tev-ler-de\tN;LOC;PL\n", None),
        ("no;ekler;kelime\n1;ev ler de;evlerde\n", "kelime, ekler"),
        ("1,evlerde,house,ev,ler,de\n", "2,4,5,6"),
        ("id,word,morphs\n1,evlerde,ev ler de\n", "2,3"),
    ],
)
def test_tables(text, columns, saved):
    assert read(saved(text), columns=columns) == {"evlerde": "ev ler de"}


def test_further_columns_that_spell_the_word_stay_alternatives(saved):
    text = "word,segmentation,other\nevlerde,ev ler de,evler de\n"
    assert read(saved(text)) == {"evlerde": "ev ler de, evler de"}
    assert read(saved("word\tword\nwords\tword s\n")) == {"word": "word", "words": "word s"}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("happiness\thappy @@ness\t010", "happi(happy) ness"),
        ("happiness,happy @@ness,010", "happi(happy) ness"),
        ('"cats"\t"cat @@s"\t"100"', "cat s"),
        ("sep=;\ncats;cat @@s", "cat s"),
        ("running\trun @@ing", "runn(run) ing"),
        ("baked\tbake @@ed", "bak(bake) ed"),
        ("boxes\tbox @@s", "box es(s)"),
        ("cities\tcity @@s", "citi(city) es(s)"),
        ("subneural\tsub @@neuron @@al", "sub neur(neuron) al"),
        ("seen\tsee @@en", "see n(en)"),
        ("impossible\tin @@possible", "im(in) possible"),
        ("semi-nerdy\tsemi @@nerd @@y", "semi - nerd y"),
        ("anti-vaxxing\tanti @@vax @@ing", "anti - vaxx(vax) ing"),
        ("word\tunderlying\nkitapta\tkitap-DA", "kitap ta(da)"),
    ],
)
def test_underlying_forms(row, expected, saved, caplog):
    assert list(read(saved(row)).values()) == [expected]
    assert ("aligned 1 " in caplog.text) == ("(" in expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("went\tgo @@ed", "cannot be aligned to 'went'"),
        ("physicist\tphysic @@s @@ist", "cannot be aligned"),
        ("women\twoman @@s", "cannot be aligned"),
        ("sumulat\tum @@sulat", "cannot be aligned"),
        ("evlerde\tev @@ler", "cannot be aligned"),
        ("word,underlying\nsumulat,<um>sulat", "line 2: .* infix"),
        ("evlerde\tev-lar-de", "do not spell the word 'evlerde'"),
        ("happiness\thappy ness", "do not spell"),
        ("evlerde,ev ler de,evler da", "do not spell"),
        ("evde\tev de\nevler\n", "line 2: 'evler' stands alone"),
        ("word,gloss\nevlerde,in the houses\n", "line 1: no column .* --annotation-columns"),
        ('<?xml version="1.0"?>\n<lift/>', "is XML"),
        ("12 talo\n3 auto\n", "words and counts"),
    ],
)
def test_refusals_name_the_cause(text, message, saved):
    with pytest.raises(InputError, match=message):
        read(saved(text))


def test_ten_faults_are_named_and_one_option_skips_all(saved, caplog):
    path = saved("cats\tcat @@s\n" + "went\tgo @@ed\n" * 12)
    with pytest.raises(InputError, match="10 of 12") as error:
        read(path)
    assert str(error.value).count(", line ") == 10 and "--skip-unaligned" in str(error.value)
    assert read(path, skip_unaligned=True) == {"cats": "cat s"}
    assert "skipped 12 of 13" in caplog.text


def test_an_alignment_has_a_piece_for_each_form_and_spells_the_word():
    generator, found = random.Random(0), 0
    for _ in range(500):
        forms = ["".join(generator.choices("abet", k=generator.randint(1, 5))) for _ in range(generator.randint(2, 4))]
        letters = list("".join(forms))
        assert aligned("".join(letters), forms) == forms
        letters[generator.randrange(len(letters))] = generator.choice(["", "a", "-", "tt"])
        if pieces := aligned("".join(letters), forms):
            found += 1
            assert "".join(pieces) == "".join(letters) and len(pieces) == len(forms) and all(pieces)
    assert found > 200


def test_a_base_survives_saving_and_retraining(saved, tmp_path):
    gold = saved("happiness\thappy @@ness\nsemi-baked\tsemi @@bake @@ed\nwent\tgo @@ed\n")
    model = morphseg.train(WORDS, engine="baseline", annotations=gold, skip_unaligned=True)
    model.save(tmp_path / "model")
    again = morphseg.train(tmp_path / "model", engine="baseline")
    for each in (model, Model.from_bytes(model.to_bytes()), pickle.loads(pickle.dumps(model)), again):
        assert [(morph.text, morph.base) for morph in each.segment("Happiness").morphs] == [
            ("Happi", "happy"),
            ("ness", None),
        ]
        assert [analysis.morphs[0].base for analysis in each.segment_many(["baked", "cat"])] == ["bake", None]
    corrected = morphseg.train(tmp_path / "model", engine="baseline", annotations={"happiness": ["happiness"]})
    assert corrected.segment("happiness").morphs[0].base is None


def test_a_later_source_wins_and_says_so(saved, caplog):
    first = saved("evlerde\tevler de\nokula\tokul -a\nevde\tev de\n", "first")
    found = annotations.read([first, saved("evlerde\tev ler de\nokula\tokul a\n"), {"evi": ["ev", "i"]}])
    assert list(found) == ["evlerde", "okula", "evde", "evi"]
    assert found["evlerde"] == [Annotation(("ev", "ler", "de"))]
    assert found["okula"][0].categories == ("STM", "SUF")
    assert "1 word," in caplog.text and "evlerde: ev ler de; was evler de" in caplog.text


def test_a_spreadsheet(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Gloss", "Word", "Stem", "Suffix 1", "Suffix 2"], ["house,\nin", "evde", "ev", None, "-de"]]:
        book.active.append(row)
    book.save(tmp_path / "words.xlsx")
    assert annotations.read(tmp_path / "words.xlsx") == {"evde": [Annotation(("ev", "de"), ("STM", "SUF"))]}


@pytest.mark.parametrize("bases", [{"cats": ((1, "x"),)}, {"cats": ((9, "x"),)}, {"dogs": ((0, "x"),)}])
def test_a_model_whose_base_has_no_morph_is_refused(bases):
    core = core_of(morphseg.train(WORDS, engine="baseline", annotations={"cats": ["cat", "s"]}))
    with pytest.raises(InputError, match="damaged model"):
        Model.from_bytes(Model(replace(core, annotated_bases=bases)).to_bytes())


def test_a_file_of_analyses_alone_spells_its_words(tmp_path):
    (tmp_path / "a").write_text("ev-ler=de\nvar\nKitap+lar\n", "utf-8")
    found = {word: analyses[0].morphs for word, analyses in annotations.read(tmp_path / "a").items()}
    assert found == {"evlerde": ("ev", "ler", "de"), "var": ("var",), "kitaplar": ("kitap", "lar")}


def test_analyses_alone_may_give_roles(tmp_path):
    (tmp_path / "a.txt").write_text("ev -ler -de\nvi- tabu\nsu\n", "utf-8")
    found = annotations.read(tmp_path / "a.txt", Spelling.of())
    assert [each.morphs for (each,) in found.values()] == [("ev", "ler", "de"), ("vi", "tabu"), ("su",)]
    assert found["vitabu"][0].categories == ("PRE", "STM")


def test_a_cut_inside_a_hangul_syllable_is_named(tmp_path):
    (tmp_path / "a").write_text("가고\t가 고\n간다\t가 \u11ab다\n", "utf-8")
    with pytest.raises(InputError, match=r"line 2: .* inside a syllable"):
        annotations.read(tmp_path / "a")
