"""Toolbox, flextext, CoNLL-U and UniMorph: as annotations, as training input and as lemmas."""

import contextlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from morphseg import InputError
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.annotations.entries import shown
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.lemmas import reading as lemmas
from morphseg.text.spelling import Spelling

FILES = Path(__file__).parent / "glossed"
FLEX = (FILES / "story.flextext").read_text("utf-8")


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "file").write_text(text, "utf-8")
        return tmp_path / "file"

    return save


def analyses(path):
    return [shown(each) for found in annotations.read(path).values() for each in found]


def words(path):
    return set(Reader().read(path).to_dict())


def lemmas_of(path):
    return lemmas.read(path, Spelling.of())


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("toolbox.txt", ["ev ler de", "kitap lar", "var", "okul a", "git ti m"]),
        ("story.flextext", ["ev ler de"]),
        ("ud.conllu", ["ev ler de", "kitap lar"]),
    ],
)
def test_annotations(name, expected):
    assert analyses(FILES / name) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("toolbox.txt", "evlerde kitaplar var okula gittim"),
        ("story.flextext", "evlerde"),
        ("ud.conllu", "evlerde kitaplar var"),
        ("unimorph.tsv", "ev evler evde kitap kitaplar okul okula"),
    ],
)
def test_only_the_languages_words_are_learned(name, expected):
    assert words(FILES / name) == set(expected.split())


@pytest.mark.parametrize("row", ["ev,evler,N;PL", 'ev;evler;"N;PL"', '"ev"\t"evler"\t"N;PL"', "ev evler N;PL"])
def test_unimorphs_features_are_not_learned_however_it_is_saved(row, saved):
    assert words(saved(row)) == {"ev", "evler"}


def test_all_faulty_lines_of_a_treebank_are_named(saved):
    with pytest.raises(InputError, match=r"(?s)line 7.*line 8"):
        words(saved((FILES / "ud.conllu").read_text("utf-8") + "1\tev\n2\tde\n"))


def test_a_file_is_refused_for_what_it_does_not_hold(saved):
    with pytest.raises(InputError, match=r"is UniMorph.*--lemmas"):
        analyses(FILES / "unimorph.tsv")
    with pytest.raises(InputError, match="Toolbox without citation forms"):
        lemmas_of(FILES / "toolbox.txt")
    with pytest.raises(InputError, match="no word has MSeg"):
        analyses(saved("1\tev\tev\tNOUN\t_\t_\t0\troot\t_\t_\n"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\\t “Evde, kitabı.”\n\\m ev -de kitap -I\n", ["ev de", "kitab(kitap) ı(i)"]),
        ("\\tx evde ,\nokula\n\\mb ev - de ,\nokul-a\n", ["ev de", "okul a"]),
        ("\\tx başkent  evde\n\\mb baş kent ev -de\n", ["baş kent", "ev de"]),
        ("\\tx evde xyz\n\\mb ev -de ***\n\\tx okula\n\\ft no morphs\n", ["ev de"]),
        ("\\tx yazar yazar yazar\n\\mb yazar yaz -ar yaz -ar\n", ["yaz ar", "yazar"]),
    ],
)
def test_toolbox_texts(text, expected, saved):
    assert analyses(saved(text)) == expected


def test_toolbox_tiers_that_do_not_match_are_named(saved):
    with pytest.raises(InputError, match="line 2: the morphs do not group into the 2 words of line 1"):
        analyses(saved("\\tx evde okula\n\\mb ev -de\n"))


def test_citation_forms(saved):
    assert lemmas_of(saved("\\tx gittim\n\\mb git -ti -m\n\\cf gitmek -DI -m\n")) == {"gittim": "gitmek"}
    cited = FLEX.replace('<item type="gls"', '<item type="cf">ev</item><item type="gls"')
    assert lemmas_of(saved(cited)) == {"evlerde": "ev"}
    dictionary = saved("\\lx ev\n\\ps n\n\\ge house\n\\pl evler\n\\xv ev var\n\n\\lx -ler\n\\ge PL\n")
    assert lemmas_of(dictionary) == {"ev": "ev", "evler": "ev"}
    assert words(dictionary) == {"ev", "evler", "var"}


def test_flex_types_give_roles_and_guesses_are_no_annotations(saved):
    assert annotations.read(saved(FLEX.replace(">-", ">")))["evlerde"][0].categories == ("STM", "SUF", "SUF")
    with pytest.raises(InputError, match="no word has approved morphemes"):
        analyses(saved(FLEX.replace("<morphemes>", '<morphemes analysisStatus="guess">')))


def test_multiword_tokens(saved):
    rows = [("1-2", "evdeyim", "_"), ("1", "evde", "MSeg=ev-de"), ("2", "yim", "Gloss=be|MSeg=yim")]
    path = saved("".join(f"{id}\t{form}" + "\t_" * 7 + f"\t{misc}\n" for id, form, misc in rows))
    assert analyses(path) == ["ev de yim"] and words(path) == {"evdeyim"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FLEX.replace("<document", '<!DOCTYPE d [<!ENTITY a "aaaa">]><document'), "line 2: it declares an XML entity"),
        (FLEX[:-30], "the XML is damaged"),
        (FLEX.replace("<words>", "<a>" * 200), "nested over"),
    ],
)
def test_bad_xml(text, message, saved):
    for read in (analyses, words, lemmas_of):
        with pytest.raises(InputError, match=message):
            read(saved(text))


SAMPLES = [
    *(path.read_text("utf-8") for path in sorted(FILES.iterdir())),
    "\\lx ev\n\\lc ev\n\\pl evler\n",
    "word,stem,suffix,gloss\nevde,ev,de,house\n",
    "word\tunderlying\nkitabı\tkitap -I\nhappiness\thappy @@ness\t010\n",
]
SCRAPS = ["", *"-=~<>*Ø,;\"'\t\n ́ß_", " @@", "\\tx ", "\\mb ", "\\cf ", "\n\\lx ", "1-2", "MSeg=", "&#0;", "<word>"]


@given(
    text=st.sampled_from(SAMPLES),
    edits=st.lists(st.tuples(st.integers(0, 600), st.integers(0, 6), st.sampled_from(SCRAPS)), max_size=6),
)
def test_a_damaged_file_gives_morphs_that_spell_their_words_or_an_input_error(text, edits, tmp_path):
    for at, size, scrap in edits:
        at %= len(text) + 1
        text = text[:at] + scrap + text[at + size :]
    path = tmp_path / "file"
    path.write_text(text, "utf-8")
    for read in (words, lemmas_of):
        with contextlib.suppress(InputError):
            read(path)
    with contextlib.suppress(InputError):
        for word, found in annotations.read(path, choices=annotations.Choices(skip_unaligned=True)).items():
            assert all("".join(each.morphs) == word and all(each.morphs) for each in found)
